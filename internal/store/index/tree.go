package index

import (
	"errors"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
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
}

// Err returns the first storage error of this tree and all those made from it.
func (t Tree) Err() error { return *t.reader.err }

// Other returns another tree, read under the same policy.
func (t Tree) Other(hash repo.Hash) Tree {
	t.Hash = hash
	return t
}

// File returns what is at path: a file, a folder, or the zero File.
func (t Tree) File(path content.Path) repo.File {
	file, err := t.reader.objects.Lookup(t.Hash, path)
	t.reader.fail(err)
	return file
}

// Has reports whether a file or a folder is at path.
func (t Tree) Has(path content.Path) bool { return !t.File(path).IsZero() }

// IsFolder reports whether a folder is at path. The root always is one.
func (t Tree) IsFolder(path content.Path) bool { return path == "" || t.File(path).Mode == repo.Folder }

// Entry describes the file at path, or returns nil if there is none.
func (t Tree) Entry(path content.Path) *Entry { return t.Describe(path, t.File(path)) }

// Describe reads any file as if it were at path. It returns nil for the zero File.
func (t Tree) Describe(path content.Path, file repo.File) *Entry { return t.reader.entry(path, file) }

// Data returns a file's bytes, or nil for the zero File.
func (t Tree) Data(file repo.File) []byte {
	if file.IsZero() || file.Mode == repo.Submodule {
		return nil
	}
	data, err := t.reader.objects.Blob(file.Hash)
	t.reader.fail(err)
	if data == nil {
		return []byte{}
	}
	return data
}

// ReadPolicy parses the tree's own stet.yaml, which may not be the one it is read under.
func (t Tree) ReadPolicy() (*policy.Policy, error) {
	return ReadPolicy(t.reader.objects, t.File(content.PolicyPath))
}

// Size returns the length of a file without reading it.
func (t Tree) Size(file repo.File) int64 {
	if file.IsZero() || file.Mode == repo.Submodule {
		return 0
	}
	size, err := t.reader.objects.Size(file.Hash)
	t.reader.fail(err)
	return size
}

// Fields returns a record's parsed value, or nil for an asset or a broken record.
func (t Tree) Fields(e *Entry) *record.Value {
	if e == nil || !e.Record || e.Broken {
		return nil
	}
	if e.root != nil {
		return e.root
	}
	parsed, err := record.Parse(e.Path, t.Data(e.File), t.Limits)
	if err != nil {
		t.reader.fail(err)
		return nil
	}
	t.reader.lend(e, parsed.Root)
	return parsed.Root
}

// Children lists a folder.
func (t Tree) Children(folder content.Path) []repo.Entry {
	file := t.File(folder)
	if file.Mode != repo.Folder {
		return nil
	}
	entries, err := t.reader.objects.Tree(file.Hash)
	t.reader.fail(err)
	return entries
}

var errStop = errors.New("stop walking")

// Files yields every file at or under path.
func (t Tree) Files(path content.Path) func(yield func(content.Path, repo.File) bool) {
	return func(yield func(content.Path, repo.File) bool) {
		err := t.reader.objects.Walk(t.Hash, path, func(p content.Path, file repo.File) error {
			if !yield(p, file) {
				return errStop
			}
			return nil
		})
		if !errors.Is(err, errStop) {
			t.reader.fail(err)
		}
	}
}

// Diff lists the files that differ from t to the tree other.
func (t Tree) Diff(other repo.Hash) []repo.Change {
	changes, err := t.reader.objects.Diff(t.Hash, other)
	t.reader.fail(err)
	return changes
}

// PageRecord returns a folder's own record, or nil if it has none.
func (t Tree) PageRecord(folder content.Path) *Entry {
	for _, child := range t.Children(folder) {
		if len(child.Name) > len("index.") && strings.EqualFold(child.Name[:len("index.")], "index.") {
			if path := folder.Join(child.Name); t.Policy.IsPageRecord(path) {
				if e := t.Describe(path, child.File); e != nil && e.Page {
					return e
				}
			}
		}
	}
	return nil
}

// Translations returns the translations that stand beside the original at path.
func (t Tree) Translations(original content.Path) []*Entry {
	var found []*Entry
	if !original.MayBeRecord() || len(t.Policy.Languages) < 2 {
		return nil
	}
	for _, lang := range t.Policy.Languages[1:] {
		if e := t.Entry(t.Policy.Translation(original, lang)); e != nil && e.Lang != "" {
			found = append(found, e)
		}
	}
	return found
}
