package folder

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// An Audit is what reading a whole folder and its memory found.
type Audit struct {
	Tree    repo.Hash // the last that the folder followed
	Edited  []content.Path
	Folders int // that hold mirrored files, the top one included
}

// Audit reads the whole memory and compares every file with it, whatever events
// have said. It returns ErrUnknown for a damaged memory, which the next use replaces.
func (f *Folder) Audit(ctx context.Context) (Audit, error) {
	if err := f.lock(); err != nil {
		return Audit{}, err
	}
	defer f.mu.Unlock()
	folders := pathSet{"": true}
	err := f.mirror.memory.each("", func(p content.Path, _ entry) {
		for p = p.Dir(); !folders[p]; p = p.Dir() {
			folders[p] = true
		}
	})
	if err != nil {
		return Audit{}, err
	}
	f.watch.Load().revisit([]content.Path{""})
	edits, err := f.scan(ctx, false)
	return Audit{Tree: f.mirror.memory.state.Tree, Edited: pathsOf(edits), Folders: len(folders)}, err
}
