package report

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// A Change is one draft, or what publishing it did.
type Change struct {
	ID     content.ID        `json:"id"`
	Lang   content.Lang      `json:"lang,omitempty"`
	Path   content.Path      `json:"path"`
	From   content.Path      `json:"from"` // where a moved record was
	Change draft.Kind        `json:"change"`
	Status status.Status     `json:"status"`
	Stage  content.StageName `json:"stage"` // the stage that it is waiting at

	Version  content.Version `json:"version,omitempty"`
	Fields   []request.Field `json:"fields,omitempty"`
	Digest   content.Digest  `json:"digest,omitempty"`
	Authors  []content.User  `json:"authors,omitempty"`
	Stages   []StageProgress `json:"stages,omitempty"`
	Comments []draft.Comment `json:"comments,omitempty"`
	At       *time.Time      `json:"at,omitempty"` // when it is scheduled for
	Locked   bool            `json:"locked,omitempty"`
	Waiting  bool            `json:"waiting,omitempty"` // for the user's approval
}

// StageProgress is how far a draft has come in one stage.
type StageProgress struct {
	Name      content.StageName `json:"name"`
	Needed    int               `json:"needed"`
	Approvers []content.User    `json:"approvers"`
}

// Kept is a field whose live value stays, whatever the draft has.
type Kept struct {
	Path  content.Path  `json:"path"`
	Field request.Field `json:"field"`
	Live  string        `json:"live"`
	Draft string        `json:"draft"`
}

// Swept is a record, or a change to one, that a delete takes with it unseen.
type Swept struct {
	ID     content.ID   `json:"id"`
	Path   content.Path `json:"path"`
	Reason string       `json:"reason"`
}

// A Conflict is a field that both sides changed. A nil value is an absent one,
// and the Field "" is the whole file.
type Conflict struct {
	Path      content.Path  `json:"path"`
	Field     request.Field `json:"field"`
	Line      int           `json:"line"`
	Base      *string       `json:"base"`
	Live      *string       `json:"live"`
	Workspace *string       `json:"workspace"`
}

func ChangeOf(w *txn.Workspace, d *draft.Draft) Change {
	return ChangeWith(w, d, ChangedFields(w, d.Base, d.Work))
}

func ChangeWith(w *txn.Workspace, d *draft.Draft, fields []request.Field) Change {
	review := w.Review(d)
	change := Change{
		ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind(), Status: review.Status,
		Version: d.Version, Fields: fields, Digest: d.Digest(), Authors: slices.Clone(d.Authors), Comments: slices.Clone(d.Comments),
		Locked: review.Locked, Waiting: w.Tx.Guard.Awaited(review),
	}
	if change.Change == draft.Moved {
		change.From = d.Base.Path
	}
	if review.Current != nil && review.Status == status.InReview {
		change.Stage = review.Current.Name
	}
	for _, stage := range review.Stages {
		change.Stages = append(change.Stages, StageProgress{Name: stage.Name, Needed: stage.Approvals, Approvers: stage.Approvers})
	}
	if d.Schedule != nil {
		change.At = new(d.Schedule.At)
	}
	return change
}

// ChangedFields names the top-level fields in which two versions of a record differ.
func ChangedFields(w *txn.Workspace, before, after draft.Placed) []request.Field {
	if before.IsZero() || after.IsZero() || before.Hash == after.Hash {
		return nil
	}
	old, now := w.Work.Fields(w.Work.Describe(before.Path, before.File)), w.Work.Fields(w.Work.Describe(after.Path, after.File))
	if old == nil || now == nil {
		return nil
	}
	var fields []request.Field
	values := make(map[string]*record.Value, len(old.Pairs))
	for _, pair := range old.Pairs {
		values[pair.Key] = pair.Value
	}
	for _, pair := range now.Pairs {
		if !pair.Value.Equal(values[pair.Key]) {
			fields = append(fields, request.Field(record.Key(pair.Key).String()))
		}
		delete(values, pair.Key)
	}
	for _, pair := range old.Pairs {
		if values[pair.Key] != nil {
			fields = append(fields, request.Field(record.Key(pair.Key).String()))
		}
	}
	if after.Path.IsMarkdown() && bodyOf(w, before) != bodyOf(w, after) {
		fields = append(fields, record.BodyField)
	}
	return fields
}

func bodyOf(w *txn.Workspace, file draft.Placed) string {
	parsed, err := record.Parse(file.Path, w.Work.Data(file.File), w.Work.Limits)
	if err != nil {
		return ""
	}
	return parsed.Body
}

// SeesStep reports whether the user may know what a step does.
func SeesStep(w *txn.Workspace, step *merge.Step) bool {
	if step.Draft == nil {
		return !w.Guest && w.Reads(step.From())
	}
	return w.Shows(step.Draft)
}

func KeptIn(w *txn.Workspace, plan *merge.Plan) []Kept {
	var kept []Kept
	for _, step := range plan.Steps {
		for _, k := range step.Kept {
			if SeesStep(w, step) {
				kept = append(kept, Kept{Path: step.Path(), Field: request.Field(k.Field.String()), Live: k.Live, Draft: k.Draft})
			}
		}
	}
	return kept
}

func SweptIn(w *txn.Workspace, plan *merge.Plan) []Swept {
	var swept []Swept
	for _, step := range plan.Steps {
		switch {
		case !step.Swept():
		case !SeesStep(w, step):
			swept = append(swept, Swept{Reason: txn.HiddenRecord})
		case step.Draft != nil:
			swept = append(swept, Swept{step.Key.ID, step.From(), "it was changed on live after it was marked"})
		default:
			swept = append(swept, Swept{step.Key.ID, step.From(), "it goes with " + w.Tx.NameOf(step.Carrier.Path())})
		}
	}
	return swept
}

func ConflictsIn(w *txn.Workspace, plan *merge.Plan) []Conflict {
	var conflicts []Conflict
	for _, step := range plan.Steps {
		for _, c := range step.Conflicts {
			if SeesStep(w, step) {
				conflicts = append(conflicts, Conflict{step.Draft.Path(), request.Field(c.Field), c.Line, TextOf(c.Base), TextOf(c.Theirs), TextOf(c.Ours)})
			}
		}
	}
	return conflicts
}

func TextOf(v *record.Value) *string {
	if v == nil {
		return nil
	}
	return new(v.String())
}
