package save

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
)

// trialMergeLimit is the number of drafts up to which an edit is followed by a
// trial merge. In a larger workspace that would slow every save down.
const trialMergeLimit = 200

// Result describes stored edits, and warns of what would keep them from being published.
func Result(w *txn.Workspace, edits []*edit.Edit) (report.Edit, error) {
	result := report.Edit{Workspace: w.Name()}
	for _, e := range edits {
		if e.Draft != nil {
			result.Changes = append(result.Changes, report.ChangeOf(w, e.Draft))
			report.WarnOfSchedule(w, e.Draft)
		}
	}
	if slices.ContainsFunc(edits, dropsDraft) {
		result.Undo = UndoCommand(w)
	}
	// The edits of one request all have the same step.
	if len(edits) > 0 && !edits[0].Step.At.IsZero() {
		dryRunSchedule(w, edits[0].Step.Group)
	}
	if !slices.ContainsFunc(edits, (*edit.Edit).Changes) || len(w.State.Drafts) > trialMergeLimit {
		return result, nil
	}
	err := trialMerge(w, edits, &result)
	return result, err
}

// UndoCommand returns the command that brings back the drafts which the workspace's last stored change dropped.
func UndoCommand(w *txn.Workspace) string { return Undo(w).String() }

// Undo is UndoCommand as a command for a hint.
func Undo(w *txn.Workspace) problem.Command {
	return problem.Stet("restore", "-w", w.Name(), "--from", w.State.Commit.String()[:12])
}

// dropsDraft reports whether a record had a draft that the edit discards, replaces with a delete, or leaves nothing of.
func dropsDraft(e *edit.Edit) bool {
	if e.From == nil || e.From.Version == "" {
		return false
	}
	return e.Drop || e.Deletes() || e.Draft == nil
}

// trialMerge merges the workspace with live, and reports what that finds about the edited records.
func trialMerge(w *txn.Workspace, edits []*edit.Edit, result *report.Edit) error {
	plan, err := w.Plan()
	if err != nil {
		return err
	}
	edited := make(map[content.Path]bool, len(edits))
	for _, e := range edits {
		edited[e.Path()] = true
	}
	deletes := slices.ContainsFunc(edits, (*edit.Edit).Deletes)
	refusals, warnings := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, w.Tx.HookInput(plan))
	for _, p := range warnings {
		// A change in who may read or do what is best heard of before it is published.
		if p.Kind == problem.Denied && edited[p.Path] {
			w.Tx.Warn(p)
		}
	}
	for _, p := range refusals {
		if p.Kind != problem.Invalid {
			continue
		}
		// A delete can break a reference in a record that has no draft.
		brokenByDelete := deletes && w.State.At(p.Path) == nil
		if edited[p.Path] || brokenByDelete {
			w.Tx.Warn(p)
		}
	}
	result.Kept = slices.DeleteFunc(report.KeptIn(w, plan), func(k report.Kept) bool { return !edited[k.Path] })
	result.Conflicts = slices.DeleteFunc(report.ConflictsIn(w, plan), func(c report.Conflict) bool { return !edited[c.Path] })
	return nil
}

// dryRunSchedule warns of what would refuse a schedule if it were due now. When it is due, nobody may be watching.
func dryRunSchedule(w *txn.Workspace, group content.Version) {
	plan, err := merge.Drafts(w.Tx.Batch, w.Sides, lookup.ScheduledWith(w, group))
	if err != nil {
		w.Tx.WarnAndRetryLater("check what was scheduled", err)
		return
	}
	input := w.Tx.HookInput(plan)
	input.Named = true
	refusals, _ := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, input)
	for _, p := range refusals {
		// The save has just checked the rights, with any changes that event handlers made to them.
		if p.Kind != problem.Denied {
			p.Message = "as things stand the publish will be refused: " + p.Message
			w.Tx.Warn(p)
		}
	}
}
