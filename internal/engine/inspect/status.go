package inspect

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// StatusRequest has the fields of workspace.GetStatus, which documents them.
type StatusRequest struct {
	request.Scope
}

// StatusResult has the fields of workspace.StatusResult, which documents them.
type StatusResult struct {
	txn.Report
	User       content.User
	Live       repo.Hash
	Build      *report.Build
	Workspace  *report.Summary
	Changes    []report.Change
	Kept       []report.Kept
	Swept      []report.Swept
	Conflicts  []report.Conflict
	Unsaved    []content.Path
	Ignored    int
	Workspaces []report.Summary
	Waiting    []Pending
	Rejected   []Pending
	Ready      []Pending
	Scheduled  []Pending
	Expiring   []report.Expiry
}

// Pending is a draft that waits for the user, or for its time.
type Pending struct {
	Workspace content.Workspace `json:"workspace"`
	report.Change
	// ScheduledBy is who it will be published as.
	ScheduledBy content.User `json:"scheduled_by,omitempty"`
	// Refused says that its time came, and the publish was refused.
	Refused bool `json:"refused,omitempty"`
	// Since is when it was last edited, or taken through a step of its review.
	Since time.Time `json:"since,omitzero"`
}

// Status describes a workspace's drafts or, without a workspace, what waits for the user across the site.
func Status(ctx context.Context, s txn.Session, r StatusRequest) (StatusResult, error) {
	editsInLive := txn.CheckLiveFolder(ctx, s)
	if r.Workspace == "" {
		save.AllFolders(ctx, s)
	}
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (StatusResult, error) {
		tx := w.Tx
		tx.Warn(editsInLive...)
		tx.Warn(track.Warnings(tx)...)
		result := StatusResult{User: tx.Guard.User, Live: tx.Live.Commit}
		var err error
		if result.Expiring, err = report.Expiries(w); err != nil {
			return StatusResult{}, err
		}
		if !w.IsLive() {
			return result, workspaceStatus(w, &result)
		}
		if err := tx.NeedUser(); err != nil {
			return StatusResult{}, err
		}
		result.Build = report.BuildOf(w)
		workspaces, err := tx.Workspaces()
		for _, w := range workspaces {
			addPending(w, &result)
		}
		result.Workspaces = report.Summaries(workspaces)
		return result, err
	})
}

func workspaceStatus(w *txn.Workspace, result *StatusResult) error {
	plan, err := w.Plan()
	if err != nil {
		return err
	}
	noteHiddenDrafts(w)
	for _, d := range w.Shown(w.State.Drafts) {
		change := report.ChangeOf(w, d)
		change.PreviewURL = report.PreviewURL(w, d)
		result.Changes = append(result.Changes, change)
	}
	result.Workspace = new(report.SummaryOf(w))
	result.Kept = report.KeptIn(w, plan)
	result.Swept = report.SweptIn(w, plan)
	result.Conflicts = report.ConflictsIn(w, plan)
	addPending(w, result)
	if w.Guest {
		return nil // the rest is for members
	}
	for _, u := range w.Unsaved {
		if w.Reads(u.Path) {
			result.Unsaved = append(result.Unsaved, u.Path)
		}
	}
	if w.HasFolder() {
		f, err := w.Tx.Site.Folders.Of(w.Name())
		if err != nil {
			return err
		}
		result.Ignored = f.LeftOut()
	}
	// Whatever would block a publish is reported as a warning.
	refusals, warnings := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, w.Tx.HookInput(plan))
	w.Tx.Warn(refusals...)
	w.Tx.Warn(warnings...)
	w.Tx.Warn(report.Losses(w, plan)...)
	w.Tx.Warn(likenessWarnings(w)...)
	w.Tx.Warn(w.UnsavedProblems(txn.Everywhere)...)
	return nil
}

// noteHiddenDrafts tells the user of their own drafts that are not listed, since those keep the workspace from being published.
func noteHiddenDrafts(w *txn.Workspace) {
	if w.Guest {
		return
	}
	for _, d := range lookup.HiddenOwnDrafts(w) {
		discard := problem.Stet("discard", "-w", w.Name(), "/"+d.Path())
		w.Tx.Note("you may no longer read your draft of " + string(d.Path()) + "; to drop it, run: " + discard.String())
	}
}
