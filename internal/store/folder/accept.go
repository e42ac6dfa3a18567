package folder

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/internal/store/folder/osdir"
	"github.com/stet-content/stet/repo"
)

// Accept records that the edits were saved: each one's File is now its base.
// The next Follow makes those paths match its tree, unless they have been
// edited again. An edit with a Refusal is passed over.
func (f *Folder) Accept(edits []Edit) error {
	if err := f.lock(); err != nil {
		return err
	}
	defer f.mu.Unlock()
	var changes []manifest.Change
	for _, e := range edits {
		if e.Refusal == nil {
			changes = append(changes, manifest.Change{Path: e.Path, Entry: manifest.Entry{Base: e.File}, Lag: manifest.Behind})
		}
	}
	if len(changes) == 0 {
		return nil
	}
	top, err := f.open()
	if top == nil {
		return err
	}
	defer top.Release()
	if f.work.manifest.State().Recheck {
		// The folder may have been replaced since the scan. A file that the new
		// one lacks must not gain a base, or it would read as deleted.
		changes = stillOnDisk(top, changes)
	}
	// Editors seldom sync. Were a power cut to bring back the old file or an
	// empty one, that would read as an edit which undoes this one.
	if err := syncFiles(top, changes); err != nil {
		return err
	}
	defer f.watch.Load().editsResolved(edits)
	return f.work.manifest.Commit(f.work.manifest.State(), changes)
}

// stillOnDisk drops the changes that would give a base to a missing file.
func stillOnDisk(top *osdir.Dir, changes []manifest.Change) []manifest.Change {
	dirs := newDirCache(top)
	defer dirs.close()
	return slices.DeleteFunc(changes, func(change manifest.Change) bool {
		dirs.trim()
		return !change.Entry.Base.IsZero() && !dirs.hasFile(change.Path)
	})
}

// syncFiles makes the changed files, and the names that lead to them, durable.
func syncFiles(top *osdir.Dir, changes []manifest.Change) error {
	if osdir.CanSyncAll && len(changes) > syncAllFrom {
		return top.SyncAll()
	}
	dirs := newDirCache(top)
	defer dirs.close()
	for batch := range slices.Chunk(changes, batchSize) {
		err := inParallel(batch, syncWorkers, func(change manifest.Change) error {
			dirs.markChanged(change.Path)
			return syncFile(dirs, change.Path, change.Entry.Base)
		})
		if err := errors.Join(err, dirs.sync()); err != nil {
			return err
		}
		dirs.close()
	}
	return nil
}

// syncFile makes the file at p durable, if it is still there and can be opened.
func syncFile(dirs *dirCache, p content.Path, f repo.File) error {
	d, err := dirs.find(p.Dir())
	if f.IsZero() || err != nil {
		return nil //nolint:nilerr // there is no file to sync
	}
	if info, err := d.Lstat(p.Name()); err != nil || !info.Mode().IsRegular() {
		return nil //nolint:nilerr // likewise
	}
	flag := os.O_RDONLY | osdir.NoWait
	if runtime.GOOS == "windows" {
		flag = os.O_RDWR // Windows flushes only a file that is open for writing
	}
	file, err := d.OpenFile(p.Name(), flag, 0)
	if osdir.IsAbsent(err) || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	if err != nil {
		return err
	}
	return errors.Join(d.Perform(disk.OpSync, p.Name(), file.Sync), file.Close())
}
