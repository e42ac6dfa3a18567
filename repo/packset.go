package repo

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A packSet follows the packs of a repository as git adds and removes them.
type packSet struct {
	dirs  []string // the repository's own pack folder, then its alternates'
	bases generationalCache[packPosition, object]

	scanning sync.Mutex
	latest   atomic.Pointer[packList]
	closed   bool
}

// A packList is the packs at one moment, largest first.
type packList struct {
	packs      []*pack
	unreadable error // why some other pack could not be opened
}

func (s *packSet) list() (*packList, error) {
	if list := s.latest.Load(); list != nil {
		return list, nil
	}
	return s.rescan()
}

// rescan lists the packs again. It returns the same pointer as before exactly
// when nothing has changed.
func (s *packSet) rescan() (*packList, error) {
	s.scanning.Lock()
	defer s.scanning.Unlock()
	if s.closed {
		return nil, errClosed
	}
	onDisk, err := s.basePaths()
	if err != nil {
		return nil, err
	}
	before := s.latest.Load()
	next := &packList{}
	changed := before == nil || before.unreadable != nil
	for _, p := range cmp.Or(before, &packList{}).packs {
		if onDisk[p.basePath] {
			delete(onDisk, p.basePath)
			next.packs = append(next.packs, p)
		} else {
			changed = true
			defer p.close() // Only once readers can find the new list.
		}
	}
	if !changed && len(onDisk) == 0 {
		return before, nil
	}
	for base := range onDisk {
		if index, err := openPackIndex(base + ".idx"); err == nil {
			next.packs = append(next.packs, &pack{basePath: base, index: index, bases: &s.bases})
		} else if !errors.Is(err, fs.ErrNotExist) {
			next.unreadable = fmt.Errorf("%s.idx: %w", base, err)
		}
	}
	slices.SortFunc(next.packs, func(a, b *pack) int { return cmp.Compare(b.index.count(), a.index.count()) })
	s.latest.Store(next)
	return next, nil
}

// basePaths returns the packs that have both their files, under any name: git
// maintenance does not start its own with "pack-".
func (s *packSet) basePaths() (map[string]bool, error) {
	onDisk := map[string]bool{}
	for _, dir := range s.dirs {
		names, err := readNames(dir)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if base, ok := strings.CutSuffix(name, ".idx"); ok && name[0] != '.' && hasName(names, base+".pack") {
				onDisk[filepath.Join(dir, base)] = true
			}
		}
	}
	return onDisk, nil
}

func (s *packSet) close() {
	s.scanning.Lock()
	defer s.scanning.Unlock()
	s.closed = true
	for _, p := range cmp.Or(s.latest.Swap(nil), &packList{}).packs {
		p.close()
	}
}
