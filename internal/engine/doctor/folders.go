package doctor

import (
	"errors"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// examineFolders compares live/ and the open workspaces with what Stet wrote there,
// and counts the folders in them.
func examineFolders(tx *txn.Tx) (f Findings, watches int) {
	f = Findings{Part: Folders}
	live := auditFolder(tx, &f, content.Live, tx.Live.Hash)
	for _, path := range live.Edited {
		f.Warnings.Add(problem.New(problem.Conflict, "live/ does not have what is published").At(path).
			Try("the daemon, or a publish of this file, sets yours aside and restores it; to do so now, remove live/ and run: %s", problem.Stet("status")))
	}
	watches = live.Folders
	open := 0
	names, _ := tx.Site.States.Names() // examineRepository reports what cannot be read
	for _, name := range names {
		if w, _ := tx.Load(name); w != nil && w.HasFolder() {
			open++
			watches += auditFolder(tx, &f, name, repo.Hash{}).Folders
		}
	}
	f.Examined = "live/ and " + problem.Count(open, "open workspace")
	return f, watches
}

// auditFolder examines one folder, which must be at tree unless that is zero.
func auditFolder(tx *txn.Tx, f *Findings, name content.Workspace, tree repo.Hash) (audit folder.Audit) {
	const checkDisk = "check that this user can write there and that the disk has room, then run stet doctor again"
	dir := tx.Site.Layout.Folder(name)
	opened, err := tx.Site.Folders.Of(name)
	if err == nil {
		audit, err = opened.Audit(tx.Ctx)
	}
	switch {
	case errors.Is(err, folder.ErrUnknown) && name != content.Live:
		f.Warnings.Add(finding("the memory of what Stet wrote to %s is missing or damaged", dir).
			Try("no edit is lost, but a file that you deleted comes back; rebuild it with: %s", problem.Stet("status", "-w", name)))
	case err != nil:
		f.Faults.Add(finding("cannot examine %s: %v", dir, err).
			Try(checkDisk))
		tx.Site.NeedRecovery()
	case !tree.IsZero() && audit.Tree != tree:
		f.Faults.Add(finding("%s is behind what is published", dir).
			Try(checkDisk))
		tx.Site.NeedRecovery()
	}
	return audit
}
