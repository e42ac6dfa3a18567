package workspace

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Diff compares drafts with their bases, field by field.
type Diff struct {
	Scope
	// Records chooses some of the drafts. None means every one.
	Records []Selector `json:"records,omitempty"`
	// From and To compare two versions instead.
	From Version `json:"from,omitempty"`
	To   Version `json:"to,omitempty"`
}

// A DiffResult is the differences, and a digest of exactly those.
type DiffResult struct {
	Report
	Digest    Digest       `json:"digest"`
	Changes   []ChangeDiff `json:"changes"`
	Kept      []Kept       `json:"kept"`
	Conflicts []Conflict   `json:"conflicts"`
}

// A ChangeDiff is a change with its edits.
type ChangeDiff struct {
	Change
	Binary bool        `json:"binary"`
	Old    repo.File   `json:"old,omitzero"`
	New    repo.File   `json:"new,omitzero"`
	Edits  []FieldEdit `json:"edits"`
}

// A FieldEdit is one field's old and new value: a scalar's text, or flow YAML.
// A nil value is an absent one. The Field "$body" is a Markdown body, and ""
// is the file's text, for changes that are in no field.
type FieldEdit struct {
	Field Field   `json:"field"`
	Line  int     `json:"line"`
	Old   *string `json:"old"`
	New   *string `json:"new"`
}

// Run compares.
func (r Diff) Run(ctx context.Context, s Session) (DiffResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (DiffResult, error) {
		if r.From != "" || r.To != "" {
			return diffVersions(b, r)
		}
		if b.isLive() {
			return DiffResult{}, b.op.needWorkspace()
		}
		chosen, err := b.choose(r.Scope, r.Records)
		if err != nil {
			return DiffResult{}, err
		}
		plan, err := b.plan()
		if err != nil {
			return DiffResult{}, err
		}
		drafts := b.shown(chosen.drafts)
		result, paths := DiffResult{Digest: draft.DigestOf(drafts)}, map[Path]bool{}
		for _, d := range drafts {
			result.Changes = append(result.Changes, compareFiles(b, b.describe(d), d.Base, d.Work))
			paths[d.Path()], paths[plan.Step(d).Path()] = true, true
		}
		result.Kept = slices.DeleteFunc(b.kept(plan), func(k Kept) bool { return !paths[k.Path] })
		result.Conflicts = slices.DeleteFunc(b.conflicts(plan), func(c Conflict) bool { return !paths[c.Path] })
		if hidden := len(chosen.drafts) - len(drafts); hidden > 0 {
			b.op.note("not shown: " + strconv.Itoa(hidden) + " more, which you may not read")
		}
		b.op.warn(b.unsavedProblems(chosen.covers)...)
		return result, nil
	})
}

// compareFiles gives a change the edits that lead from one file to another.
func compareFiles(b *branch, change Change, before, after draft.Placed) ChangeDiff {
	diff := ChangeDiff{Change: change, Old: before.File, New: after.File}
	if before.Hash == after.Hash {
		return diff
	}
	if max(b.Work.Size(before.File), b.Work.Size(after.File)) > b.Work.Limits.Record {
		diff.Binary = true
		return diff
	}
	old, now := b.Work.Data(before.File), b.Work.Data(after.File)
	for _, c := range record.Diff(change.Path, old, now, b.Work.Limits) {
		edit := FieldEdit{Field: Field(c.Field), Line: c.Line, Old: textOf(c.Old), New: textOf(c.New)}
		if edit.Old != nil && edit.New != nil && *edit.Old == *edit.New {
			// Only the type changed, as from 1 to "1".
			edit.Old, edit.New = typedText(c.Old), typedText(c.New)
		}
		diff.Edits = append(diff.Edits, edit)
	}
	diff.Binary = len(diff.Edits) == 0 && !bytes.Equal(old, now) && !record.IsRecord(change.Path, now)
	return diff
}

func typedText(v *record.Value) *string {
	if v.Kind == record.String {
		return new(strconv.Quote(v.Text))
	}
	return textOf(v)
}
