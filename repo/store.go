package repo

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// attempts bounds the retries of a step that a git running beside it can undo.
const attempts = 20

// A store is the object database: loose files and packs.
type store struct {
	dirs  []string // the repository's own objects folder, then its alternates
	packs packSet
}

func newStore(dirs []string) *store {
	s := &store{dirs: dirs}
	s.packs.bases.budget = deltaBaseBudget
	for _, dir := range dirs {
		s.packs.dirs = append(s.packs.dirs, filepath.Join(dir, "pack"))
	}
	return s
}

func (s *store) packDir() string { return s.packs.dirs[0] }

func (s *store) read(h Hash) (o object, err error) {
	err = s.find(h,
		func(p *pack, offset int64) (err error) { o, err = p.read(offset); return err },
		func(path string) (err error) { o, _, err = readLoose(path, true); return err })
	return o, err
}

func (s *store) size(h Hash) (size int64, err error) {
	err = s.find(h,
		func(p *pack, offset int64) (err error) { size, err = p.sizeAt(offset); return err },
		func(path string) (err error) { _, size, err = readLoose(path, false); return err })
	return size, err
}

// require returns ErrMissing unless h is stored.
func (s *store) require(h Hash) error {
	return s.find(h,
		func(*pack, int64) error { return nil },
		func(path string) error { _, err := os.Stat(path); return err })
}

// find calls packed or loose on each copy of h until one succeeds. git may be
// moving the object between files, so it is missing only when a second look
// fails and the packs have held still.
func (s *store) find(h Hash, packed func(*pack, int64) error, loose func(path string) error) error {
	list, err := s.packs.list()
	if err != nil {
		return err
	}
	for attempt := range attempts {
		if err = s.findIn(list, h, packed, loose); err == nil {
			return nil
		}
		next, scanErr := s.packs.rescan()
		if scanErr != nil {
			return scanErr
		}
		if next == list && attempt > 0 {
			break
		}
		list = next
	}
	return fmt.Errorf("object %s: %w", h, err)
}

func (s *store) findIn(list *packList, h Hash, packed func(*pack, int64) error, loose func(path string) error) error {
	failure := list.unreadable
	for _, p := range list.packs {
		offset, err := p.locate(h)
		if err == nil {
			if err = packed(p, offset); err == nil {
				return nil
			}
		}
		if !errors.Is(err, ErrMissing) && !packIsGone(err) {
			failure = fmt.Errorf("%s.pack: %w", p.stem, err)
		}
	}
	for _, dir := range s.dirs {
		path := loosePath(dir, h)
		err := loose(path)
		if err == nil {
			return nil
		}
		if !isAbsent(err) {
			failure = fmt.Errorf("%s: %w", path, err)
		}
	}
	if failure == nil {
		return ErrMissing
	}
	return failure
}

// startingWith returns the objects whose names start with prefix, which is 2
// to 40 lower-case hexadecimal digits. One stored twice is listed twice.
func (s *store) startingWith(prefix string) ([]Hash, error) {
	var found []Hash
	for _, dir := range s.dirs { // Loose ones first, because they move into packs.
		names, err := readNames(filepath.Join(dir, prefix[:2]))
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if h, err := ParseHash(prefix[:2] + name); err == nil && strings.HasPrefix(name, prefix[2:]) {
				found = append(found, h)
			}
		}
	}
	first, _ := ParseHash(prefix + strings.Repeat("0", 2*hashSize-len(prefix)))
	last, _ := ParseHash(prefix + strings.Repeat("f", 2*hashSize-len(prefix)))
	var searched *packList
	for range attempts {
		list, err := s.packs.rescan()
		if err != nil || list == searched {
			return found, err
		}
		for _, p := range list.packs {
			names, err := p.index.between(first, last)
			if err == nil {
				found = append(found, names...)
			} else if !packIsGone(err) {
				return nil, err
			}
		}
		searched = list
	}
	return found, nil
}

func packIsGone(err error) bool { return isAbsent(err) || errors.Is(err, fs.ErrClosed) }

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

func unlessAbsent(err error) error {
	if isAbsent(err) {
		return nil
	}
	return err
}
