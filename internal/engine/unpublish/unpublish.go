// Package unpublish takes records off live and keeps them as drafts: when a user
// asks for it, or when their expiry comes.
package unpublish

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/repo"
)

// Request has the fields of workspace.Unpublish, which documents them.
type Request struct {
	request.Scope
	Record    request.Selector
	Recursive bool
	At        request.When
	Message   string
}

// Result has the fields of workspace.UnpublishResult, which documents them.
type Result struct {
	txn.Report
	Workspace content.Workspace
	Commit    repo.Hash
	At        *time.Time
	Drafted   bool
	Changes   []report.Change
	Conflicts []report.Conflict
}

// Run unpublishes a record or a page, now or at a time.
func Run(ctx context.Context, s txn.Session, r Request) (Result, error) {
	step := edit.Step{Message: r.Message}
	if r.At != "" {
		var err error
		if step, err = save.NewStep(status.Schedule, r.At, r.Message, status.Save{From: status.Draft}); err != nil {
			return Result{}, problem.From(err)
		}
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (Result, error) {
		w, err := save.OpenAsMember(tx, r.Workspace)
		if err != nil {
			return Result{}, err
		}
		named := lookup.OnLive(w, r.Scope, r.Record)
		if named == "" {
			return Result{Workspace: w.Name()}, notLive(w, r)
		}
		paths, err := filesOf(w, named, r)
		if err != nil {
			return Result{}, err
		}
		deletes, err := draftDeletes(tx, tx.Guard.User, paths)
		if err != nil {
			return Result{}, err
		}
		if needsDrafting(w, deletes) {
			result, err := throughDrafts(w, deletes, step)
			if result.Drafted {
				tellOfDrafting(w, named, r.Recursive, step.At)
			}
			return result, err
		}
		return directly(w, deletes, step)
	})
}

// notLive explains why there is nothing to unpublish. That is no error for a record that is unpublished already.
func notLive(w *txn.Workspace, r Request) error {
	path, err := lookup.Find(w, r.Scope, r.Record)
	if err != nil {
		return err
	}
	if path == "" {
		return problem.New(problem.Usage, "the root cannot be unpublished").Try("name a page or a record under it")
	}
	for file := range w.Work.Files(path) {
		if d := w.State.At(file); d != nil && !d.LastLive.IsZero() {
			w.Tx.Note(string(path) + " is unpublished already")
			return nil
		}
	}
	return problem.New(problem.NotFound, "it is not live").At(path).
		Try("to see what the workspace has, run: %s", problem.Stet("status", "-w", w.Name()))
}

// filesOf returns the files of live that named stands for, as it would for a delete.
func filesOf(w *txn.Workspace, named content.Path, r Request) ([]content.Path, error) {
	if err := lookup.NeedOneMeaning(w.Tx.LiveWorkspace(), r.Scope, r.Record, named); err != nil {
		return nil, err
	}
	if file := w.Live.Entry(named); file != nil && file.Page && r.Recursive && named.Dir() != "" {
		named = named.Dir()
	}
	var paths []content.Path
	for path := range w.Live.Files(named) {
		if path != named && path.Dir() != named && !r.Recursive {
			return nil, problem.New(problem.Usage, "the page has subpages").At(named).
				Try("to unpublish them too, run: %s", problem.Stet("unpublish", "-w", w.Name(), "-r", named))
		}
		if !w.Live.Policy.TypeOf(path).Versioned {
			return nil, problem.New(problem.Invalid, "its type is not versioned, so it cannot be kept as a draft").At(path).
				Try("to delete it, run: %s", problem.Stet("rm", path))
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// draftDeletes returns live with author's deletes of these files and their translations, in memory.
// They pass the checks and the before-events of any delete.
func draftDeletes(tx *txn.Tx, author content.User, paths []content.Path) (*merge.Sides, error) {
	live := tx.LiveWorkspace()
	ed := save.Editor(live, author)
	ed.Undoing = true // the deletes are of versioned records, and yet not in a workspace
	var edits []*edit.Edit
	for _, path := range paths {
		edits = append(edits, &edit.Edit{From: live.DraftAt(path)})
	}
	edits, deletes, err := save.Check(live, ed, edits, false)
	if err != nil {
		return nil, err
	}
	for _, d := range deletes.State.Drafts {
		d.Unpublish = &draft.Unpublish{}
	}
	return deletes, edit.Problems(edits).Err()
}

// ownDraft returns the workspace's draft of the record that d deletes. That is
// an empty one if it has only a copy, and nil if it does not have the record.
func ownDraft(w *txn.Workspace, d *draft.Draft) *draft.Draft {
	for _, own := range w.State.Keyed(d.Key()) {
		if !own.Base.IsZero() {
			return own
		}
	}
	if own := w.DraftAt(lookup.PathOf(w, d.Key())); own != nil && !own.Base.IsZero() {
		return own
	}
	return nil
}

// directly unpublishes records that no stage covers, or sets the time for that.
func directly(w *txn.Workspace, deletes *merge.Sides, step edit.Step) (Result, error) {
	takeDown := publish.TakeDown{Deletes: deletes, From: w.Name(), Message: step.Message}
	if !step.At.IsZero() {
		return later(w, takeDown, step.At)
	}
	var locks problem.List
	for _, d := range deletes.State.Drafts {
		if own := ownDraft(w, d); own != nil {
			locks.Add(w.Review(own).NeedUnlocked(w.Name(), own.Path())...)
		}
	}
	if len(locks) > 0 {
		return Result{}, locks
	}
	return resultOf(takeDown.Run(w))
}

func resultOf(published publish.Result, err error) (Result, error) {
	result := Result{Workspace: published.Workspace, Changes: published.Changes, Conflicts: published.Conflicts}
	if err == nil {
		result.Commit = published.Commit
	}
	return result, err
}

// later gives the records an expiry. A missing right refuses it, and what else would refuse it now is a warning.
func later(w *txn.Workspace, takeDown publish.TakeDown, at time.Time) (Result, error) {
	tx := w.Tx
	takeDown.DryRun = true
	_, err := takeDown.Run(w)
	refusals := problem.From(err)
	isFinal := func(p problem.Problem) bool { return p.Kind == problem.Denied || p.Kind == problem.Failed }
	if slices.ContainsFunc(refusals, isFinal) {
		return Result{}, refusals
	}
	for _, p := range refusals {
		p.Message = "as things stand the unpublish will be refused: " + p.Message
		tx.Warn(p)
	}

	var change expiry.Change
	for _, d := range takeDown.Deletes.State.Drafts {
		user := tx.Guard.User
		change.Set = append(change.Set, expiry.Expiry{ID: d.ID, Lang: d.Lang, At: at.UTC(), Author: user, Publisher: user, Workspace: w.Name()})
	}
	// A translation goes with its original, and so stays if the original's expiry is withdrawn.
	change.Set = slices.DeleteFunc(change.Set, func(e expiry.Expiry) bool {
		return e.Lang != "" && len(takeDown.Deletes.State.Keyed(content.Key{ID: e.ID})) > 0
	})
	table, err := txn.Expiries(tx)
	if err != nil {
		return Result{}, err
	}
	if err := txn.StoreExpiries(tx, table.With(change), "Set an expiry"); err != nil {
		return Result{}, err
	}
	result := Result{Workspace: w.Name(), At: &at}
	for _, e := range change.Set {
		path := txn.ExpiringPath(tx.Live, e)
		tx.Events = append(tx.Events, txn.ExpiryEvent(hooks.ExpirySet, e, path))
		report.WarnOfExpiry(tx, e, path)
		result.Changes = append(result.Changes, report.Change{ID: e.ID, Lang: e.Lang, Path: path, Change: draft.Deleted, Status: status.Scheduled, At: &at})
	}
	return result, nil
}
