package comments

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/internal/store/draft"
)

// AcceptRequest has the fields of workspace.AcceptSuggestion, which documents them.
type AcceptRequest struct {
	request.Scope
	Record  request.Selector
	Comment discussion.CommentID
}

// Accept merges a suggestion into its draft, as an edit by the user that no stage's lock stops.
func Accept(ctx context.Context, s txn.Session, r AcceptRequest) (report.Edit, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, d, err := openDraft(tx, r.Scope, r.Record)
		if err != nil {
			return report.Edit{}, err
		}
		comments, err := discussion.Read(tx.Batch, d.Discussion)
		if err != nil {
			return report.Edit{}, err
		}
		c, err := openSuggestion(w, d, comments, r.Comment)
		if err != nil {
			return report.Edit{}, err
		}
		e, err := editFor(w, d, *c)
		if err != nil {
			return report.Edit{}, err
		}
		c.Accepted = &discussion.Acceptance{User: tx.Guard.User, Time: tx.Stamp()}
		if e.Step.Accepts, err = comments.Write(tx.Batch); err != nil {
			return report.Edit{}, err
		}
		result, err := save.Edits(w, e)
		if err == nil && e.Draft == nil {
			tx.Note("with the suggestion " + string(d.Path()) + " is as on live, so it has no draft now")
		}
		return result, err
	})
}

// openSuggestion returns the comment with id, if it has a suggestion that is still to be accepted.
func openSuggestion(w *txn.Workspace, d *draft.Draft, comments discussion.Discussion, id discussion.CommentID) (*discussion.Comment, error) {
	c := comments.Find(id)
	list := problem.Stet("comments", "-w", w.Name(), d.Path())
	switch {
	case c == nil:
		return nil, noSuchComment(w, d, id)
	case c.Suggestion == nil:
		return nil, problem.New(problem.Usage, "comment %s suggests no value", id).At(d.Path()).Try("to see which do, run: %s", list)
	case c.Accepted != nil:
		return nil, problem.New(problem.Usage, "%s has accepted suggestion %s already", c.Accepted.User, id).At(d.Path()).
			Try("to see the others, run: %s", list)
	}
	return c, nil
}

// editFor returns the edit that accepts a suggestion. It leaves the draft's comments as they are.
func editFor(w *txn.Workspace, d *draft.Draft, c discussion.Comment) (*edit.Edit, error) {
	to, err := mergeSuggestion(w, d, c)
	if err != nil {
		return nil, err
	}
	return &edit.Edit{From: d, To: to, Step: edit.Step{Accepts: d.Discussion}, Objections: records.RefuseUniqueChanges(w, d, to)}, nil
}

// tryToAccept says of a suggestion what accepting it would come to, and saves nothing.
func tryToAccept(w *txn.Workspace, d *draft.Draft, c discussion.Comment) (acceptable, clashes bool) {
	e, err := editFor(w, d, c)
	if err != nil {
		return false, problem.From(err).Kind() == problem.Conflict
	}
	if w.Tx.Session.ReadOnly() {
		return false, false
	}
	ed := save.Editor(w, w.Tx.Guard.User)
	edits, err := ed.Prepare([]*edit.Edit{e})
	if err == nil {
		_, err = ed.Check(edits)
	}
	return err == nil && len(edit.Problems(edits)) == 0, false
}
