package diagnose

import (
	"context"
	"errors"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// examineCopies compares the caches and the folders with the repository, and
// counts the folders to watch. Writes wait while they are read, but not while
// fresh caches are built.
func examineCopies(ctx context.Context, s *site.Site) (caches, folders doctor.Findings, watches int) {
	caches, folders = doctor.Findings{Part: doctor.Caches}, doctor.Findings{Part: doctor.Folders}
	err := func() error {
		if err := s.Acquire(ctx); err != nil {
			return err
		}
		release := sync.OnceFunc(s.Release)
		defer release()
		if err := txn.RecoverLastWrite(ctx, s); err != nil {
			return err
		}
		_, err := txn.Begin(ctx, txn.Operator(s, ""), false, func(tx *txn.Tx) error {
			folders, watches = examineFolders(tx)
			indexed := doctor.Read(s.Index.Cache())
			past := doctor.ReadHistory(ctx, s.History, tx.Batch, tx.Live)
			release()
			caches = doctor.ExamineCaches(ctx, tx.Batch, tx.Live, indexed, past)
			return nil
		})
		return err
	}()
	if err != nil && len(caches.Faults) == 0 {
		caches.Fault("mend any other fault, then run stet doctor again", "cannot examine the caches and folders: %v", err)
	}
	txn.RenewIndex(ctx, s)
	return caches, folders, watches
}

func examineFolders(tx *txn.Tx) (f doctor.Findings, watches int) {
	f = doctor.Findings{Part: doctor.Folders}
	live := auditFolder(tx, &f, content.Live, tx.Live.Hash)
	for _, path := range live.Edited {
		f.Warnings.Add(problem.New(problem.Conflict, "live/ does not have what is published").At(path).
			Try("the daemon, or a publish of this file, sets yours aside and restores it; to do so now, remove live/ and run: stet status"))
	}
	watches = live.Folders
	open := 0
	names, _ := tx.Site.States.Names() // examineRepository reports what cannot be read
	for _, name := range names {
		if w, _ := tx.Load(name); w != nil && w.HasFolder() {
			open, watches = open+1, watches+auditFolder(tx, &f, name, repo.Hash{}).Folders
		}
	}
	f.Examined = "live/ and " + doctor.Count(open, "open workspace")
	return f, watches
}

// auditFolder examines one folder, which must be at tree unless that is zero.
func auditFolder(tx *txn.Tx, f *doctor.Findings, name content.Workspace, tree repo.Hash) (audit folder.Audit) {
	dir := tx.Site.Layout.Folder(name)
	opened, err := tx.Site.Folders.Of(name)
	if err == nil {
		audit, err = opened.Audit(tx.Ctx)
	}
	switch {
	case errors.Is(err, folder.ErrUnknown) && name != content.Live:
		f.Warn("no edit is lost, but a file that you deleted comes back; rebuild it with: stet status -w "+problem.Shell(name),
			"the memory of what Stet wrote to %s is missing or damaged", dir)
	case err != nil:
		f.Fault("check that this user can write there and that the disk has room, then run stet doctor again", "cannot examine %s: %v", dir, err)
		tx.Site.NeedRecovery()
	case !tree.IsZero() && audit.Tree != tree:
		f.Fault("check that this user can write there and that the disk has room, then run stet doctor again", "%s is behind what is published", dir)
		tx.Site.NeedRecovery()
	}
	return audit
}
