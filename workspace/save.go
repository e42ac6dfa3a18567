package workspace

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Save is the general save: new content for a record, a step of the workflow, or both.
type Save struct {
	Scope
	Record Selector `json:"record"`
	// Content replaces the file, or makes it. Nil leaves it as it is.
	Content *[]byte `json:"content,omitempty"`
	Action  Action  `json:"action,omitempty"`
	At      When    `json:"at,omitempty"`
	// Version is the version to save from. The default is the one that Show loads.
	Version Version `json:"version,omitempty"`
	// ForceNew archives the current version and saves a new one.
	ForceNew bool `json:"force_new,omitempty"`
	// ForceCurrent updates the version in place, even a published one.
	ForceCurrent bool      `json:"force_current,omitempty"`
	Message      string    `json:"message,omitempty"`
	IfMatch      repo.Hash `json:"if_match,omitzero"`
}

// Run saves the record.
func (r Save) Run(ctx context.Context, s Session) (EditResult, error) {
	// What is wrong for every record is refused before anything else happens.
	if _, err := r.step(status.Draft, false, false); err != nil {
		return EditResult{}, problem.From(err)
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		if result, amends, err := op.amend(r); amends {
			return result, err
		}
		b, e, err := r.edit(op)
		if err != nil {
			return EditResult{}, err
		}
		from := status.None
		if e.From != nil {
			from = b.review(e.From).Status
		}
		_, lang := op.live.Policy.Split(e.Path())
		unversioned := !op.live.Policy.TypeOf(e.Path()).Versioned
		parent, authors, archives := e.Step.Parent, e.Step.Authors, e.Step.ForceNew
		if e.Step, err = r.step(from, lang != "", unversioned); err != nil {
			return EditResult{}, err
		}
		if b.isLive() && !unversioned && !r.ForceCurrent {
			return EditResult{}, op.needWorkspace()
		}
		e.Step.Parent, e.Step.Authors, e.Step.ForceNew = parent, authors, r.ForceNew || archives
		// Writing back what was read makes no version. Saving with nothing to write asks for one.
		e.Step.Keep = r.Content == nil || e.Step.Action != status.Default || e.Step.ForceNew || parent != ""
		if b.isLive() || e.Step.Action == status.Publish {
			e.Step.Action, e.Step.Message = "", ""
			refusals := b.unsavedProblems(func(p Path) bool { return p == e.Path() })
			return b.saveAndPublish(b.editor(op.guard.User), []*edit.Edit{e}, publication{message: r.Message, refusals: refusals})
		}
		return b.save(e)
	})
}

func (r Save) step(from Status, translation, unversioned bool) (edit.Step, error) {
	return newStep(r.Action, r.At, r.Message, status.Save{
		From: from, ForceNew: r.ForceNew, ForceCurrent: r.ForceCurrent, Translation: translation, Unversioned: unversioned,
	})
}

// edit returns the change of content that the request asks for, and the branch it is made on.
func (r Save) edit(op *operation) (*branch, *edit.Edit, error) {
	b, d, err := op.locateRecord(r.Scope, r.Record, r.Workspace == "", r.IfMatch)
	if problem.From(err).Kind() == problem.NotFound && (op.branch != nil || r.Workspace == "") {
		if d := r.marked(op.branch); d != nil {
			return op.branch, &edit.Edit{From: d}, nil
		}
		return r.create(op, err)
	}
	if err != nil {
		return nil, nil, err
	}
	e, published := &edit.Edit{From: d, To: d.Work}, d.Version == ""
	if r.Version != "" {
		old, err := pastVersion(b, d, r.Version)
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
		if b, d, err = op.locateRecord(r.Scope, r.Record, true, r.IfMatch); err != nil {
			return nil, nil, err
		}
		e = &edit.Edit{From: d, To: d.Work}
	}
	if r.Content != nil {
		e.To.File = b.addFile(*r.Content, cmp.Or(e.To.Mode, repo.Regular))
	}
	return b, e, nil
}

// marked returns the record if it is marked for deletion and the save asks only for an action, which a delete can take too.
func (r Save) marked(b *branch) *draft.Draft {
	if b == nil || r.Content != nil || r.Version != "" || !r.IfMatch.IsZero() {
		return nil
	}
	path, err := b.find(r.Scope, r.Record)
	if d := b.State.From(path); err == nil && d != nil && d.Kind() == draft.Deleted && b.shows(d) {
		return d
	}
	return nil
}

func (r Save) create(op *operation, notFound error) (*branch, *edit.Edit, error) {
	if _, err := r.step(status.None, false, false); err != nil {
		return nil, nil, err
	}
	if r.Content == nil || r.Version != "" {
		return nil, nil, notFound
	}
	if !r.IfMatch.IsZero() {
		return nil, nil, problem.New(problem.Conflict, "the record %q has gone since you read it", r.Record).Try("save it without If-Match to make it again")
	}
	b, path, err := op.locateNew(r.Scope, r.Record)
	if err != nil {
		return nil, nil, err
	}
	return b, b.editor(op.guard.User).Pair([]repo.Change{{Path: path, New: b.addFile(*r.Content, repo.Regular)}})[0], nil
}
