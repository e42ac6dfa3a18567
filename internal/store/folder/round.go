package folder

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A stage is a point that a round has reached.
type stage byte

const (
	planned  stage = iota // the intents are remembered
	prepared              // the new files are written, under temporary names
	swapped               // they are in place; the old ones have the temporary names
	released              // the old ones are gone, but the memory does not know
)

// A round carries out steps that do not depend on each other.
type round struct {
	*update
	dirs     *dirs
	syncEach bool
}

// carryOut leaves each step's own failure in the step. If it returns an error,
// what is on disk is in doubt and the intents must stand.
func (u *update) carryOut(ctx context.Context, batch []*step) error {
	removals := slices.IndexFunc(batch, func(s *step) bool { return !s.want.IsZero() })
	if removals <= 0 {
		return u.round(ctx, batch)
	}
	if err := u.round(ctx, batch[:removals]); err != nil {
		return err
	}
	return u.round(ctx, batch[removals:])
}

func (u *update) round(ctx context.Context, steps []*step) error {
	together := u.durable() && canSyncAll && len(steps) > bulk
	r := round{update: u, dirs: newDirs(u.top), syncEach: u.durable() && !together}
	defer r.dirs.close()

	r.each(planned, steps, func(s *step) error { return r.prepare(ctx, s) })
	if together {
		if err := u.top.syncAll(); err != nil {
			return err
		}
	}
	r.each(prepared, steps, r.swap)
	if u.durable() {
		if err := r.dirs.sync(); err != nil {
			return err
		}
	}
	r.each(swapped, steps, r.release)
	r.reach(released)
	for _, s := range steps {
		if s.dir != nil {
			return s.err // a temporary file is left, for recovery to judge
		}
	}
	return nil
}

func (r round) reach(s stage) {
	if r.pause != nil {
		r.pause(s)
	}
}

func (r round) each(from stage, steps []*step, do func(*step) error) {
	r.reach(from)
	workers := cpuWorkers()
	if from == planned && r.syncEach {
		workers = syncWorkers
	}
	_ = inParallel(steps, workers, func(s *step) error {
		if s.err == nil && (from == planned || s.dir != nil) {
			s.err = do(s)
		}
		return nil
	})
}

// prepare decides what the step has to do, and writes its temporary file.
func (r round) prepare(ctx context.Context, s *step) error {
	if s.want == s.had.base {
		s.verdict, s.sig = done, s.had.sig
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	found := r.lookAt(r.dirs, s.query)
	if r.adopting && r.SetAside != "" && r.expendable(found) && !found.is(s.want) {
		s.had = entry{base: found.file} // left by a power cut or an older tree
	}
	switch {
	case found.is(s.want):
		s.verdict, s.sig = done, found.sig
		return r.secure(s)
	case found.is(s.had.base):
		s.displaces = !found.file.IsZero()
		return r.writeTemporary(s, found.isDir)
	case r.adopting && s.had.base.IsZero():
		s.verdict = done
	default:
		s.verdict = edited
	}
	return nil
}

// secure makes a file that Stet did not write durable before it is the base.
func (r round) secure(s *step) error {
	if r.durable() {
		r.dirs.touch(s.path)
	}
	if r.syncEach {
		return syncFile(r.dirs, s.path, s.want)
	}
	return nil
}

func (r round) writeTemporary(s *step, folderInTheWay bool) error {
	d, err := r.dirs.make(s.path.Dir())
	if errors.Is(err, errNotFolder) || err == nil && folderInTheWay && !removeEmptyFolders(d, s.path.Name()) {
		s.verdict = blocked
		return nil
	} else if err != nil {
		return err
	}
	if s.want.IsZero() {
		s.dir = d
		return nil
	}
	data, err := r.Objects.Blob(s.want.Hash)
	if err != nil {
		return err
	}
	if s.want.Mode == repo.Symlink && (len(data) == 0 || len(data) > 1023 || bytes.IndexByte(data, 0) >= 0) {
		s.warning = new(problem.New(problem.Invalid, "left out of the folder: no link can have this target").
			At(s.path).Try("correct the link in a clone, and push"))
		return nil
	}
	name := temporaryName(s.path.Name())
	s.sig, err = r.create(d, name, s.want.Mode, data)
	if errors.Is(err, fs.ErrExist) {
		if err = r.clearLeftover(d, name, s.query); err == nil {
			s.sig, err = r.create(d, name, s.want.Mode, data)
		}
	}
	if err == nil {
		s.dir = d
	}
	return err
}

// create writes a new file, or leaves none.
func (r round) create(d *dir, name string, mode repo.Mode, data []byte) (signature, error) {
	if mode == repo.Symlink {
		return signature{}, d.Symlink(string(data), name)
	}
	perm := fs.FileMode(0o666)
	if mode == repo.Executable {
		perm = 0o777
	}
	file, err := d.createFile(name, perm)
	if err != nil {
		return signature{}, err
	}
	sig, err := fill(d, name, file, data)
	if err == nil && r.syncEach {
		err = d.perform(disk.OpSync, name, file.Sync)
	}
	if err = errors.Join(err, file.Close()); err != nil {
		_ = d.Remove(name)
	}
	return sig, err
}

// fill writes data and sets the file's time back by an instant. Any edit, even
// in the same tick of the clock, then changes the signature.
func fill(d *dir, name string, file *os.File, data []byte) (signature, error) {
	err := d.perform(disk.OpWrite, name, func() error {
		_, err := file.Write(data)
		return err
	})
	if err != nil {
		return signature{}, err
	}
	written, err := file.Stat()
	if err != nil {
		return signature{}, err
	}
	_ = d.Chtimes(name, time.Time{}, written.ModTime().Add(-time.Microsecond))
	info, err := file.Stat()
	if err != nil || !info.ModTime().Before(written.ModTime()) {
		return signature{}, err
	}
	return signatureOf(info), nil
}
