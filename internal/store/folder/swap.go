package folder

import (
	"errors"
	"io/fs"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// swap puts the step's new file in place, and its old one under the temporary
// name. If the old one turns out to be edited, it goes back.
func (r round) swap(s *step) error {
	d, name, temp := s.dir, s.path.Name(), temporaryName(s.path.Name())
	d.changed.Store(true)
	var err error
	switch {
	case s.want.IsZero():
		err = d.Rename(name, temp)
	case s.displaces:
		err = d.exchange(temp, name)
	default:
		err = d.renameNew(temp, name)
	}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrExist) {
		s.verdict, s.dir = edited, nil
		return removeIfThere(d, temp)
	} else if err != nil {
		return err
	}
	s.verdict, s.emptied = done, s.want.IsZero()
	s.sig = placedSignature(d, name, s.sig)
	if !s.displaces {
		s.dir = nil
	} else if r.durable() && !r.holds(d, temp, s.query, s.had.base) {
		return r.undo(s)
	}
	return nil
}

// release deletes the old file. It looks once more, because a program that was
// opening the file during the swap may have written to it since.
func (r round) release(s *step) error {
	temp := temporaryName(s.path.Name())
	if !r.holds(s.dir, temp, s.query, s.had.base) {
		return r.undo(s)
	}
	err := removeIfThere(s.dir, temp)
	if err == nil {
		s.dir = nil
	}
	return err
}

func (r round) undo(s *step) (err error) {
	s.verdict, s.emptied = edited, false
	if s.warning, err = r.putBack(s.dir, temporaryName(s.path.Name()), s.query); err != nil {
		return err
	}
	if s.warning == nil && r.SetAside == "" && r.look(s.dir, s.path.Name(), s.query).is(s.had.base) {
		s.warning = new(problem.New(problem.Conflict, "not updated: a program has the file open for writing").
			At(s.path).Try("close it there, and the next command will update it"))
	}
	if r.durable() {
		if err := s.dir.sync(); err != nil {
			return err
		}
	}
	s.dir = nil
	return nil
}

// placedSignature returns the signature of a file just renamed, which changes
// its ctime, provided nothing else has changed since it was written.
func placedSignature(d *dir, name string, written signature) signature {
	if written == (signature{}) {
		return written
	}
	if info, err := d.Lstat(name); err == nil {
		placed := signatureOf(info)
		if written.ctime = placed.ctime; written == placed {
			return placed
		}
	}
	return signature{}
}

// holds reports whether name is exactly file, and nobody is writing to it.
func (m *mirror) holds(d *dir, name string, q query, file repo.File) bool {
	q.had.sig, q.writers = signature{}, true
	found := m.look(d, name, q)
	return found.is(file) && !found.isDir && !found.busy
}

// putBack returns a displaced edit from temp to its path. If the path has been
// edited as well, the later edit stays there and the earlier is kept beside it.
func (m *mirror) putBack(d *dir, temp string, q query) (*problem.Problem, error) {
	name := q.path.Name()
	if _, err := d.Lstat(temp); isAbsent(err) {
		return nil, nil
	}
	switch {
	case q.want.IsZero():
		if d.renameNew(temp, name) == nil {
			return nil, nil
		}
	case m.holds(d, name, q, q.want) && d.exchange(temp, name) == nil:
		if m.holds(d, temp, q, q.want) {
			return nil, d.Remove(temp)
		}
		_ = d.exchange(temp, name) // whichever is left under temp is kept
	}
	return m.keep(d, temp, q)
}

// keep gives a temporary file a name under which Stet will never delete it.
func (m *mirror) keep(d *dir, temp string, q query) (*problem.Problem, error) {
	name := q.path.Name()
	if len(name) > 200 {
		name = temp
	}
	for n := 1; ; n++ {
		kept := name + "." + strconv.Itoa(n) + keptSuffix
		if err := d.renameNew(temp, kept); errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		return new(problem.New(problem.Conflict, "edited while Stet was updating it: one version is kept as %s", kept).
			At(q.path).Try("compare the two, then remove %s", problem.Shell(m.onDisk(q.path.Dir().Join(kept))))), nil
	}
}

func removeIfThere(d *dir, name string) error {
	if err := d.Remove(name); !isAbsent(err) {
		return err
	}
	return nil
}
