package save

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/folder"
)

// ReadIn is txn.Read for a request about one workspace. It saves the workspace's
// folder first, so that the reader sees what is on disk.
func ReadIn[R any, P txn.Reporting[R]](ctx context.Context, s txn.Session, name content.Workspace, do func(*txn.Workspace) (R, error)) (R, error) {
	if name == "" {
		name = s.Preview
	}
	saveReport, unsaved := saveBeforeRead(ctx, s, name)
	return txn.Read[R, P](ctx, s, func(tx *txn.Tx) (R, error) {
		w, err := Open(tx, name)
		if err != nil {
			var none R
			return none, err
		}
		w.Unsaved = unsaved
		tx.Report = saveReport
		return do(w)
	})
}

// saveBeforeRead saves a workspace's folder, and returns the edits that stay unsaved.
// If another write is running, it waits only if the folder has edits that no save has seen.
func saveBeforeRead(ctx context.Context, s txn.Session, name content.Workspace) (txn.Report, []site.Unsaved) {
	state, _ := s.Site.States.Load(name) // the read that follows reports any error
	if state == nil || state.Folder == nil || s.IsVisitor() {
		return txn.Report{}, nil
	}
	if !s.Site.TryAcquire() {
		if unsaved, ok := knownRefusals(ctx, s, name); ok {
			return txn.Report{}, unsaved
		}
		if s.Site.Acquire(ctx) != nil {
			return txn.Report{}, nil
		}
	}
	tx, err := txn.WriteAndRelease(ctx, s, func(tx *txn.Tx) error {
		_, err := Open(tx, name)
		return err
	})
	if tx.Opened == nil {
		return txn.Report{}, nil
	}
	// A failed save does not stop the read.
	tx.Warn(notSaved(problem.From(err))...)
	return tx.Report, tx.Opened.Unsaved
}

// knownRefusals returns the edits that the folder's last save refused. It reports
// false if the folder has changed since, so that it needs saving again.
func knownRefusals(ctx context.Context, s txn.Session, name content.Workspace) ([]site.Unsaved, bool) {
	f, err := s.Site.Folders.Of(name)
	if err != nil {
		return nil, false
	}
	found, err := f.Scan(ctx)
	if err != nil {
		return nil, false
	}
	last := s.Site.Folders.LastRefused(name)
	sameFile := func(a folder.Edit, b site.Unsaved) bool { return a.Path == b.Path && a.File == b.File }
	if !slices.EqualFunc(found, last.Unsaved, sameFile) {
		return nil, false
	}
	isAdminOperator := !s.Remote && s.User == ""
	if last.Reader == s.User || isAdminOperator {
		return last.Unsaved, true
	}
	// The reasons were worded for another reader, and may name what this one cannot read.
	var unsaved []site.Unsaved
	for _, u := range last.Unsaved {
		u.Problems = problem.List{problem.New(u.Problems.Kind(), "not saved").At(u.Path).Try("for the reason, run: %s", problem.Stet("status"))}
		unsaved = append(unsaved, u)
	}
	return unsaved, true
}
