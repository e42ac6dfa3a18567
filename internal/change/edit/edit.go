// Package edit turns changes to a workspace's files and statuses into drafts.
//
// Commands, folders and pushes all go through the same three calls of an Editor:
// Pair says which record each changed file is, Prepare works out the new drafts,
// and Check says which edits are refused. Nothing here moves a ref.
package edit

import (
	"cmp"
	"slices"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// An Edit is one change to one record.
type Edit struct {
	// From is the record as the workspace has it, or nil for a new record.
	From *draft.Draft
	// To is the record's file afterwards. Zero marks the record for deletion.
	To draft.Placed
	// Drop discards the record's draft. To is then zero.
	Drop bool
	// Removes marks a Drop that the user asked for as a delete, and not as a discard.
	Removes bool
	// Resolves says that the Drop resolves a clash, along with the edits that this takes.
	Resolves bool
	// Unpublishes marks a delete that keeps the record, with any edit that From has, to be a draft again.
	Unpublishes bool
	// Base is the draft's new base, when the edit resolves a conflict.
	Base *draft.Placed
	// LastLive is the last published file of a deleted record whose discarded draft comes back.
	LastLive repo.File
	// ID is the one that a deleted record had, if the edit brings it back.
	ID content.ID
	// Copies is the file that a new record is a copy of, if any.
	Copies draft.Placed
	Step   Step
	// Objections are the caller's own reasons to refuse, to be listed with the rest.
	Objections problem.List
	// Sources are the changed files that Pair made this edit from. A command's edits have none.
	Sources []content.Path

	// Prepare sets the remaining fields, and Check adds to Problems.

	Draft      *draft.Draft // nil if the record is left without one
	Transition status.Transition
	Right      acl.Right // the right that is checked; an event handler may change it
	// PublishRight is like Right, for a publish that follows at once or is scheduled.
	PublishRight acl.Right
	Problems     problem.List
	Warnings     problem.List
	Notes        []string
	// Cancellation is the warning that the edit cancels its draft's schedule, if it does so unasked.
	Cancellation *problem.Problem

	changesContent bool                // the author changed the file, not only its path
	byLikeness     bool                // Pair took the file for this record only because it resembles it
	carried        bool                // it only goes along with its page or its original
	replacesPage   bool                // it deletes a page's record, and another file becomes that record
	leader         *Edit               // the edit that it goes along with, in another language
	strandsFiles   bool                // it takes a page's record away, and an edit that was to take a file along is refused
	group          content.Path        // edits with the same group are accepted or refused together
	deletedWith    content.Path        // the folder, deleted as a whole, that the record is in
	wholeFolder    content.Path        // the folder that it moves or deletes, including what live has added there
	afterDiscard   draft.Placed        // the file that a discard puts back
	review         guard.Review        // where From stands in its review
	interruption   *draft.Interruption // what the edit takes from From, if that is worth keeping
	resumes        bool                // it puts back the file of an interrupted draft
}

// A Step is what an edit does in the workflow. The zero Step is a default save.
type Step struct {
	Action   status.Action
	Approve  bool
	ForceNew bool
	// Keep makes a version even if it is the same as live's.
	Keep    bool
	At      time.Time
	Until   time.Time       // the expiry that the record is to get, or zero to leave that as it is
	Group   content.Version // shared by the drafts that are scheduled together
	Message string
	Parent  content.Version // the old version that the content comes from
	Authors []content.User  // who wrote that content
	// ParentStatus is Parent's, if that is a past version. Events give it as where the save is from.
	ParentStatus status.Status
	// Publish says that the action publish was asked for, and follows this save at once.
	Publish bool
	// Accepts is set if the edit accepts a suggestion, which no lock stops. It is the draft's discussion afterwards.
	Accepts repo.Hash
	// Dropped is the draft that the edit makes again, if any. Its comments come back with it.
	Dropped *draft.Draft
}

// Path returns where the record will be, or else where it was.
func (e *Edit) Path() content.Path {
	if e.From == nil {
		return e.To.Path
	}
	return cmp.Or(e.To.Path, e.From.Path())
}

// startPath returns where the record was, or else where it will be.
func (e *Edit) startPath() content.Path {
	if e.From == nil {
		return e.To.Path
	}
	return e.From.Path()
}

// before returns the file that the workspace has before the edit, or zero.
func (e *Edit) before() draft.Placed {
	if e.From == nil {
		return draft.Placed{}
	}
	return e.From.Work
}

// after returns the file that the workspace has after the edit, or zero.
func (e *Edit) after() draft.Placed {
	if e.Drop {
		return e.afterDiscard
	}
	return e.To
}

// Changes reports whether the edit touches the record, not only its status.
func (e *Edit) Changes() bool { return e.Drop || e.Base != nil || e.To != e.before() }

// Moves reports whether the edit takes the record to another path.
func (e *Edit) Moves() bool {
	if e.From == nil || e.To.IsZero() {
		return false
	}
	pathChanges := e.To.Path != e.From.Path()
	if e.Base == nil {
		return pathChanges
	}
	// A resolution that accepts live's path is no move. One that overrules live's move is.
	if e.Base.IsZero() || e.Base.Path == e.To.Path {
		return false
	}
	liveMovedIt := e.Base.Path != e.From.Base.Path
	return liveMovedIt || pathChanges
}

// Deletes reports whether the edit marks the record for deletion, or removes one that was never live.
func (e *Edit) Deletes() bool {
	if e.Drop || !e.To.IsZero() {
		return false
	}
	return !e.before().IsZero() || e.Base != nil
}

// clearsBase reports whether a resolution makes the record new again, because live has deleted it.
func (e *Edit) clearsBase() bool { return e.Base != nil && e.Base.IsZero() }

// Accepted returns the edits that have no problems.
func Accepted(edits []*Edit) []*Edit {
	return slices.DeleteFunc(slices.Clone(edits), func(e *Edit) bool { return len(e.Problems) > 0 })
}

// Problems lists the problems of all the edits.
func Problems(edits []*Edit) problem.List {
	var list problem.List
	for _, e := range edits {
		list.Add(e.Problems...)
	}
	return list
}
