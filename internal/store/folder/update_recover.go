package folder

import (
	"bytes"

	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// recoverInterrupted resolves the intents that a crash or a failure left.
//
// A path that holds what was intended takes that as its base. Any other keeps
// its old base: then a file that was not yet updated does not count as an edit,
// and a real edit does not seem to undo the update that it never saw.
func (w *workTree) recoverInterrupted(top *osdir.Dir) error {
	next := w.manifest.State()
	if len(next.Intents) == 0 {
		return nil
	}
	dirs := newDirCache(top)
	defer dirs.close()
	var changes []manifest.Change
	for _, in := range next.Intents {
		recorded, err := w.manifest.Get(in.Path)
		if err != nil {
			return err
		}
		q := query{path: in.Path, recorded: recorded, want: in.Want}
		if d, err := dirs.find(q.path.Dir()); err == nil {
			if err := w.recoverTemporaries(d, q); err != nil {
				return err
			}
		}
		if found := w.inspectPath(dirs, q); found.is(q.want) {
			recorded = manifest.Entry{Base: q.want, Signature: found.sig}
		}
		dirs.markChanged(q.path)
		changes = append(changes, manifest.Change{Path: q.path, Entry: recorded, Lag: manifest.Dropped})
	}
	if w.durable() {
		if err := dirs.sync(); err != nil {
			return err
		}
	}
	next.Intents = nil
	return w.manifest.Commit(next, changes)
}

// recoverTemporaries deals with both temporary files that a path can have.
func (w *workTree) recoverTemporaries(d *osdir.Dir, q query) error {
	temp := temporaryName(q.path.Name())
	if _, err := d.Lstat(osdir.SpareName(temp)); err == nil {
		_ = d.RenameNew(osdir.SpareName(temp), q.path.Name()) // only if the name is missing
		if err := w.recoverTemporary(d, osdir.SpareName(temp), q); err != nil {
			return err
		}
	}
	return w.recoverTemporary(d, temp, q)
}

// recoverTemporary deals with a temporary file, which may be the new file or part
// of it, the old file, or an edit that was displaced and not yet put back.
func (w *workTree) recoverTemporary(d *osdir.Dir, temp string, q query) error {
	q.recorded.Signature = osdir.Signature{}
	found := w.inspect(d, temp, q)
	isKnownVersion := found.is(q.recorded.Base) || found.is(q.want)
	switch {
	case found.file.IsZero() && !found.isDir && found.refusal == nil:
		return nil // there is none
	case !found.isDir && isKnownVersion:
		return d.Remove(temp)
	case w.inspect(d, q.path.Name(), q).is(q.want):
		// The swap happened, so this is an edit that it displaced.
		_, err := w.putBack(d, temp, q)
		return err
	case w.safeToDelete(found) || w.isHalfWritten(found, q):
		return d.Remove(temp)
	}
	_, err := w.keepBeside(d, temp, q)
	return err
}

// isHalfWritten reports whether found is the start of the wanted file.
func (w *workTree) isHalfWritten(found observation, q query) bool {
	if found.file.IsZero() || q.want.IsZero() {
		return false
	}
	whole, err := w.Objects.Blob(q.want.Hash)
	return err == nil && bytes.HasPrefix(whole, bytes.TrimRight(found.data, "\x00"))
}
