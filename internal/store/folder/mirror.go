package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
)

// A mirror is the files and the memory of them, without locking or watching.
type mirror struct {
	Options
	memory *memory
	// pause lets tests act, or crash, between the stages of an update.
	pause func(stage)
}

// durable reports whether writes must survive a power cut. They need not where
// the memory lasts only until the machine restarts.
func (m *mirror) durable() bool { return m.memory.boot == "" }

func (m *mirror) onDisk(p content.Path) string {
	return filepath.Join(m.Dir, filepath.FromSlash(string(p)))
}

// enter opens the folder, and first makes the memory true of it: the folder
// may have been replaced, or the last update cut short. It returns nil if the
// folder is not there.
func (m *mirror) enter() (top *dir, replaced bool, err error) {
	root, err := os.OpenRoot(m.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	top = &dir{Root: root}
	id, err := top.identity()
	if replaced = id != m.memory.state.Identity; err == nil && replaced {
		err = m.forgetMissing(top, id)
	}
	if err == nil {
		err = m.finishInterrupted(top)
	}
	if err != nil {
		top.close()
		return nil, false, err
	}
	return top, replaced, nil
}

// forgetMissing accepts another folder in place of the remembered one. The
// files it lacks were not deleted by anyone: the next update writes them.
func (m *mirror) forgetMissing(top *dir, id identity) error {
	dirs := newDirs(top)
	defer dirs.close()
	var gone []outcome
	err := m.memory.each("", func(p content.Path, _ entry) {
		dirs.trim()
		if !dirs.hasFile(p) {
			gone = append(gone, outcome{path: p})
		}
	})
	if err != nil {
		return err
	}
	next := m.memory.state
	next.Identity, next.Recheck = id, true
	return m.memory.commit(next, gone)
}

// stillThere reports whether the folder on disk is the remembered one.
func (m *mirror) stillThere() bool {
	root, err := os.OpenRoot(m.Dir)
	if err != nil {
		return false
	}
	top := &dir{Root: root}
	defer top.close()
	id, err := top.identity()
	return err == nil && id == m.memory.state.Identity
}
