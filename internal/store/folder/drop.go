package folder

import (
	"cmp"
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
)

// Drop gives up the unsaved edits at these paths. Their files are moved to the
// same paths under setAside, and the next Follow restores what the tree has.
func (f *Folder) Drop(edits []Edit, setAside string) error {
	if setAside == "" {
		return errors.New("dropping an edit needs a folder to set it aside in")
	}
	if err := f.lock(); err != nil {
		return err
	}
	defer f.mu.Unlock()
	_, err := f.drop(edits, setAside)
	return err
}

// drop returns where each file went.
func (f *Folder) drop(edits []Edit, setAside string) (map[content.Path]string, error) {
	if len(edits) == 0 {
		return nil, nil
	}
	top, err := f.enter()
	if top == nil {
		return nil, err
	}
	defer top.close()
	defer f.watch.Load().resolved(edits)
	moved := map[content.Path]string{}
	for batch := range slices.Chunk(pathsOf(edits), batchSize) {
		if err := f.mirror.evict(top, batch, &shelf{root: setAside, moved: moved}); err != nil {
			return moved, err
		}
	}
	return moved, nil
}

// evict moves the files at paths to a shelf and forgets them. Intents cover the
// time between, when a crash would make them look deleted by the user.
func (m *mirror) evict(top *dir, paths []content.Path, to *shelf) error {
	next := m.memory.state
	for _, p := range paths {
		if validate(p) == nil {
			next.Intents = append(next.Intents, intent{Path: p})
		}
	}
	if err := m.memory.commit(next, nil); err != nil {
		return err
	}
	dirs := newDirs(top)
	defer dirs.close()
	var failure error
	for _, p := range paths {
		if dirs.hasFile(p) {
			failure = cmp.Or(failure, to.put(p, m.onDisk(p)))
		}
		dirs.touch(p)
	}
	return cmp.Or(m.finishInterrupted(top), failure)
}
