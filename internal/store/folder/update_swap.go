package folder

import (
	"errors"
	"io/fs"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder/osdir"
	"github.com/stet-content/stet/repo"
)

// swap puts the new file in place, and the old one under the temporary
// name. If the old one turns out to be edited, it goes back.
func (r round) swap(fu *fileUpdate) error {
	d := fu.tempDir
	name := fu.path.Name()
	temp := temporaryName(name)
	d.MarkChanged()
	var err error
	switch {
	case fu.want.IsZero():
		err = d.Rename(name, temp)
	case fu.displaces:
		err = d.Exchange(temp, name)
	default:
		err = d.RenameNew(temp, name)
	}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrExist) {
		// The user deleted or created the file since prepare looked.
		fu.result = edited
		fu.tempDir = nil
		return removeIfThere(d, temp)
	}
	if err != nil {
		return err
	}
	fu.result = done
	fu.emptied = fu.want.IsZero()
	fu.sig = placedSignature(d, name, fu.sig)
	if !fu.displaces {
		fu.tempDir = nil
	} else if r.work.durable() && !r.work.isExactly(d, temp, fu.query, fu.recorded.Base) {
		return r.undo(fu)
	}
	return nil
}

// deleteOld deletes the old file. It looks once more, because a program that was
// opening the file during the swap may have written to it since.
func (r round) deleteOld(fu *fileUpdate) error {
	temp := temporaryName(fu.path.Name())
	if !r.work.isExactly(fu.tempDir, temp, fu.query, fu.recorded.Base) {
		return r.undo(fu)
	}
	err := removeIfThere(fu.tempDir, temp)
	if err == nil {
		fu.tempDir = nil
	}
	return err
}

// undo reverses a swap that displaced an edit, or a file that is being written.
func (r round) undo(fu *fileUpdate) (err error) {
	fu.result = edited
	fu.emptied = false
	if fu.warning, err = r.work.putBack(fu.tempDir, temporaryName(fu.path.Name()), fu.query); err != nil {
		return err
	}
	// A file that came back unchanged was displaced only for being open.
	if fu.warning == nil && r.work.takesEdits() && r.work.inspect(fu.tempDir, fu.path.Name(), fu.query).is(fu.recorded.Base) {
		fu.warning = new(problem.New(problem.Conflict, "not updated: a program has the file open for writing").
			At(fu.path).Try("close it there, and the next command will update it"))
	}
	if r.work.durable() {
		if err := fu.tempDir.Sync(); err != nil {
			return err
		}
	}
	fu.tempDir = nil
	return nil
}

// placedSignature returns the signature of a file just renamed, which changes
// its ctime, provided nothing else has changed since it was written.
func placedSignature(d *osdir.Dir, name string, written osdir.Signature) osdir.Signature {
	if written.IsZero() {
		return written
	}
	if info, err := d.Lstat(name); err == nil {
		placed := osdir.SignatureOf(info)
		written.ChangeTime = placed.ChangeTime
		if written == placed {
			return placed
		}
	}
	return osdir.Signature{}
}

// isExactly reports whether name is exactly file, and nobody is writing to it.
func (w *workTree) isExactly(d *osdir.Dir, name string, q query, file repo.File) bool {
	q.recorded.Signature = osdir.Signature{} // read the file, whatever its status says
	q.checkWriters = true
	found := w.inspect(d, name, q)
	return found.is(file) && !found.isDir && !found.busy
}

// putBack returns a displaced edit from temp to its path. If the path has been
// edited as well, the later edit stays there and the earlier is kept beside it.
func (w *workTree) putBack(d *osdir.Dir, temp string, q query) (*problem.Problem, error) {
	name := q.path.Name()
	if _, err := d.Lstat(temp); osdir.IsAbsent(err) {
		return nil, nil
	}
	switch {
	case q.want.IsZero():
		if d.RenameNew(temp, name) == nil {
			return nil, nil
		}
	case w.isExactly(d, name, q, q.want) && d.Exchange(temp, name) == nil:
		if w.isExactly(d, temp, q, q.want) {
			return nil, d.Remove(temp)
		}
		// The new file was edited during the exchange, and that later edit wins the path.
		_ = d.Exchange(temp, name)
	}
	return w.keepBeside(d, temp, q)
}

// keepBeside gives a temporary file a name under which Stet will never delete it.
func (w *workTree) keepBeside(d *osdir.Dir, temp string, q query) (*problem.Problem, error) {
	name := q.path.Name()
	if len(name) > 200 {
		name = temp // the suffix might not fit in a file name
	}
	for n := 1; ; n++ {
		kept := name + "." + strconv.Itoa(n) + keptSuffix
		err := d.RenameNew(temp, kept)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		return new(problem.New(problem.Conflict, "edited while Stet was updating it: one version is kept as %s", kept).
			At(q.path).Try("compare the two, then remove %s", problem.Shell(w.absPath(q.path.Dir().Join(kept))))), nil
	}
}

func removeIfThere(d *osdir.Dir, name string) error {
	if err := d.Remove(name); !osdir.IsAbsent(err) {
		return err
	}
	return nil
}
