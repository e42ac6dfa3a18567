package folder

import (
	"context"
	"io/fs"
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// maxSearched bounds the names that FindMoved looks at, as an ignored folder can be of any size.
const maxSearched = 50_000

// LeftOut returns how many new files and folders the scans so far found not to be content. A folder counts as one.
func (f *Folder) LeftOut() int { return int(f.leftOutCount.Load()) }

// noteLeftOut replaces what is known to be left out within scope. The caller holds f.mu.
func (f *Folder) noteLeftOut(scope, found []content.Path) {
	if len(scope) > 0 && len(f.leftOut) > 0 {
		scanned := pathSet{}
		for _, p := range scope {
			scanned[p] = true
		}
		maps.DeleteFunc(f.leftOut, func(p content.Path, _ bool) bool { return scanned[p] || scanned.hasAbove(p) })
	}
	for _, p := range found {
		if !f.leftOut.hasAbove(p) {
			f.leftOut[p] = true
		}
	}
	f.leftOutCount.Store(int64(len(f.leftOut)))
}

// Untrack forgets files that have become ignored. They stay on disk when the tree drops them.
func (f *Folder) Untrack(paths []content.Path) error {
	if err := f.lock(); err != nil {
		return err
	}
	defer f.mu.Unlock()
	changes := make([]manifest.Change, len(paths))
	for i, p := range paths {
		changes[i] = manifest.Change{Path: p}
	}
	f.noteLeftOut(nil, paths)
	f.watch.Load().includeInNextScan([]content.Path{""}) // whole folders may be left out now
	return f.work.manifest.Commit(f.work.manifest.State(), changes)
}

// FindMoved looks where .gitignore hides new files for those that the deleted
// files may have become: any with the name or the size of one. It returns them as new files.
func (f *Folder) FindMoved(ctx context.Context, deleted []Edit) ([]Edit, error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	if len(f.leftOut) == 0 {
		return nil, nil
	}
	top, err := f.open()
	if top == nil {
		return nil, err
	}
	defer top.Release()
	s := &moveSearch{work: f.work, dirs: newDirCache(top), byName: map[string][]lostFile{}, bySize: map[int64][]lostFile{}}
	defer s.dirs.close()
	for _, e := range deleted {
		if err := s.lookFor(e); err != nil {
			return nil, err
		}
	}
	// Breadth first, so that one deep folder does not use up the search.
	queue := slices.Sorted(maps.Keys(f.leftOut))
	for i := 0; i < min(len(queue), maxSearched) && ctx.Err() == nil; i++ {
		queue = append(queue, s.visit(queue[i])...)
	}
	return s.found, ctx.Err()
}

type moveSearch struct {
	work   *workTree
	dirs   *dirCache
	byName map[string][]lostFile
	bySize map[int64][]lostFile
	found  []Edit
}

// A lostFile is what is known of a file that has gone from its path.
type lostFile struct {
	inode uint64 // zero if it is not known
	left  int64  // when its folder last changed
}

// mayBe tells a moved file from a copy that was there before, such as a backup or a build's output.
func (lost lostFile) mayBe(file osdir.Signature) bool {
	return lost.inode == 0 || lost.inode == file.Inode || file.ChangeTime >= lost.left
}

func (s *moveSearch) lookFor(e Edit) error {
	recorded, err := s.work.manifest.Get(e.Path)
	if err != nil {
		return err
	}
	lost := lostFile{inode: recorded.Signature.Inode}
	s.dirs.trim()
	for p := e.Path; p != "" && lost.left == 0; p = p.Dir() {
		if d, err := s.dirs.find(p.Dir()); err == nil {
			if info, err := d.Lstat("."); err == nil {
				lost.left = info.ModTime().UnixNano()
			}
		}
	}
	s.byName[e.Path.Name()] = append(s.byName[e.Path.Name()], lost)
	if size, err := s.work.Objects.Size(e.Base.Hash); err == nil {
		s.bySize[size] = append(s.bySize[size], lost)
	}
	return nil
}

// visit examines a file, or returns what is in a folder. What cannot be read is
// passed over, and so is what tools leave: a file in the trash has been deleted.
func (s *moveSearch) visit(p content.Path) (inside []content.Path) {
	s.dirs.trim()
	d, err := s.dirs.find(p.Dir())
	if err != nil || p.Name() == ".git" {
		return nil
	}
	info, err := d.Lstat(p.Name())
	if err != nil || ignore.IsLeftByTool(p.Name(), info.IsDir()) {
		return nil
	}
	if !info.IsDir() {
		s.examine(d, p, info)
		return nil
	}
	if d, err = s.dirs.find(p); err != nil {
		return nil
	}
	names, _ := d.Names()
	slices.Sort(names)
	for _, name := range names {
		inside = append(inside, p.Join(name))
	}
	return inside
}

func (s *moveSearch) examine(d *osdir.Dir, p content.Path, info fs.FileInfo) {
	matches := func(lost lostFile) bool { return lost.mayBe(osdir.SignatureOf(info)) }
	isCandidate := slices.ContainsFunc(s.byName[p.Name()], matches) || slices.ContainsFunc(s.bySize[info.Size()], matches)
	if !isCandidate || validatePath(p) != nil {
		return
	}
	if recorded, err := s.work.manifest.Get(p); err != nil || !recorded.Base.IsZero() {
		return
	}
	found := s.work.inspect(d, p.Name(), query{path: p})
	if found.refusal == nil && found.file.Mode.IsFile() {
		s.found = append(s.found, Edit{Path: p, File: found.file, Data: found.data})
	}
}
