package versions

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// DiffRequest has the fields of workspace.Diff, which documents them.
type DiffRequest struct {
	request.Scope
	Records []request.Selector
	From    content.Version
	To      content.Version
}

// DiffResult has the fields of workspace.DiffResult, which documents them.
type DiffResult struct {
	txn.Report
	Digest    content.Digest
	Changes   []ChangeDiff
	Kept      []report.Kept
	Conflicts []report.Conflict
}

// A ChangeDiff is a change with its edits.
type ChangeDiff struct {
	report.Change
	Binary bool        `json:"binary"`
	Old    repo.File   `json:"old,omitzero"`
	New    repo.File   `json:"new,omitzero"`
	Edits  []FieldEdit `json:"edits"`
	// SinceReview is set for a user who has approved or rejected the draft before.
	SinceReview *SinceReview `json:"since_review,omitempty"`
}

// A FieldEdit is one field's old and new value: a scalar's text, or flow YAML.
// A nil value is an absent one. The Field "$body" is a Markdown body, and ""
// is the file's text, for changes that are in no field.
type FieldEdit struct {
	Field request.Field `json:"field"`
	Line  int           `json:"line"`
	Old   *string       `json:"old"`
	New   *string       `json:"new"`
}

// Diff compares drafts with their bases, or two versions of one record.
func Diff(ctx context.Context, s txn.Session, r DiffRequest) (DiffResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (DiffResult, error) {
		if r.From != "" || r.To != "" {
			return diffVersions(w, r)
		}
		if w.IsLive() {
			return DiffResult{}, w.Tx.NeedWorkspace()
		}
		return diffDrafts(w, r)
	})
}

func diffDrafts(w *txn.Workspace, r DiffRequest) (DiffResult, error) {
	chosen, err := lookup.Choose(w, r.Scope, r.Records)
	if err != nil {
		return DiffResult{}, err
	}
	plan, err := w.Plan()
	if err != nil {
		return DiffResult{}, err
	}
	drafts := w.Shown(chosen.Drafts)
	result := DiffResult{Digest: draft.DigestOf(drafts)}
	paths := map[content.Path]bool{}
	for _, d := range drafts {
		diff := compareFiles(w, report.ChangeOf(w, d), d.Base, d.Work)
		diff.SinceReview = sinceReview(w, d, diff.Waiting)
		diff.PreviewURL = report.PreviewURL(w, d)
		result.Changes = append(result.Changes, diff)
		paths[d.Path()] = true
		paths[plan.OutcomeOf(d).Path()] = true // live may have moved the record
	}
	result.Kept = slices.DeleteFunc(report.KeptIn(w, plan), func(k report.Kept) bool { return !paths[k.Path] })
	result.Conflicts = slices.DeleteFunc(report.ConflictsIn(w, plan), func(c report.Conflict) bool { return !paths[c.Path] })
	if hidden := len(chosen.Drafts) - len(drafts); hidden > 0 {
		w.Tx.Note("not shown: " + strconv.Itoa(hidden) + " more, which you may not read")
	}
	w.Tx.Warn(w.UnsavedProblems(chosen.Covers)...)
	return result, nil
}

// diffVersions compares two versions. Either defaults to the one that Show
// loads, so --to alone shows what going back to a version would change.
func diffVersions(w *txn.Workspace, r DiffRequest) (DiffResult, error) {
	if len(r.Records) != 1 {
		return DiffResult{}, problem.New(problem.Usage, "--from and --to compare versions of one record").Try("name the record")
	}
	key, from, fromErr := FindVersion(w, r.Scope, r.Records[0], r.From)
	_, to, toErr := FindVersion(w, r.Scope, r.Records[0], r.To)
	if fromErr != nil || toErr != nil {
		return DiffResult{}, append(problem.From(fromErr), problem.From(toErr)...).Sorted()
	}
	between := &draft.Draft{ID: key.ID, Lang: key.Lang, Base: from.Content(), Work: to.Content()}
	result := DiffResult{Digest: draft.DigestOf([]*draft.Draft{between})}
	if between.Empty() {
		return result, nil
	}
	change := report.Change{
		ID: key.ID, Lang: key.Lang, Path: between.Path(), Change: between.Kind(),
		Version: cmp.Or(to.Name, r.To), Fields: report.ChangedFields(w, between.Base, between.Work),
	}
	if change.Change == draft.Moved {
		change.From = between.Base.Path
	}
	result.Changes = []ChangeDiff{compareFiles(w, change, between.Base, between.Work)}
	return result, nil
}

// compareFiles gives a change the edits that lead from one file to another.
func compareFiles(w *txn.Workspace, change report.Change, before, after draft.Placed) ChangeDiff {
	diff := ChangeDiff{Change: change, Old: before.File, New: after.File}
	if before.Hash == after.Hash {
		return diff
	}
	if max(w.Work.Size(before.File), w.Work.Size(after.File)) > w.Work.Limits.Record {
		diff.Binary = true // too large to compare
		return diff
	}
	old, now := w.Work.Data(before.File), w.Work.Data(after.File)
	for _, c := range fieldChanges(w, change.Path, old, now) {
		edit := FieldEdit{Field: request.Field(c.Field), Line: c.Line, Old: report.TextOf(c.Old), New: report.TextOf(c.New)}
		if edit.Old != nil && edit.New != nil && *edit.Old == *edit.New {
			// Only the type changed, as from 1 to "1".
			edit.Old, edit.New = typedText(c.Old), typedText(c.New)
		}
		diff.Edits = append(diff.Edits, edit)
	}
	diff.Binary = len(diff.Edits) == 0 && !bytes.Equal(old, now) && !w.Live.Policy.Names.IsRecord(change.Path, now)
	return diff
}

// fieldChanges compares a record by field. An asset is compared as text, whatever its format.
func fieldChanges(w *txn.Workspace, path content.Path, old, now []byte) []record.FieldChange {
	names := w.Live.Policy.Names
	if names.HasFields(path, old) || names.HasFields(path, now) {
		return record.Diff(path, old, now, w.Work.Limits)
	}
	return record.DiffText(old, now)
}

// typedText is a value's text, with quotes if it is a string.
func typedText(v *record.Value) *string {
	if v.Kind == record.String {
		return new(strconv.Quote(v.Text))
	}
	return report.TextOf(v)
}
