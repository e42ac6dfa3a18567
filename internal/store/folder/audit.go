package folder

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/repo"
)

// An Audit is what reading a whole folder and its manifest found.
type Audit struct {
	Tree    repo.Hash // the last that the folder followed
	Edited  []content.Path
	Folders int // that hold tracked files, the top one included
}

// Audit reads the whole manifest and compares every file with it, whatever events
// have said. It returns ErrUnknown for a damaged manifest, which the next use replaces.
func (f *Folder) Audit(ctx context.Context) (Audit, error) {
	if err := f.lock(); err != nil {
		return Audit{}, err
	}
	defer f.mu.Unlock()
	folders := pathSet{"": true}
	err := f.work.manifest.Each("", func(p content.Path, _ manifest.Entry) {
		for p = p.Dir(); !folders[p]; p = p.Dir() {
			folders[p] = true
		}
	})
	if err != nil {
		return Audit{}, err
	}
	f.watch.Load().includeInNextScan([]content.Path{""}) // the whole folder
	edits, err := f.scan(ctx, false)
	return Audit{Tree: f.work.manifest.State().Tree, Edited: pathsOf(edits), Folders: len(folders)}, err
}
