package comments

import (
	"cmp"
	"context"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/internal/store/draft"
)

// AddRequest has the fields of workspace.AddComment, which documents them.
type AddRequest struct {
	request.Scope
	Record  request.Selector
	Message string
	Field   request.Field
	Line    int
	Quote   string
	Suggest *string
	ReplyTo discussion.CommentID
	Expect  content.Digest
}

// AddResult has the fields of workspace.CommentResult, which documents them.
type AddResult struct {
	txn.Report
	Workspace content.Workspace
	Path      content.Path
	Comment   report.Remark
}

// Add puts a comment on a draft.
func Add(ctx context.Context, s txn.Session, r AddRequest) (AddResult, error) {
	asked := discussion.Comment{
		ID: discussion.NewID(), ReplyTo: r.ReplyTo, Text: strings.TrimSpace(r.Message), Suggestion: r.Suggest,
		Anchor: discussion.Anchor{Field: string(r.Field), Line: r.Line, Quote: r.Quote},
	}
	if err := checkRequest(asked); err != nil {
		return AddResult{}, problem.From(err)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (AddResult, error) {
		w, d, err := openDraft(tx, r.Scope, r.Record)
		if err != nil {
			return AddResult{}, err
		}
		if refusal := lookup.Expect(w, r.Expect, []*draft.Draft{d}); refusal != nil && r.Expect != d.Digest() {
			return AddResult{}, refusal
		}
		comments, err := discussion.Read(tx.Batch, d.Discussion)
		if err != nil {
			return AddResult{}, err
		}
		c, err := complete(w, d, comments, asked)
		if err != nil {
			return AddResult{}, err
		}
		// A line has become a quote, so the limits are checked again.
		if err := cmp.Or(c.Check(), comments.Add(c)); err != nil {
			return AddResult{}, err
		}
		if err := store(w, d, comments); err != nil {
			return AddResult{}, err
		}
		queueEvent(w, d, c)
		return AddResult{Workspace: w.Name(), Path: d.Path(), Comment: report.RemarkOf(c)}, nil
	})
}

// checkRequest refuses what is wrong with a comment, whatever the draft.
func checkRequest(c discussion.Comment) error {
	isAnchored := c.Anchor != discussion.Anchor{}
	switch {
	case c.Text == "" && c.Suggestion == nil:
		return problem.New(problem.Usage, "the comment is empty").Try("write what you have to say")
	case c.Line < 0:
		return problem.New(problem.Usage, "there is no line %d", c.Line).Try("count the lines of the field's text from 1")
	case c.ReplyTo != "" && isAnchored:
		return problem.New(problem.Usage, "a reply is about what its thread is about").Try("leave out the field, the line and the quote")
	}
	return c.Check()
}

// openDraft returns the draft that selector names, even one that deletes its record.
func openDraft(tx *txn.Tx, scope request.Scope, selector request.Selector) (*txn.Workspace, *draft.Draft, error) {
	w, err := save.OpenWorkspace(tx, scope.Workspace)
	if err != nil {
		return nil, nil, err
	}
	d, err := findDraft(w, scope, selector)
	if err == nil && d.Version == "" {
		err = problem.New(problem.NotFound, "it has no draft in workspace %s, and comments are on drafts", w.Name()).At(d.Path()).
			Try("to see the drafts, run: %s", problem.Stet("status", "-w", w.Name()))
	}
	return w, d, err
}

// findDraft is lookup.Record, but also finds a record that is marked for deletion.
func findDraft(w *txn.Workspace, scope request.Scope, selector request.Selector) (*draft.Draft, error) {
	d, err := lookup.Record(w, scope, selector)
	if err == nil {
		return d, nil
	}
	if path, found := lookup.TryFind(w, scope, selector); found {
		if marked := w.State.From(path); marked != nil && marked.Work.IsZero() && w.Shows(marked) {
			return marked, nil
		}
	}
	return nil, err
}

// complete gives a new comment its author, its thread and its exact place in the draft.
func complete(w *txn.Workspace, d *draft.Draft, earlier discussion.Discussion, c discussion.Comment) (discussion.Comment, error) {
	c.User = w.Tx.Guard.User
	c.Time = w.Tx.Stamp()
	c.On = d.Work.Hash
	if c.ReplyTo != "" {
		answered := earlier.Find(c.ReplyTo)
		if answered == nil {
			return c, noSuchComment(w, d, c.ReplyTo)
		}
		c.ReplyTo = cmp.Or(answered.ReplyTo, answered.ID)
		if c.Suggestion == nil {
			return c, nil
		}
		c.Anchor = earlier.Find(c.ReplyTo).Anchor
	}
	var err error
	if c.Anchor, err = locate(w, d, c); err != nil || c.Suggestion == nil {
		return c, err
	}
	c.Was, err = checkSuggestion(w, d, c)
	return c, err
}

func noSuchComment(w *txn.Workspace, d *draft.Draft, id discussion.CommentID) error {
	return problem.New(problem.NotFound, "it has no comment %.40q", id).At(d.Path()).
		Try("to see its comments, run: %s", problem.Stet("comments", "-w", w.Name(), d.Path()))
}

// store makes comments the draft's, and changes nothing else about it.
func store(w *txn.Workspace, d *draft.Draft, comments discussion.Discussion) error {
	blob, err := comments.Write(w.Tx.Batch)
	if err != nil {
		return err
	}
	next := d.Clone()
	next.Discussion = blob
	w.SetState(w.State.Replace([]*draft.Draft{d}, []*draft.Draft{next}))
	return w.Store(w.Tx.Guard.User, "Comment on "+string(d.Path()))
}

func queueEvent(w *txn.Workspace, d *draft.Draft, c discussion.Comment) {
	now := w.Review(d).Status
	event := hooks.Event{
		Name: status.Commented, Workspace: w.Name(), Actor: c.User, Action: status.Comment,
		ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind(), Message: c.Text,
		Transition: hooks.Transition{From: now, To: now},
	}
	if c.Suggestion != nil {
		event.Action = status.Suggest
	}
	txn.QueueDraftEvents(w, d, d, event)
}
