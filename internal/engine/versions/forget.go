package versions

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
)

// ForgetRequest has the fields of workspace.Forget, which documents them.
type ForgetRequest struct {
	request.Scope
	Record  request.Selector
	Version content.Version
}

// ForgetResult has the fields of workspace.ForgetResult, which documents them.
type ForgetResult struct {
	txn.Report
	Path    content.Path
	Version content.Version
}

// Forget takes an old version out of a record's log.
func Forget(ctx context.Context, s txn.Session, r ForgetRequest) (ForgetResult, error) {
	if r.Version == "" {
		return ForgetResult{}, problem.List{problem.New(problem.Usage, "forget needs --version").
			Try("to see its versions, run: %s", problem.Stet("log", r.Record))}
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (ForgetResult, error) {
		h, w, err := OpenHistoryIn(tx, r.Workspace)
		if err != nil {
			return ForgetResult{}, err
		}
		record, err := h.Find(w, r.Scope, r.Record)
		if err != nil {
			return ForgetResult{}, err
		}
		if refusal := tx.Guard.NeedAdmin(record.Path, "forget a version"); refusal != nil {
			return ForgetResult{}, refusal
		}
		return forgetVersion(h, record, r.Version)
	})
}

func forgetVersion(h *HistoryView, record Subject, name content.Version) (ForgetResult, error) {
	v, err := h.Version(record, name)
	switch {
	case err != nil:
		return ForgetResult{}, err
	case v.Status == status.Published:
		return ForgetResult{}, problem.New(problem.Usage, "version %s is the published one, which cannot be forgotten", v.Name).At(record.Path).
			Try("publish another version first")
	case !v.Past():
		return ForgetResult{}, problem.New(problem.Usage, "version %s is still being worked on", v.Name).At(record.Path).
			Try("to drop it, run: %s", problem.Stet("discard", "-w", v.Workspace, v.File.Path))
	case v.Name == h.past.Now(record.thread).Version:
		return ForgetResult{}, problem.New(problem.Usage, "version %s is what the trash holds, which cannot be forgotten", v.Name).At(record.Path).
			Try("restore the record and publish another version first")
	}
	message := fmt.Sprintf("Forget version %s of %s", v.Name, record.Path)
	err = h.UpdateNotes(record.Key, message, func(notes *history.Notes) {
		notes.Forgotten = append(notes.Forgotten, h.Act(v.Name, v.FirstPath()))
	})
	if err != nil {
		return ForgetResult{}, err
	}
	h.Tx.Note("this does not erase its bytes from Git: whoever can clone the repository can still read them")
	return ForgetResult{Path: record.Path, Version: v.Name}, nil
}
