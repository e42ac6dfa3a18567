package repo

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxAttempts bounds the retries of a step that a git running beside it can undo.
const maxAttempts = 20

// An objectStore is the object database: loose files and packs.
type objectStore struct {
	dirs  []string // the repository's own objects folder, then its alternates
	packs packSet
}

func newObjectStore(dirs []string) *objectStore {
	s := &objectStore{dirs: dirs}
	s.packs.bases.budget = deltaBaseBudget
	for _, dir := range dirs {
		s.packs.dirs = append(s.packs.dirs, filepath.Join(dir, "pack"))
	}
	return s
}

func (s *objectStore) packDir() string { return s.packs.dirs[0] }

func (s *objectStore) read(h Hash) (o object, err error) {
	packed := func(p *pack, offset int64) (err error) {
		o, err = p.read(offset)
		return err
	}
	loose := func(path string) (err error) {
		o, _, err = readLoose(path, true)
		return err
	}
	err = s.find(h, packed, loose)
	return o, err
}

func (s *objectStore) size(h Hash) (size int64, err error) {
	packed := func(p *pack, offset int64) (err error) {
		size, err = p.sizeAt(offset)
		return err
	}
	loose := func(path string) (err error) {
		_, size, err = readLoose(path, false)
		return err
	}
	err = s.find(h, packed, loose)
	return size, err
}

// require returns ErrMissing unless h is stored.
func (s *objectStore) require(h Hash) error {
	packed := func(*pack, int64) error { return nil }
	loose := func(path string) error {
		_, err := os.Stat(path)
		return err
	}
	return s.find(h, packed, loose)
}

// find calls packed or loose on each copy of h until one succeeds. git may be
// moving the object between files, so it is missing only when a second look
// fails and the list of packs has not changed.
func (s *objectStore) find(h Hash, packed func(*pack, int64) error, loose func(path string) error) error {
	list, err := s.packs.list()
	if err != nil {
		return err
	}
	for attempt := range maxAttempts {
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

// findIn is one attempt of find. If it fails, damage that it met outranks ErrMissing.
func (s *objectStore) findIn(list *packList, h Hash, packed func(*pack, int64) error, loose func(path string) error) error {
	failure := list.unreadable
	for _, p := range list.packs {
		offset, err := p.locate(h)
		if err == nil {
			if err = packed(p, offset); err == nil {
				return nil
			}
		}
		if !errors.Is(err, ErrMissing) && !packIsGone(err) {
			failure = fmt.Errorf("%s.pack: %w", p.basePath, err)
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
func (s *objectStore) startingWith(prefix string) ([]Hash, error) {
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
	// Search until the list of packs stays the same, since git may be repacking.
	var searched *packList
	for range maxAttempts {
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
