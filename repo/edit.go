package repo

import (
	"fmt"
	"slices"
	"strings"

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
	root := &edit{}
	for p, file := range files {
		if file.Mode == Folder && isEmptyTree(file.Hash) {
			file = File{}
		}
		if err := checkStorable(p, file); err != nil {
			return Hash{}, err
		}
		root.insert(p, file)
	}
	b.borrow(files)
	result, err := b.applyEdit("", File{tree, Folder}, root)
	if err != nil {
		return Hash{}, err
	}
	if isEmptyTree(result.Hash) {
		return b.addTree(nil), nil
	}
	return result.Hash, nil
}

// checkStorable refuses the entries that git fsck would.
func checkStorable(p Path, file File) error {
	if file.IsZero() || p == "" && file.Mode == Folder {
		return nil
	}
	if !file.Mode.known() || file.Hash.IsZero() {
		return fmt.Errorf("%s: cannot store object %s with mode %o", p, file.Hash, file.Mode)
	}
	if err := p.Validate(); err != nil {
		return problem.New(problem.Invalid, "%v", err).At(p).Try("rename the file")
	}
	for at, isFile := p, file.Mode.IsFile(); at != ""; at, isFile = at.Dir(), false {
		if !isFile && strings.EqualFold(at.Name(), ".gitmodules") {
			return problem.New(problem.Invalid, "only a regular file may be named .gitmodules").At(at).Try("rename it")
		}
	}
	return nil
}

func (b *Batch) borrow(files map[Path]File) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, file := range files {
		if !file.IsZero() && file.Mode != Submodule && b.objects[file.Hash] == nil {
			b.borrowed[file.Hash] = true
		}
	}
}

// An edit is what is to happen at one path and below it.
type edit struct {
	set       bool
	file      File
	below     map[string]*edit
	addsBelow bool
}

func (e *edit) insert(p Path, file File) {
	if p != "" {
		for name := range strings.SplitSeq(string(p), "/") {
			if e.below == nil {
				e.below = map[string]*edit{}
			}
			if e.below[name] == nil {
				e.below[name] = &edit{}
			}
			e.addsBelow = e.addsBelow || !file.IsZero()
			e = e.below[name]
		}
	}
	e.set, e.file = true, file
}

// dropDeletes removes the deletes below a graft, which come before it.
func (e *edit) dropDeletes() {
	for _, child := range e.below {
		child.set = !child.file.IsZero()
		child.dropDeletes()
	}
}

// applyEdit returns what is at p once e has been applied to current.
func (b *Batch) applyEdit(p Path, current File, e *edit) (File, error) {
	switch {
	case e.set && e.file.Mode == Folder:
		e.dropDeletes()
		current = e.file
	case e.set && e.file.IsZero():
		current = File{}
	}
	if isLeaf(current) && e.addsBelow {
		return File{}, clash(p)
	}
	if !isLeaf(current) && len(e.below) > 0 {
		var err error
		if current, err = b.editFolder(p, current, e.below); err != nil {
			return File{}, err
		}
	}
	if !isLeaf(e.file) {
		return current, nil
	}
	if current.Mode == Folder && !isEmptyTree(current.Hash) {
		return File{}, clash(p)
	}
	return e.file, nil
}

func isLeaf(file File) bool { return !file.IsZero() && file.Mode != Folder }

func clash(p Path) error {
	return problem.New(problem.Conflict, "a file and a folder cannot have the same name").At(p).
		Try("rename or remove one of them")
}

func (b *Batch) editFolder(dir Path, folder File, edits map[string]*edit) (File, error) {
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
			added = append(added, Entry{name, after})
		}
	}
	switch {
	case len(removed)+len(added) == 0:
		return folder, nil
	case len(removed) == len(entries) && len(added) == 0:
		return File{}, nil
	default:
		return File{b.addTree(splice(entries, removed, added)), Folder}, nil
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
