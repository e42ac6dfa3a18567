package index

import (
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/policy"
	"github.com/stet-content/stet/repo"
)

const (
	// Parsed records are large, so a reader keeps the values of only this many,
	// and forgets entries altogether once it has seen a whole site's worth.
	maxRoots   = 2_000
	maxEntries = 50_000
)

type placed struct {
	path content.Path
	file repo.File
}

// A reader parses files under one policy, each once. Views made from one
// another share it, and its first error.
type reader struct {
	objects repo.Reader
	policy  *policy.Policy
	limits  content.Limits
	entries map[placed]*Entry
	err     *error
}

func newReader(objects repo.Reader, p *policy.Policy, limits content.Limits, err *error) *reader {
	return &reader{objects: objects, policy: p, limits: limits, entries: map[placed]*Entry{}, err: err}
}

func (r *reader) fail(err error) {
	if *r.err == nil {
		*r.err = err
	}
}

func (r *reader) entry(path content.Path, file repo.File) *Entry {
	if file.IsZero() || file.Mode == repo.Folder {
		return nil
	}
	if e := r.entries[placed{path, file}]; e != nil {
		return e
	}
	e, err := describe(r.objects, r.policy, r.limits, path, file)
	r.fail(err)
	if len(r.entries) >= maxEntries {
		clear(r.entries)
	}
	if len(r.entries) >= maxRoots {
		e.root = nil
	}
	r.entries[placed{path, file}] = e
	return e
}
