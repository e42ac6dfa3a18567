package repo

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

// A transaction moves refs by Git's protocol: create <ref>.lock, compare the
// ref, write and sync the lock, and rename it over the ref.
type transaction struct {
	refs       *refStore
	updates    []RefUpdate
	locks      map[Ref]*disk.File
	packedLock *disk.File
}

func (u RefUpdate) deletes() bool { return u.New.IsZero() && !u.Old.IsZero() }
func (u RefUpdate) writes() bool  { return !u.New.IsZero() && u.New != u.Old }

// begin locks every ref and checks that each is at its Old. The caller must
// release the transaction.
func (s *refStore) begin(updates []RefUpdate) (*transaction, error) {
	if err := checkNames(updates); err != nil {
		return nil, err
	}
	s.writing.Lock()
	tx := &transaction{refs: s, updates: updates, locks: map[Ref]*disk.File{}}
	if err := tx.lockAll(); err != nil {
		tx.release()
		return nil, err
	}
	return tx, nil
}

// checkNames refuses invalid names, and updates that contradict each other.
func checkNames(updates []RefUpdate) error {
	names := map[Ref]bool{}
	for _, update := range updates {
		if !update.Ref.valid() {
			return badRefName(update.Ref)
		}
		if names[update.Ref] {
			return fmt.Errorf("%s is updated twice at once", update.Ref)
		}
		names[update.Ref] = true
	}
	for name := range names {
		for above := name.parent(); above != "."; above = above.parent() {
			if names[above] {
				return refClash(name, above)
			}
		}
	}
	return nil
}

// lockAll goes in order of name, so that two writers cannot wait on each other.
func (tx *transaction) lockAll() (err error) {
	byName := func(a, b RefUpdate) int { return cmp.Compare(a.Ref, b.Ref) }
	for _, update := range slices.SortedFunc(slices.Values(tx.updates), byName) {
		if err := tx.lock(update); err != nil {
			return err
		}
	}
	// Without this lock, git pack-refs could pack a ref while it is deleted.
	if slices.ContainsFunc(tx.updates, RefUpdate.deletes) {
		tx.packedLock, err = takeLock(tx.refs.packedPath())
	}
	return err
}

func (tx *transaction) lock(update RefUpdate) error {
	if update.Old.IsZero() && update.writes() {
		if err := tx.refs.checkNameIsFree(update.Ref); err != nil {
			return err
		}
	}
	lock, err := takeLock(tx.refs.path(update.Ref))
	if errors.Is(err, syscall.ENOTDIR) && !update.Old.IsZero() {
		return fmt.Errorf("%s is gone: %w", update.Ref, ErrMoved) // Another ref has its folder's name.
	}
	if err != nil {
		return err
	}
	tx.locks[update.Ref] = lock
	current, err := tx.refs.resolve(update.Ref)
	if err == nil && current != update.Old {
		return fmt.Errorf("%s is at %s, not %s: %w", update.Ref, current.Short(), update.Old.Short(), ErrMoved)
	}
	return err
}

// checkNameIsFree refuses a new name that is a folder of another ref's, or the reverse.
func (s *refStore) checkNameIsFree(name Ref) error {
	below, err := s.list(name + "/")
	if err != nil {
		return err
	}
	for other := range below {
		return refClash(name, other)
	}
	for above := name.parent(); above.valid(); above = above.parent() {
		h, err := s.resolve(above)
		if err != nil {
			return err
		}
		if !h.IsZero() {
			return refClash(name, above)
		}
	}
	return nil
}

func refClash(name, other Ref) error {
	return problem.New(problem.Conflict, "%s and %s cannot both exist in Git", name, other).Try("choose another name")
}

// prepare makes the new values durable in the lock files.
func (tx *transaction) prepare(group *errgroup.Group) {
	for _, update := range tx.updates {
		if update.writes() {
			lock := tx.locks[update.Ref]
			group.Go(func() error {
				if _, err := lock.Write([]byte(update.New.String() + "\n")); err != nil {
					return err
				}
				return lock.Finish()
			})
		}
	}
}

// commit applies the updates in order, and returns how many took effect.
func (tx *transaction) commit() (moved int, err error) {
	for _, update := range tx.updates {
		visible := true
		if update.writes() {
			visible, err = tx.move(update.Ref)
		} else if update.deletes() {
			visible, err = tx.remove(update.Ref)
		}
		if visible {
			moved++
		}
		if err != nil {
			return moved, fmt.Errorf("updating %s: %w", update.Ref, err)
		}
	}
	return moved, nil
}

// move renames the lock file over the ref. If only the sync fails, the new
// value is visible despite the error.
func (tx *transaction) move(name Ref) (visible bool, err error) {
	path := tx.refs.path(name)
	err = tx.locks[name].MoveTo(path)
	// Deleted refs may have left an empty folder with this name.
	if err != nil && removeEmptyFolders(path) {
		err = tx.locks[name].MoveTo(path)
	}
	if err != nil {
		return false, err
	}
	err = disk.SyncDir(filepath.Dir(path))
	if isAbsent(err) { // git has already packed the ref and removed its folder.
		err = disk.SyncDir(tx.refs.dirs.common)
	}
	return true, err
}

// remove deletes a ref. The packed value goes first: otherwise readers would
// see that older value once the loose file was gone.
func (tx *transaction) remove(name Ref) (visible bool, err error) {
	path := tx.refs.path(name)
	_, loose, err := readLooseRef(path)
	if err != nil {
		return false, err
	}
	replaced, err := tx.refs.removePacked(name)
	if !loose {
		return replaced, err
	}
	if err != nil {
		return false, err
	}
	if err := disk.Unlink(path); err != nil {
		return false, err
	}
	return true, disk.SyncDir(filepath.Dir(path))
}

// release gives up the locks that commit has not used.
func (tx *transaction) release() {
	defer tx.refs.writing.Unlock()
	if tx.packedLock != nil {
		tx.packedLock.Discard()
	}
	for _, lock := range tx.locks {
		lock.Discard()
	}
	for _, update := range tx.updates {
		if update.New.IsZero() {
			tx.refs.removeEmptyParents(update.Ref)
		}
	}
}

// removeEmptyParents removes the folders that a deleted ref left empty. Like git, it
// keeps the top ones, such as refs/heads.
func (s *refStore) removeEmptyParents(name Ref) {
	for folder := name.parent(); strings.Count(string(folder), "/") > 1; folder = folder.parent() {
		if !removeEmptyFolders(s.path(folder)) {
			return
		}
	}
}
