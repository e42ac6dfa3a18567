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

// Save saves the record.
func Save(ctx context.Context, s txn.Session, r SaveRequest) (report.Edit, error) {
	// What is wrong for every record is refused before anything else happens.
	if _, err := r.step(status.Draft, false, false); err != nil {
		return report.Edit{}, problem.From(err)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		if result, amends, err := tryAmend(tx, r); amends {
			return result, err
		}
		w, e, err := r.edit(tx)
		if err != nil {
			return report.Edit{}, err
		}
		from := status.None
		if e.From != nil {
			from = w.Review(e.From).Status
		}
		_, lang := tx.Live.Policy.Split(e.Path())
		unversioned := !tx.Live.Policy.TypeOf(e.Path()).Versioned
		parent, authors, archives := e.Step.Parent, e.Step.Authors, e.Step.ForceNew
		if e.Step, err = r.step(from, lang != "", unversioned); err != nil {
			return report.Edit{}, err
		}
		if w.IsLive() && !unversioned && !r.ForceCurrent {
			return report.Edit{}, tx.NeedWorkspace()
		}
		e.Step.Parent, e.Step.Authors, e.Step.ForceNew = parent, authors, r.ForceNew || archives
		// Writing back what was read makes no version. Saving with nothing to write asks for one.
		e.Step.Keep = r.Content == nil || e.Step.Action != status.Default || e.Step.ForceNew || parent != ""
		if w.IsLive() || e.Step.Action == status.Publish {
			e.Step.Action, e.Step.Message = "", ""
			refusals := w.UnsavedProblems(func(p content.Path) bool { return p == e.Path() })
			return publish.Edits(w, save.Editor(w, tx.Guard.User), []*edit.Edit{e}, publish.Options{Message: r.Message, Refusals: refusals})
		}
		return apply(w, e)
	})
}

func (r SaveRequest) step(from status.Status, translation, unversioned bool) (edit.Step, error) {
	return save.NewStep(r.Action, r.At, r.Message, status.Save{
		From: from, ForceNew: r.ForceNew, ForceCurrent: r.ForceCurrent, Translation: translation, Unversioned: unversioned,
	})
}

// edit returns the change of content that the request asks for, and the branch it is made on.
func (r SaveRequest) edit(tx *txn.Tx) (*txn.Workspace, *edit.Edit, error) {
	w, d, err := locateRecord(tx, r.Scope, r.Record, r.Workspace == "", r.IfMatch)
	if problem.From(err).Kind() == problem.NotFound && (tx.Opened != nil || r.Workspace == "") {
		if d := r.marked(tx.Opened); d != nil {
			return tx.Opened, &edit.Edit{From: d}, nil
		}
		return r.create(tx, err)
	}
	if err != nil {
		return nil, nil, err
	}
	e, published := &edit.Edit{From: d, To: d.Work}, d.Version == ""
	if r.Version != "" {
		old, err := versions.PastVersion(w, d, r.Version)
		if err != nil {
			return nil, nil, err
		}
		if published = old.Status == status.Published; old.Name != d.Version {
			// A draft that stands in the way is archived, not overwritten.
			e.To.File, e.Step.Parent, e.Step.ForceNew = old.File.File, old.Name, d.Version != ""
			e.Step.Authors = old.UnreviewedWriters()
		}
	}
	if r.ForceCurrent && published {
		if w, d, err = locateRecord(tx, r.Scope, r.Record, true, r.IfMatch); err != nil {
			return nil, nil, err
		}
		e = &edit.Edit{From: d, To: d.Work}
	}
	if r.Content != nil {
		e.To.File = w.AddFile(*r.Content, cmp.Or(e.To.Mode, repo.Regular))
	}
	return w, e, nil
}

// marked returns the record if it is marked for deletion and the save asks only for an action, which a delete can take too.
func (r SaveRequest) marked(w *txn.Workspace) *draft.Draft {
	if w == nil || r.Content != nil || r.Version != "" || !r.IfMatch.IsZero() {
		return nil
	}
	path, err := lookup.Find(w, r.Scope, r.Record)
	if d := w.State.From(path); err == nil && d != nil && d.Kind() == draft.Deleted && w.Shows(d) {
		return d
	}
	return nil
}

func (r SaveRequest) create(tx *txn.Tx, notFound error) (*txn.Workspace, *edit.Edit, error) {
	if _, err := r.step(status.None, false, false); err != nil {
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
	return w, save.Editor(w, tx.Guard.User).Pair([]repo.Change{{Path: path, New: w.AddFile(*r.Content, repo.Regular)}})[0], nil
}
