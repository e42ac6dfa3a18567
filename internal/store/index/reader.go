package index

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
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
	// reparsed are the last entries to have got their values back, oldest first.
	reparsed [4]*Entry
}

func newReader(objects repo.Reader, p *policy.Policy, limits content.Limits, err *error) *reader {
	return &reader{objects: objects, policy: p, limits: limits, entries: map[placed]*Entry{}, err: err}
}

// lend gives e its value for a while, as a merge asks for one several times in a row.
func (r *reader) lend(e *Entry, root *record.Value) {
	if oldest := r.reparsed[0]; oldest != nil {
		oldest.root = nil
	}
	last := copy(r.reparsed[:], r.reparsed[1:])
	r.reparsed[last], e.root = e, root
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
	e, err := r.describe(path, file)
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

// describe leaves unread a file that no limit allows. A push is paired before
// it is refused, and can hold more than the memory does.
func (r *reader) describe(path content.Path, file repo.File) (*Entry, error) {
	if !path.MayBeRecord() || !file.Mode.IsFile() {
		return describe(r.objects, r.policy, r.limits, path, file)
	}
	if size, err := r.objects.Size(file.Hash); err != nil || size <= max(r.limits.Record, r.limits.Asset) {
		return describe(r.objects, r.policy, r.limits, path, file)
	}
	e := &Entry{Path: path, File: file, Type: r.policy.TypeOf(path), Record: true, Broken: true}
	e.Original, e.Lang = r.policy.Split(path)
	e.ID, e.Page = PathID(r.policy, e.Original), e.Lang == "" && r.policy.IsPageRecord(path)
	e.Faults.Add(problem.New(problem.Invalid, "the file is larger than the record limit of %d bytes", r.limits.Record).At(path).
		Try("split it, or raise limits.record in server.yaml"))
	if e.Page {
		e.Access = &acl.Access{Isolated: true, File: path} // permissions that cannot be read must not open the page
	}
	return e, nil
}
