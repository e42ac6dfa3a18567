package folder

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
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
	var outcomes []outcome
	for _, e := range edits {
		if e.Refusal == nil {
			outcomes = append(outcomes, outcome{e.Path, entry{base: e.File}, behind})
		}
	}
	if len(outcomes) == 0 {
		return nil
	}
	top, err := f.enter()
	if top == nil {
		return err
	}
	defer top.close()
	if f.mirror.memory.state.Recheck {
		// The folder may have been replaced since the scan. A file that the new
		// one lacks must not gain a base, or it would read as deleted.
		outcomes = stillOnDisk(top, outcomes)
	}
	// Editors seldom sync. Were a power cut to bring back the old file or an
	// empty one, that would read as an edit which undoes this one.
	if err := syncFiles(top, outcomes); err != nil {
		return err
	}
	defer f.watch.Load().resolved(edits)
	return f.mirror.memory.commit(f.mirror.memory.state, outcomes)
}

func stillOnDisk(top *dir, outcomes []outcome) []outcome {
	dirs := newDirs(top)
	defer dirs.close()
	return slices.DeleteFunc(outcomes, func(o outcome) bool {
		dirs.trim()
		return !o.entry.base.IsZero() && !dirs.hasFile(o.path)
	})
}

func syncFiles(top *dir, outcomes []outcome) error {
	if canSyncAll && len(outcomes) > bulk {
		return top.syncAll()
	}
	dirs := newDirs(top)
	defer dirs.close()
	for batch := range slices.Chunk(outcomes, batchSize) {
		err := inParallel(batch, syncWorkers, func(o outcome) error {
			dirs.touch(o.path)
			return syncFile(dirs, o.path, o.entry.base)
		})
		if err := errors.Join(err, dirs.sync()); err != nil {
			return err
		}
		dirs.close()
	}
	return nil
}

// syncFile makes the file at p durable, if it is still there and can be opened.
func syncFile(dirs *dirs, p content.Path, f repo.File) error {
	d, err := dirs.find(p.Dir())
	if f.IsZero() || err != nil {
		return nil //nolint:nilerr // there is no file to sync
	}
	if info, err := d.Lstat(p.Name()); err != nil || !info.Mode().IsRegular() {
		return nil //nolint:nilerr // likewise
	}
	flag := os.O_RDONLY | noWait
	if runtime.GOOS == "windows" {
		flag = os.O_RDWR
	}
	file, err := d.OpenFile(p.Name(), flag, 0)
	if isAbsent(err) || errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	return errors.Join(d.perform(disk.OpSync, p.Name(), file.Sync), file.Close())
}
