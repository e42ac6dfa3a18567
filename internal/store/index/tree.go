package index

import (
	"errors"
	"iter"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// A Tree reads the files of one Git tree under one policy. It serves one
// operation on one goroutine.
//
// Its methods return zero values when storage fails, and Err then says why.
// Callers check Err before they write or answer.
type Tree struct {
	Hash   repo.Hash
	Policy *policy.Policy
	Limits content.Limits

	reader *reader
	// keptFile, unless it is nil, is in force in place of the tree's own stet.ids.yaml.
	keptFile *repo.File
}

// Err returns the first storage error of this tree and all those made from it.
func (t Tree) Err() error { return *t.reader.firstErr }

// Other returns another tree, read under the same policy.
func (t Tree) Other(hash repo.Hash) Tree {
	t.Hash = hash
	t.keptFile = nil
	return t
}

// Under returns the same tree, read under another policy.
func (t Tree) Under(p *policy.Policy) Tree {
	t.Policy = p
	t.reader = t.reader.under(p)
	return t
}

// File returns what is at path: a file, a folder, or the zero File.
func (t Tree) File(path content.Path) repo.File {
	file, err := t.reader.objects.Lookup(t.Hash, path)
	t.reader.noteError(err)
	return file
}

// Has reports whether a file or a folder is at path.
func (t Tree) Has(path content.Path) bool { return !t.File(path).IsZero() }

// IsFolder reports whether a folder is at path. The root always is one.
func (t Tree) IsFolder(path content.Path) bool { return path == "" || t.File(path).Mode == repo.Folder }

// Entry describes the file at path, or returns nil if there is none.
func (t Tree) Entry(path content.Path) *Entry { return t.Describe(path, t.File(path)) }

// Describe reads any file as if it were at path. It returns nil for the zero File.
func (t Tree) Describe(path content.Path, file repo.File) *Entry {
	return t.withOriginal(t.reader.entry(path, file))
}

// Data returns a file's bytes, or nil for the zero File.
func (t Tree) Data(file repo.File) []byte {
	if file.IsZero() || file.Mode == repo.Submodule {
		return nil
	}
	data, err := t.reader.objects.Blob(file.Hash)
	t.reader.noteError(err)
	if data == nil {
		return []byte{} // an empty file, which callers tell from none
	}
	return data
}

// ReadPolicy parses the tree's own stet.yaml, which may not be the one it is read under.
func (t Tree) ReadPolicy() (*policy.Policy, error) {
	return ReadPolicy(t.reader.objects, t.File(content.PolicyPath))
}

// ReadCommit returns a commit of the tree's repository.
func (t Tree) ReadCommit(hash repo.Hash) repo.Commit {
	commit, err := t.reader.objects.Commit(hash)
	t.reader.noteError(err)
	return commit
}

// Size returns the length of a file without reading it.
func (t Tree) Size(file repo.File) int64 {
	if file.IsZero() || file.Mode == repo.Submodule {
		return 0
	}
	size, err := t.reader.objects.Size(file.Hash)
	t.reader.noteError(err)
	return size
}

// Fields returns a record's parsed value, or nil for an asset or a broken record.
func (t Tree) Fields(e *Entry) *record.Value {
	if e == nil || !e.Record || e.Broken {
		return nil
	}
	root, err := t.reader.fields(e)
	t.reader.noteError(err)
	return root
}

// Children lists a folder.
func (t Tree) Children(folder content.Path) []repo.Entry {
	file := t.File(folder)
	if file.Mode != repo.Folder {
		return nil
	}
	entries, err := t.reader.objects.Tree(file.Hash)
	t.reader.noteError(err)
	return entries
}

var errStop = errors.New("stop walking")

// Files yields every file at or under path.
func (t Tree) Files(path content.Path) iter.Seq2[content.Path, repo.File] {
	return func(yield func(content.Path, repo.File) bool) {
		err := t.reader.objects.Walk(t.Hash, path, func(p content.Path, file repo.File) error {
			if !yield(p, file) {
				return errStop
			}
			return nil
		})
		if !errors.Is(err, errStop) {
			t.reader.noteError(err)
		}
	}
}

// Diff lists the files that differ from t to the tree other.
func (t Tree) Diff(other repo.Hash) []repo.Change {
	changes, err := t.reader.objects.Diff(t.Hash, other)
	t.reader.noteError(err)
	return changes
}

// PageRecord returns a folder's own record, or nil if it has none.
func (t Tree) PageRecord(folder content.Path) *Entry {
	names := t.Policy.Names
	var best *Entry
	for _, child := range t.Children(folder) {
		if !names.MayNamePageRecord(child.Name) {
			continue
		}
		path := folder.Join(child.Name)
		if !names.IsMainPageRecord(path) {
			continue
		}
		// The name is not enough: it may be a link, or Markdown without front matter.
		e := t.Describe(path, child.File)
		if e == nil || !e.Page {
			continue
		}
		if names.PageRank(path) == 0 {
			return e
		}
		if best == nil || names.PageRank(path) < names.PageRank(best.Path) {
			best = e
		}
	}
	return best
}

// SizeLimit returns the limit on the size of a file at path.
func (t Tree) SizeLimit(path content.Path) naming.SizeLimit {
	return t.Policy.Names.SizeLimit(path, t.Limits)
}
