package disktest

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/stet-content/stet/internal/base/disk"
)

// unsynced is what a power cut would undo, going by no more than POSIX promises:
// content needs a sync of its file, and a name needs a sync of its folder.
type unsynced struct {
	content map[string][]byte // what each file written since its last sync then held
	names   map[string]*image // what each changed name last durably held
	latest  []string          // the names that the last change touched
}

// An image is a file, a symlink or a whole folder. Nil is an absent name.
type image struct {
	mode     fs.FileMode
	data     []byte
	children map[string]*image
}

func newUnsynced() unsynced {
	return unsynced{content: map[string][]byte{}, names: map[string]*image{}}
}

func (u *unsynced) track(call disk.Call, do func() error) error {
	var changed []string
	switch call.Op {
	case disk.OpCreate, disk.OpMkdir, disk.OpRemove:
		changed = []string{call.Path}
	case disk.OpRename, disk.OpExchange:
		changed = []string{call.Path, call.To}
	case disk.OpLink:
		changed = []string{call.To}
	case disk.OpWrite:
		if _, known := u.content[call.Path]; !known {
			u.content[call.Path], _ = os.ReadFile(call.Path) // the call itself will say what is wrong
		}
	case disk.OpSync, disk.OpSyncDir, disk.OpSyncAll:
		// What is durable is decided here, so the real disk need not be waited for.
		do = func() error { _, err := os.Lstat(call.Path); return err }
	default:
	}
	before := map[string]*image{}
	for _, path := range changed {
		var err error
		if before[path], err = u.durableImage(path); err != nil {
			return err
		}
	}
	if err := do(); err != nil {
		return err
	}
	u.record(call)
	if len(changed) > 0 {
		maps.Copy(u.names, before)
		u.latest = changed
	}
	return nil
}

func (u *unsynced) record(call disk.Call) {
	switch call.Op {
	case disk.OpSyncAll:
		*u = newUnsynced()
	case disk.OpExchange:
		const aside = "aside"
		moveKeys(u.content, call.Path, aside)
		moveKeys(u.content, call.To, call.Path)
		moveKeys(u.content, aside, call.To)
	case disk.OpSync, disk.OpRemove:
		delete(u.content, call.Path)
	case disk.OpSyncDir:
		maps.DeleteFunc(u.names, func(path string, _ *image) bool { return filepath.Dir(path) == call.Path })
	case disk.OpRename:
		delete(u.content, call.To)
		moveKeys(u.content, call.Path, call.To)
		moveKeys(u.names, call.Path, call.To)
	default:
	}
}

func moveKeys[V any](byPath map[string]V, from, to string) {
	for path, value := range maps.Clone(byPath) {
		if within(path, from) {
			delete(byPath, path)
			byPath[to+path[len(from):]] = value
		}
	}
}

// durableImage returns what path would hold after a power cut now.
func (u *unsynced) durableImage(path string) (*image, error) {
	if known, ok := u.names[path]; ok {
		return known, nil
	}
	info, err := os.Lstat(path)
	if err != nil {
		return nil, nil // It is absent, or the call itself will say what is wrong.
	}
	found := &image{mode: info.Mode(), children: map[string]*image{}}
	switch {
	case info.IsDir():
		var entries []fs.DirEntry
		entries, err = os.ReadDir(path)
		for i := 0; err == nil && i < len(entries); i++ {
			found.children[entries[i].Name()], err = u.durableImage(filepath.Join(path, entries[i].Name()))
		}
	case info.Mode()&fs.ModeSymlink != 0:
		var target string
		target, err = os.Readlink(path)
		found.data = []byte(target)
	default:
		var written bool
		if found.data, written = u.content[path]; !written {
			found.data, err = os.ReadFile(path)
		}
	}
	return found, err
}

// lose undoes all that is unsynced, but for the latest change if keepLatest.
func (u *unsynced) lose(keepLatest bool) error {
	for path, synced := range u.content {
		info, err := os.Lstat(path)
		if err == nil {
			err = (&image{mode: info.Mode(), data: synced}).restore(path)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	// A folder sorts before what is in it, so it is there to restore into.
	for _, path := range slices.Sorted(maps.Keys(u.names)) {
		if parent, err := os.Stat(filepath.Dir(path)); err != nil || !parent.IsDir() {
			continue
		}
		if !keepLatest || !slices.Contains(u.latest, path) {
			if err := u.names[path].restore(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *image) restore(path string) error {
	if err := os.RemoveAll(path); err != nil || m == nil {
		return err
	}
	switch {
	case m.mode.IsDir():
		err := os.Mkdir(path, m.mode.Perm())
		for name, child := range m.children {
			err = errors.Join(err, child.restore(filepath.Join(path, name)))
		}
		return err
	case m.mode&fs.ModeSymlink != 0:
		return os.Symlink(string(m.data), path)
	default:
		return os.WriteFile(path, m.data, m.mode.Perm())
	}
}
