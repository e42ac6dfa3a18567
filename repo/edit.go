package repo

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/gitfiles"
	"github.com/stet-content/stet/internal/base/problem"
)

// EditTree stages the tree that results from putting files into tree.
//
// The zero File deletes what is at its path, even a whole folder, and a folder
// left empty vanishes. A File of mode Folder puts that tree in place of what is
// at its path. Deletes apply first, so one call can replace a folder with a
// file or the reverse, but a name left needed by both is an error.
func (b *Batch) EditTree(tree Hash, files map[Path]File) (Hash, error) {
	if len(files) == 0 {
		return tree, nil
	}
	root := &treeEdit{}
	for p, file := range files {
		if file.Mode == Folder && isEmptyTree(file.Hash) {
			file = File{}
		}
		if err := b.checkStorable(p, file); err != nil {
			return Hash{}, err
		}
		root.insert(p, file)
	}
	b.noteExternal(files)
	result, err := b.applyEdit("", File{Hash: tree, Mode: Folder}, root)
	if err != nil {
		return Hash{}, err
	}
	if isEmptyTree(result.Hash) {
		return b.addTree(nil), nil
	}
	return result.Hash, nil
}

// checkStorable refuses the entries that git fsck would.
func (b *Batch) checkStorable(p Path, file File) error {
	replacesRoot := p == "" && file.Mode == Folder
	if file.IsZero() || replacesRoot {
		return nil
	}
	if !file.Mode.known() || file.Hash.IsZero() {
		return fmt.Errorf("%s: cannot store object %s with mode %o", p, file.Hash, file.Mode)
	}
	if err := p.Validate(); err != nil {
		return problem.New(problem.Invalid, "%v", err).At(p).Try("rename the file")
	}
	if err := gitfiles.CheckPlace(p, file.Mode.IsFile()); err != nil {
		return err
	}
	// What is stored already is let through, or a site that has it could not be changed.
	if o := b.staged(file.Hash); o != nil && file.Mode.IsFile() {
		return gitfiles.CheckContent(p, func() []byte { return o.data })
	}
	return nil
}

// noteExternal records the files that are not staged, for Apply to check.
func (b *Batch) noteExternal(files map[Path]File) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, file := range files {
		if !file.IsZero() && file.Mode != Submodule && b.objects[file.Hash] == nil {
			b.external[file.Hash] = true
		}
	}
}

// A treeEdit is what is to happen at one path and below it.
type treeEdit struct {
	set       bool // file is to be put here; the zero File deletes
	file      File
	below     map[string]*treeEdit
	addsBelow bool // some edit below is not a delete
}

func (e *treeEdit) insert(p Path, file File) {
	if p != "" {
		for name := range strings.SplitSeq(string(p), "/") {
			if e.below == nil {
				e.below = map[string]*treeEdit{}
			}
			if e.below[name] == nil {
				e.below[name] = &treeEdit{}
			}
			e.addsBelow = e.addsBelow || !file.IsZero()
			e = e.below[name]
		}
	}
	e.set = true
	e.file = file
}

// dropDeletes cancels the deletes below a folder that is being replaced. They
// apply first, so they must not touch the new folder.
func (e *treeEdit) dropDeletes() {
	for _, child := range e.below {
		child.set = !child.file.IsZero()
		child.dropDeletes()
	}
}

// applyEdit returns what is at p once e has been applied to current.
func (b *Batch) applyEdit(p Path, current File, e *treeEdit) (File, error) {
	switch {
	case e.set && e.file.Mode == Folder:
		e.dropDeletes()
		current = e.file
	case e.set && e.file.IsZero():
		current = File{}
	}
	if isLeaf(current) && e.addsBelow {
		return File{}, fileFolderClash(p)
	}
	if !isLeaf(current) && len(e.below) > 0 {
		var err error
		current, err = b.editFolder(p, current, e.below)
		if err != nil {
			return File{}, err
		}
	}
	if !isLeaf(e.file) {
		return current, nil
	}
	// A file may take the place of a folder only if the deletes have emptied it.
	if current.Mode == Folder && !isEmptyTree(current.Hash) {
		return File{}, fileFolderClash(p)
	}
	return e.file, nil
}

func isLeaf(file File) bool { return !file.IsZero() && file.Mode != Folder }

func fileFolderClash(p Path) error {
	return problem.New(problem.Conflict, "a file and a folder cannot have the same name").At(p).
		Try("rename or remove one of them")
}

// editFolder stages the folder with edits applied to its entries. It returns
// the zero File for a folder left empty.
func (b *Batch) editFolder(dir Path, folder File, edits map[string]*treeEdit) (File, error) {
	entries, err := b.Tree(folder.Hash)
	if err != nil {
		return File{}, err
	}
	var removed []int
	var added []Entry
	for name, e := range edits {
		var before File
		i, found := findEntry(entries, name)
		if found {
			before = entries[i].File
		}
		after, err := b.applyEdit(dir.Join(name), before, e)
		if err != nil {
			return File{}, err
		}
		if after != before && found {
			removed = append(removed, i)
		}
		if after != before && !after.IsZero() {
			added = append(added, Entry{Name: name, File: after})
		}
	}
	switch {
	case len(removed)+len(added) == 0:
		return folder, nil
	case len(removed) == len(entries) && len(added) == 0:
		return File{}, nil
	default:
		return File{Hash: b.addTree(splice(entries, removed, added)), Mode: Folder}, nil
	}
}

// splice returns entries less those at the removed indexes, plus added. It
// copies the runs between changes without comparing their names.
func splice(entries []Entry, removed []int, added []Entry) []Entry {
	slices.Sort(removed)
	slices.SortFunc(added, compareEntries)
	result := make([]Entry, 0, len(entries)-len(removed)+len(added))
	next := 0
	copyUpTo := func(end int) {
		for ; len(removed) > 0 && removed[0] < end; removed = removed[1:] {
			result = append(result, entries[next:removed[0]]...)
			next = removed[0] + 1
		}
		result = append(result, entries[next:end]...)
		next = end
	}
	for _, entry := range added {
		distance, _ := slices.BinarySearchFunc(entries[next:], entry, compareEntries)
		copyUpTo(next + distance)
		result = append(result, entry)
	}
	copyUpTo(len(entries))
	return result
}
