package repo

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A packSet follows the packs of a repository as git adds and removes them.
type packSet struct {
	dirs  []string // the repository's own pack folder, then its alternates'
	bases cache[packPlace, object]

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

// rescan returns the same list as before exactly when nothing has changed.
func (s *packSet) rescan() (*packList, error) {
	s.scanning.Lock()
	defer s.scanning.Unlock()
	if s.closed {
		return nil, errClosed
	}
	stems, err := s.stems()
	if err != nil {
		return nil, err
	}
	before, next := s.latest.Load(), &packList{}
	changed := before == nil || before.unreadable != nil
	for _, p := range cmp.Or(before, &packList{}).packs {
		if stems[p.stem] {
			delete(stems, p.stem)
			next.packs = append(next.packs, p)
		} else {
			changed = true
			defer p.close()
		}
	}
	if !changed && len(stems) == 0 {
		return before, nil
	}
	for stem := range stems {
		if index, err := openPackIndex(stem + ".idx"); err == nil {
			next.packs = append(next.packs, &pack{stem: stem, index: index, bases: &s.bases})
		} else if !errors.Is(err, fs.ErrNotExist) {
			next.unreadable = fmt.Errorf("%s.idx: %w", stem, err)
		}
	}
	slices.SortFunc(next.packs, func(a, b *pack) int { return cmp.Compare(b.index.count(), a.index.count()) })
	s.latest.Store(next)
	return next, nil
}

// stems returns the packs that have both their files, under any name: git
// maintenance does not start its own with "pack-".
func (s *packSet) stems() (map[string]bool, error) {
	stems := map[string]bool{}
	for _, dir := range s.dirs {
		names, err := readNames(dir)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if stem, ok := strings.CutSuffix(name, ".idx"); ok && name[0] != '.' && hasName(names, stem+".pack") {
				stems[filepath.Join(dir, stem)] = true
			}
		}
	}
	return stems, nil
}

func (s *packSet) close() {
	s.scanning.Lock()
	defer s.scanning.Unlock()
	s.closed = true
	for _, p := range cmp.Or(s.latest.Swap(nil), &packList{}).packs {
		p.close()
	}
}

// readNames lists a folder in order. One that does not exist is empty.
func readNames(dir string) ([]string, error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, unlessAbsent(err)
	}
	defer func() { _ = folder.Close() }()
	names, err := folder.Readdirnames(0)
	slices.Sort(names)
	return names, unlessAbsent(err)
}

func hasName(sorted []string, name string) bool {
	_, found := slices.BinarySearch(sorted, name)
	return found
}
