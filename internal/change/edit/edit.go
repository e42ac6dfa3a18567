// Package edit turns changes to a workspace's files and statuses into drafts.
// Commands, folders and pushes all come through it: Pair says which record each
// changed file is, Prepare works out the drafts, and Check says what is refused.
package edit

import (
	"cmp"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// An Edit is one change to one record.
type Edit struct {
	From *draft.Draft // the record as the workspace has it; nil for a new one
	To   draft.Placed // zero marks it for deletion
	// Drop discards the draft instead.
	Drop bool
	// Base, when a conflict is resolved, is the draft's new base.
	Base *draft.Placed
	// LastLive is what live last had of a deleted record whose discarded draft comes back.
	LastLive repo.File
	// Copies is the file that a new record is a copy of, if any.
	Copies draft.Placed
	Step   Step
	// Objections are the caller's own reasons to refuse, to be listed with the rest.
	Objections problem.List
	// Sources are the changed files that the edit accounts for.
	Sources []content.Path

	// Prepare sets the rest, and Check adds to Problems.
	Draft      *draft.Draft // nil if the record is left without one
	Transition status.Transition
	Right      acl.Right // the right that is checked; a handler may change it
	// PublishRight is the same for a publish that follows at once or is scheduled.
	PublishRight acl.Right
	Problems     problem.List
	Warnings     problem.List
	Notes        []string

	rewrites bool         // the author changed the content
	carried  bool         // it goes along with its page or its original
	replaced bool         // it deletes a page's record, and another takes over the page
	group    content.Path // edits that share one stand or fall together
	under    content.Path // the marked folder that it is in
	takes    content.Path // the folder that it moves or deletes whole, with what live has added there
	back     draft.Placed // where a discarded record goes
	review   guard.Review // of From
}

// A Step is what an edit does in the workflow. The zero Step is a default save.
type Step struct {
	Action   status.Action
	Approve  bool
	ForceNew bool
	// Keep makes a version even if it is the same as live's.
	Keep    bool
	At      time.Time
	Group   content.Version // shared by what is scheduled together
	Message string
	Parent  content.Version // the old version that the content comes from
	Authors []content.User  // and who wrote it
}

// Path returns where the record will be, or else where it was.
func (e *Edit) Path() content.Path {
	if e.From == nil {
		return e.To.Path
	}
	return cmp.Or(e.To.Path, e.From.Path())
}

// was returns the file that the workspace has before the edit.
func (e *Edit) was() draft.Placed {
	if e.From == nil {
		return draft.Placed{}
	}
	return e.From.Work
}

// Changes reports whether the edit touches the record, not only its status.
func (e *Edit) Changes() bool { return e.Drop || e.Base != nil || e.To != e.was() }

// Moves reports whether the edit takes the record to another path.
func (e *Edit) Moves() bool {
	if e.From == nil || e.To.IsZero() {
		return false
	}
	if e.Base != nil {
		// To take live's place is no move. To keep one's own against live's is.
		return !e.Base.IsZero() && e.Base.Path != e.To.Path && (e.Base.Path != e.From.Base.Path || e.To.Path != e.From.Path())
	}
	return e.To.Path != e.From.Path()
}

// Deletes reports whether the edit marks the record, or drops one that was never live.
func (e *Edit) Deletes() bool {
	return !e.Drop && e.To.IsZero() && (!e.was().IsZero() || e.Base != nil)
}

// An Editor edits one workspace as one user. A workspace named live stands for
// an edit in place, which is published at once.
type Editor struct {
	*merge.Sides
	Guard guard.Guard
	Batch *repo.Batch
	Now   time.Time
	Name  merge.Namer
	// AdminOnly tests for the policy and its schemas.
	AdminOnly func(content.Path) bool
	// Gone reports whether the user removed a folder itself, not only its files. It may be nil.
	Gone func(folder content.Path) bool
	// Undoing marks a rollback or a revert. It makes new versions straight on live, of any type.
	Undoing bool
}

func (ed *Editor) inPlace() bool { return ed.State.Name == content.Live }

// Apply returns the workspace after the edits.
func (ed *Editor) Apply(edits []*Edit) (*merge.Sides, error) {
	tree, err := ed.tree(edits)
	if err != nil {
		return nil, err
	}
	var old, fresh, archived []*draft.Draft
	for _, e := range edits {
		if old, fresh = append(old, e.From), append(fresh, e.Draft); e.Transition.Archives {
			kept := e.From.Clone()
			kept.Status, kept.Approvals, kept.Schedule = status.Archived, nil, nil
			archived = append(archived, kept)
		}
	}
	state := ed.State.Replace(old, fresh)
	state.Archived = append(state.Archived[:len(state.Archived):len(state.Archived)], archived...)
	return merge.NewSides(ed.Live, ed.Work.Other(tree), state), ed.Live.Err()
}

func (ed *Editor) tree(edits []*Edit) (repo.Hash, error) {
	files := make(map[content.Path]repo.File, len(edits))
	for _, e := range edits {
		if !e.was().IsZero() && e.Changes() {
			files[e.was().Path] = repo.File{}
		}
	}
	for _, e := range edits {
		if to := ed.destination(e); !to.IsZero() && e.Changes() {
			files[to.Path] = to.File
		}
	}
	return ed.Batch.EditTree(ed.Work.Hash, files)
}

// destination returns the file that the workspace has after the edit.
func (ed *Editor) destination(e *Edit) draft.Placed {
	if !e.Drop {
		return e.To
	}
	return e.back
}
