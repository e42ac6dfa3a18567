package index

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/keptids"
	"github.com/stet-content/stet/repo"
)

// maxEntries bounds a reader's memory: at this many entries, it forgets them all.
const maxEntries = 50_000

// A fileAt is a file together with its path, on which its meaning depends.
type fileAt struct {
	path content.Path
	file repo.File
}

// A reader describes files under one policy, each once. Views that are made
// from one another share it.
type reader struct {
	objects  *blobCache
	policy   *policy.Policy
	limits   content.Limits
	entries  map[fileAt]*Entry
	firstErr *error // shared with the readers that under returns

	// The stet.ids.yaml that was last parsed.
	keptFile  repo.File
	keptTable keptids.Table
}

func newReader(objects *blobCache, p *policy.Policy, limits content.Limits) *reader {
	return &reader{objects: objects, policy: p, limits: limits, entries: map[fileAt]*Entry{}, firstErr: new(error)}
}

// under returns a reader of the same objects under another policy.
func (r *reader) under(p *policy.Policy) *reader {
	other := newReader(r.objects, p, r.limits)
	other.firstErr = r.firstErr
	return other
}

// noteError keeps err, which may be nil, for [Tree.Err] if it is the first.
func (r *reader) noteError(err error) {
	if *r.firstErr == nil {
		*r.firstErr = err
	}
}

// entry returns the description of a file, or nil for a folder or the zero File.
func (r *reader) entry(path content.Path, file repo.File) *Entry {
	if file.IsZero() || file.Mode == repo.Folder {
		return nil
	}
	key := fileAt{path, file}
	if e := r.entries[key]; e != nil {
		return e
	}
	e, root, err := r.describeWithinLimits(path, file)
	r.remember(described{fileAt: key, entry: e, root: root, err: err})
	return e
}

func (r *reader) remember(d described) {
	r.noteError(d.err)
	if d.root != nil {
		r.objects.keepParsed(d.fileAt, d.root)
	}
	if len(r.entries) >= maxEntries {
		clear(r.entries)
	}
	r.entries[d.fileAt] = d.entry
}

// fields returns the parsed fields of a record that is not broken.
func (r *reader) fields(e *Entry) (*record.Value, error) {
	key := fileAt{e.Path, e.File}
	if root := r.objects.parsed[key]; root != nil {
		return root, nil
	}
	data, err := r.objects.Blob(e.File.Hash)
	if err != nil {
		return nil, err
	}
	parsed, err := record.Parse(e.Path, data, r.limits)
	if err != nil {
		return nil, err
	}
	r.objects.keepParsed(key, parsed.Root)
	return parsed.Root, nil
}
