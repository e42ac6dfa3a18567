package folder

import (
	"bytes"
)

// finishInterrupted settles the intents that a crash or a failure left. A path
// that holds what was intended takes that as its base. Any other keeps its old
// base, against which a stale file is no edit and a real edit undoes nothing.
func (m *mirror) finishInterrupted(top *dir) error {
	next := m.memory.state
	if len(next.Intents) == 0 {
		return nil
	}
	dirs := newDirs(top)
	defer dirs.close()
	var outcomes []outcome
	for _, in := range next.Intents {
		had, err := m.memory.get(in.Path)
		if err != nil {
			return err
		}
		q := query{path: in.Path, had: had, want: in.Want}
		if d, err := dirs.find(q.path.Dir()); err == nil {
			if err := m.clearTemporaries(d, q); err != nil {
				return err
			}
		}
		if found := m.lookAt(dirs, q); found.is(q.want) {
			had = entry{q.want, found.sig}
		}
		dirs.touch(q.path)
		outcomes = append(outcomes, outcome{q.path, had, dropped})
	}
	if m.durable() {
		if err := dirs.sync(); err != nil {
			return err
		}
	}
	next.Intents = nil
	return m.memory.commit(next, outcomes)
}

func (m *mirror) clearTemporaries(d *dir, q query) error {
	temp := temporaryName(q.path.Name())
	if _, err := d.Lstat(spareName(temp)); err == nil {
		_ = d.renameNew(spareName(temp), q.path.Name()) // only if the name is missing
		if err := m.clearLeftover(d, spareName(temp), q); err != nil {
			return err
		}
	}
	return m.clearLeftover(d, temp, q)
}

// clearLeftover deals with a temporary file, which may be the new file or part
// of it, the old file, or an edit that was displaced and not yet put back.
func (m *mirror) clearLeftover(d *dir, temp string, q query) error {
	q.had.sig = signature{}
	found := m.look(d, temp, q)
	switch {
	case found.file.IsZero() && !found.isDir && found.refusal == nil:
		return nil
	case !found.isDir && (found.is(q.had.base) || found.is(q.want)):
		return d.Remove(temp)
	case m.look(d, q.path.Name(), q).is(q.want):
		_, err := m.putBack(d, temp, q)
		return err
	case m.expendable(found) || m.halfWritten(found, q):
		return d.Remove(temp)
	}
	_, err := m.keep(d, temp, q)
	return err
}

func (m *mirror) halfWritten(found sight, q query) bool {
	if found.file.IsZero() || q.want.IsZero() {
		return false
	}
	whole, err := m.Objects.Blob(q.want.Hash)
	return err == nil && bytes.HasPrefix(whole, bytes.TrimRight(found.data, "\x00"))
}
