package records

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// SaveRequest has the fields of workspace.Save, which documents them.
type SaveRequest struct {
	request.Scope
	Record       request.Selector
	Content      *[]byte
	Action       status.Action
	At           request.When
	Version      content.Version
	ForceNew     bool
	ForceCurrent bool
	Message      string
	IfMatch      repo.Hash
}

// Save gives a record new content, takes it through a step of the workflow, or both.
func Save(ctx context.Context, s txn.Session, r SaveRequest) (report.Edit, error) {
	// What would be wrong for any record is refused before anything else happens.
	if _, err := r.step(status.Save{From: status.Draft}); err != nil {
		return report.Edit{}, problem.From(err)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		if r.ForceCurrent && r.Version != "" {
			old, err := findPastVersion(tx, r)
			if err != nil {
				return report.Edit{}, err
			}
			if old != nil {
				return amend(old, r)
			}
		}
		w, e, err := contentEdit(tx, r)
		if err != nil {
			return report.Edit{}, err
		}
		if err := addStep(w, e, r); err != nil {
			return report.Edit{}, err
		}
		if w.IsLive() || e.Step.Action == status.Publish {
			return saveAndPublish(w, e, r.Message)
		}
		return save.Edits(w, e)
	})
}

// step returns the request's step of the workflow, for the kind of version that is described.
func (r SaveRequest) step(version status.Save) (edit.Step, error) {
	version.ForceNew = r.ForceNew
	version.ForceCurrent = r.ForceCurrent
	return save.NewStep(r.Action, r.At, r.Message, version)
}

// addStep completes an edit from contentEdit with the request's step.
func addStep(w *txn.Workspace, e *edit.Edit, r SaveRequest) error {
	version := status.Save{
		From:        status.None,
		Translation: w.Live.Policy.Names.Lang(e.Path()) != "",
		Unversioned: !w.Live.Policy.TypeOf(e.Path()).Versioned,
	}
	if e.From != nil {
		version.From = w.Review(e.From).Status
	}
	step, err := r.step(version)
	if err != nil {
		return err
	}
	if w.IsLive() && !version.Unversioned && !r.ForceCurrent {
		return w.Tx.NeedWorkspace()
	}
	step.Parent = e.Step.Parent
	step.ParentStatus = e.Step.ParentStatus
	step.Authors = e.Step.Authors
	step.ForceNew = r.ForceNew || e.Step.ForceNew
	step.Keep = keepsUnchanged(step, e, r)
	e.Step = step
	return nil
}

// keepsUnchanged reports whether a save makes a version even if it has the published bytes.
// Writing those back makes none. A save that has nothing to write asks for one.
func keepsUnchanged(step edit.Step, e *edit.Edit, r SaveRequest) bool {
	writes := r.Content != nil || step.Parent != ""
	if !writes || step.ForceNew {
		return true
	}
	// A draft is published whether or not the save changes it.
	hasDraft := e.From != nil && e.From.Version != ""
	if step.Action == status.Publish {
		return hasDraft
	}
	return step.Action != status.Default
}

func saveAndPublish(w *txn.Workspace, e *edit.Edit, message string) (report.Edit, error) {
	// The action and the message belong to the publish, so the save before it is a default one.
	e.Step.Publish = e.Step.Action == status.Publish
	e.Step.Action = ""
	e.Step.Message = ""
	unsaved := w.UnsavedProblems(func(path content.Path) bool { return path == e.Path() })
	return publish.Edits(w, save.Editor(w, w.Tx.Guard.User), []*edit.Edit{e}, publish.Options{Message: message, Refusals: unsaved})
}

// contentEdit returns the change of content that the request asks for, and the workspace it is made in.
func contentEdit(tx *txn.Tx, r SaveRequest) (*txn.Workspace, *edit.Edit, error) {
	onLive := r.Workspace == ""
	w, d, err := locateRecord(tx, r.Scope, r.Record, onLive, r.IfMatch)
	// NotFound is also what a missing workspace gives.
	workspaceExists := onLive || tx.Opened != nil
	if workspaceExists && problem.From(err).Kind() == problem.NotFound {
		if marked := markedRecord(tx.Opened, r); marked != nil {
			return tx.Opened, &edit.Edit{From: marked}, nil
		}
		return createEdit(tx, r, err)
	}
	if err != nil {
		return nil, nil, err
	}

	e := &edit.Edit{From: d, To: d.Work}
	hasDraft := d.Version != ""
	fromPublished := !hasDraft
	madeFrom := d.Work.File
	if r.Version != "" {
		old, err := versions.PastVersion(w, d, r.Version)
		if err != nil {
			return nil, nil, err
		}
		fromPublished = old.Status == status.Published
		madeFrom = old.File.File
		if fromPublished && !w.IsLive() && !d.Base.IsZero() && d.Base.File != madeFrom {
			// The workspace is behind, and its own copy is not what this save starts from.
			e.Base = &draft.Placed{Path: d.Base.Path, File: madeFrom}
		}
		if old.Name != d.Version {
			e.To.File = old.File.File
			// A draft that stands in the way is archived, not overwritten.
			e.Step = edit.Step{Parent: old.Name, Authors: old.UnreviewedWriters(), ForceNew: hasDraft}
			if old.Past() {
				e.Step.ParentStatus = old.Status
			}
		}
	}
	// To update the published version is to edit live in place.
	if r.ForceCurrent && fromPublished {
		w, d, err = locateRecord(tx, r.Scope, r.Record, true, r.IfMatch)
		if err != nil {
			return nil, nil, err
		}
		e, err = editInPlace(w, d, madeFrom, r.Content)
		return w, e, err
	}
	if r.Content != nil {
		e.To.File = w.AddFile(*r.Content, cmp.Or(e.To.Mode, repo.Regular))
	}
	return w, e, nil
}

// editInPlace returns the edit that gives a live record new content. If that was
// made from a file which live has since changed, the two changes are merged.
func editInPlace(live *txn.Workspace, d *draft.Draft, madeFrom repo.File, data *[]byte) (*edit.Edit, error) {
	e := &edit.Edit{From: d, To: d.Work}
	if data == nil {
		return e, nil
	}
	sides := record.Sides{Base: live.Work.Data(madeFrom), Ours: *data, Theirs: live.Work.Data(d.Work.File)}
	merged := record.Merge(d.Work.Path, sides, live.Work.Limits)
	var conflicts problem.List
	for _, c := range merged.Conflicts {
		conflicts.Add(problem.New(problem.Conflict, "live has changed it since the version that the workspace has").
			At(d.Work.Path).In(c.Field, c.Line).
			Try("make the edit again on live's version, which comes with: %s", problem.Stet("workspace", "update", live.Tx.Opened.Name())))
	}
	e.To.File = live.AddFile(merged.Data, d.Work.Mode)
	return e, conflicts.Err()
}

// markedRecord returns the record's draft if it is marked for deletion and the save asks
// only for an action, which a delete can take too. Otherwise, or if w is nil, it returns nil.
func markedRecord(w *txn.Workspace, r SaveRequest) *draft.Draft {
	if w == nil || r.Content != nil || r.Version != "" || !r.IfMatch.IsZero() {
		return nil
	}
	path, found := lookup.TryFind(w, r.Scope, r.Record)
	if !found {
		return nil
	}
	if d := w.State.From(path); d != nil && d.Kind() == draft.Deleted && w.Shows(d) {
		return d
	}
	return nil
}

// createEdit makes the record that was not found. It returns notFound if the request has no content for one.
func createEdit(tx *txn.Tx, r SaveRequest, notFound error) (*txn.Workspace, *edit.Edit, error) {
	if _, err := r.step(status.Save{From: status.None}); err != nil {
		return nil, nil, err
	}
	if r.Content == nil || r.Version != "" {
		return nil, nil, notFound
	}
	if !r.IfMatch.IsZero() {
		return nil, nil, problem.New(problem.Conflict, "the record %q has gone since you read it", r.Record).Try("save it without If-Match to make it again")
	}
	w, path, err := locateNew(tx, r.Scope, r.Record)
	if err != nil {
		return nil, nil, err
	}
	return w, newFileEdit(w, path, *r.Content), nil
}
