package workspace

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/repo"
)

// An EditResult is what a request did to drafts, or to live in place.
type EditResult struct {
	Report
	Workspace Name     `json:"workspace"`
	Changes   []Change `json:"changes"`
	// Commit is set when live moved.
	Commit    repo.Hash  `json:"commit,omitzero"`
	Kept      []Kept     `json:"kept"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
	// Undo is the command that brings back drafts that were dropped.
	Undo string `json:"undo,omitempty"`
}

// editor returns the editor of the workspace for one user.
func (b *branch) editor(user User) *edit.Editor {
	return &edit.Editor{
		Sides: b.Sides, Guard: b.op.guard.As(user), Batch: b.op.batch, Now: b.op.stamp(),
		Name: b.op.name, AdminOnly: b.op.site.schemas.Rules(b.Live.Tree),
	}
}

// save makes all of the edits as the requesting user, or none.
func (b *branch) save(edits ...*edit.Edit) (EditResult, error) {
	return b.saveWith(b.editor(b.op.guard.User), edits)
}

func (b *branch) saveWith(ed *edit.Editor, edits []*edit.Edit) (EditResult, error) {
	if b.isLive() {
		return b.saveAndPublish(ed, edits, publication{})
	}
	edits, next, err := b.judge(ed, edits, false)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil {
		return EditResult{}, err
	}
	if err := b.commit(ed, edits, next); err != nil {
		return EditResult{}, err
	}
	return b.edited(edits)
}

// saveSome makes the edits that are allowed, and returns all with their problems.
func (b *branch) saveSome(ed *edit.Editor, edits []*edit.Edit) ([]*edit.Edit, error) {
	edits, next, err := b.judge(ed, edits, false)
	if err != nil {
		return nil, err
	}
	keepInFolder(next.State, edit.Accepted(edits))
	return edits, b.commit(ed, edit.Accepted(edits), next)
}

// judge takes edits through their before-events and the access check. It
// returns them with their problems, and the workspace as those without any leave it.
func (b *branch) judge(ed *edit.Editor, edits []*edit.Edit, publishing bool) ([]*edit.Edit, *merge.Sides, error) {
	edits, err := ed.Prepare(slices.DeleteFunc(edits, func(e *edit.Edit) bool { return e.Idle() }))
	if err != nil {
		return nil, nil, err
	}
	if edit.Problems(edits).Kind() != problem.Usage {
		announce(b, ed, edit.Accepted(edits), publishing)
	}
	next, err := ed.Check(edits)
	return edits, next, err
}

// commit stores the edits, and queues their after-events.
func (b *branch) commit(ed *edit.Editor, edits []*edit.Edit, next *merge.Sides) error {
	if len(edits) == 0 {
		return nil
	}
	message := describeEdits(edits)
	b.stage(next, ed.Guard.User, message)
	if err := b.store(ed.Guard.User, message); err != nil {
		return err
	}
	b.tell(ed, edits, repo.Hash{})
	return nil
}

// describeEdits returns the subject of the commits that store them.
func describeEdits(edits []*edit.Edit) string {
	verb := edits[0].Verb()
	if slices.ContainsFunc(edits, func(e *edit.Edit) bool { return e.Verb() != verb }) {
		verb = "Save"
	}
	if len(edits) == 1 {
		return verb + " " + string(edits[0].Path())
	}
	return fmt.Sprintf("%s %d records", verb, len(edits))
}

// previewLimit is the number of drafts up to which an edit is followed by a
// trial merge, to warn at once of what would block its publish.
const previewLimit = 200

// edited describes stored edits.
func (b *branch) edited(edits []*edit.Edit) (EditResult, error) {
	result := EditResult{Workspace: b.name()}
	touched, deletes, changes := map[Path]bool{}, false, false
	for _, e := range edits {
		if e.Draft != nil {
			result.Changes = append(result.Changes, b.describe(e.Draft))
			warnOfSchedule(b, e.Draft)
		}
		if e.From != nil && e.From.Version != "" && (e.Drop || e.Deletes()) {
			result.Undo = fmt.Sprintf("stet restore -w %s --from %s", b.name(), b.State.Commit.String()[:12])
		}
		touched[e.Path()], deletes, changes = true, deletes || e.Deletes(), changes || e.Changes()
	}
	if len(edits) > 0 && !edits[0].Step.At.IsZero() {
		rehearse(b, edits[0].Step.Group)
	}
	if !changes || len(b.State.Drafts) > previewLimit {
		return result, nil
	}
	plan, err := b.plan()
	if err != nil {
		return result, err
	}
	refusals, _ := b.op.site.hooks.PreMerge(b.op.ctx, b.op.merge(plan))
	for _, p := range refusals {
		if p.Kind == problem.Invalid && (touched[p.Path] || deletes && b.State.At(p.Path) == nil) {
			b.op.warn(p)
		}
	}
	result.Kept = slices.DeleteFunc(b.kept(plan), func(k Kept) bool { return !touched[k.Path] })
	result.Conflicts = slices.DeleteFunc(b.conflicts(plan), func(c Conflict) bool { return !touched[c.Path] })
	return result, nil
}
