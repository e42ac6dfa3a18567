package workspace

import (
	"context"
	"errors"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// examineCopies compares the caches and the folders with the repository, and
// counts the folders to watch. Writes wait while they are read, but not while
// fresh caches are built.
func (s *Site) examineCopies(ctx context.Context) (caches, folders doctor.Findings, watches int) {
	caches, folders = doctor.Findings{Part: doctor.Caches}, doctor.Findings{Part: doctor.Folders}
	err := func() error {
		if err := s.acquire(ctx); err != nil {
			return err
		}
		release := sync.OnceFunc(s.release)
		defer release()
		if err := s.settle(ctx); err != nil {
			return err
		}
		_, err := s.Operator("").operate(ctx, false, func(op *operation) error {
			folders, watches = op.examineFolders()
			indexed := doctor.Read(s.index.Cache())
			past := doctor.ReadHistory(ctx, s.history, op.batch, op.live)
			release()
			caches = doctor.ExamineCaches(ctx, op.batch, op.live, indexed, past)
			return nil
		})
		return err
	}()
	if err != nil && len(caches.Faults) == 0 {
		caches.Fault("mend any other fault, then run stet doctor again", "cannot examine the caches and folders: %v", err)
	}
	s.renewIndex(ctx)
	return caches, folders, watches
}

func (op *operation) examineFolders() (f doctor.Findings, watches int) {
	f = doctor.Findings{Part: doctor.Folders}
	live := op.auditFolder(&f, content.Live, op.live.Hash)
	for _, path := range live.Edited {
		f.Warnings.Add(problem.New(problem.Conflict, "live/ does not have what is published").At(path).
			Try("the daemon, or a publish of this file, sets yours aside and restores it; to do so now, remove live/ and run: stet status"))
	}
	watches = live.Folders
	open := 0
	names, _ := op.site.states.Names() // examineRepository reports what cannot be read
	for _, name := range names {
		if b, _ := op.load(name); b != nil && b.hasFolder() {
			open, watches = open+1, watches+op.auditFolder(&f, name, repo.Hash{}).Folders
		}
	}
	f.Examined = "live/ and " + doctor.Count(open, "open workspace")
	return f, watches
}

// auditFolder examines one folder, which must be at tree unless that is zero.
func (op *operation) auditFolder(f *doctor.Findings, name Name, tree repo.Hash) (audit folder.Audit) {
	dir := op.site.layout.Folder(name)
	opened, err := op.site.folders.of(name)
	if err == nil {
		audit, err = opened.Audit(op.ctx)
	}
	switch {
	case errors.Is(err, folder.ErrUnknown) && name != content.Live:
		f.Warn("no edit is lost, but a file that you deleted comes back; rebuild it with: stet status -w "+problem.Shell(name),
			"the memory of what Stet wrote to %s is missing or damaged", dir)
	case err != nil:
		f.Fault("check that this user can write there and that the disk has room, then run stet doctor again", "cannot examine %s: %v", dir, err)
		op.site.settled = repo.Hash{}
	case !tree.IsZero() && audit.Tree != tree:
		f.Fault("check that this user can write there and that the disk has room, then run stet doctor again", "%s is behind what is published", dir)
		op.site.settled = repo.Hash{}
	}
	return audit
}

// probeWatcher says how the daemon's watcher fares or, without one, how a new one would.
func (fs *folders) probeWatcher() folder.Health {
	fs.mu.Lock()
	w := fs.watcher
	fs.mu.Unlock()
	if w != nil {
		return w.Health()
	}
	w, err := folder.NewWatcher(nil)
	if err != nil {
		return folder.Health{Mode: "polling", Error: err.Error()}
	}
	defer w.Close()
	return w.Health()
}
