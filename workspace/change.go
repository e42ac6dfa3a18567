package workspace

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// A Change is one draft, or what publishing it did.
type Change struct {
	ID     ID         `json:"id"`
	Lang   Lang       `json:"lang,omitempty"`
	Path   Path       `json:"path"`
	From   Path       `json:"from"` // where a moved record was
	Change ChangeKind `json:"change"`
	Status Status     `json:"status"`
	Stage  StageName  `json:"stage"` // the stage that it is waiting at

	Version  Version         `json:"version,omitempty"`
	Fields   []Field         `json:"fields,omitempty"`
	Digest   Digest          `json:"digest,omitempty"`
	Authors  []User          `json:"authors,omitempty"`
	Stages   []StageProgress `json:"stages,omitempty"`
	Comments []Comment       `json:"comments,omitempty"`
	At       *time.Time      `json:"at,omitempty"` // when it is scheduled for
	Locked   bool            `json:"locked,omitempty"`
	Waiting  bool            `json:"waiting,omitempty"` // for the user's approval
}

// StageProgress is how far a draft has come in one stage.
type StageProgress struct {
	Name      StageName `json:"name"`
	Needed    int       `json:"needed"`
	Approvers []User    `json:"approvers"`
}

// A Comment is what a user said with a step of the review.
type Comment = draft.Comment

// Kept is a field whose live value stays, whatever the draft has.
type Kept struct {
	Path  Path   `json:"path"`
	Field Field  `json:"field"`
	Live  string `json:"live"`
	Draft string `json:"draft"`
}

// Swept is a record, or a change to one, that a delete takes with it unseen.
type Swept struct {
	ID     ID     `json:"id"`
	Path   Path   `json:"path"`
	Reason string `json:"reason"`
}

// A Conflict is a field that both sides changed. A nil value is an absent one,
// and the Field "" is the whole file.
type Conflict struct {
	Path      Path    `json:"path"`
	Field     Field   `json:"field"`
	Line      int     `json:"line"`
	Base      *string `json:"base"`
	Live      *string `json:"live"`
	Workspace *string `json:"workspace"`
}

func (b *branch) describe(d *draft.Draft) Change {
	return b.describeAs(d, b.changedFields(d.Base, d.Work))
}

func (b *branch) describeAs(d *draft.Draft, fields []Field) Change {
	review := b.review(d)
	change := Change{
		ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind(), Status: review.Status,
		Version: d.Version, Fields: fields, Digest: d.Digest(), Authors: slices.Clone(d.Authors), Comments: slices.Clone(d.Comments),
		Locked: review.Locked, Waiting: b.op.guard.Awaited(review),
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

// changedFields names the top-level fields in which two versions of a record differ.
func (b *branch) changedFields(before, after draft.Placed) []Field {
	if before.IsZero() || after.IsZero() || before.Hash == after.Hash {
		return nil
	}
	old, now := b.Work.Fields(b.Work.Describe(before.Path, before.File)), b.Work.Fields(b.Work.Describe(after.Path, after.File))
	if old == nil || now == nil {
		return nil
	}
	var fields []Field
	values := make(map[string]*record.Value, len(old.Pairs))
	for _, pair := range old.Pairs {
		values[pair.Key] = pair.Value
	}
	for _, pair := range now.Pairs {
		if !pair.Value.Equal(values[pair.Key]) {
			fields = append(fields, Field(record.Key(pair.Key).String()))
		}
		delete(values, pair.Key)
	}
	for _, pair := range old.Pairs {
		if values[pair.Key] != nil {
			fields = append(fields, Field(record.Key(pair.Key).String()))
		}
	}
	if after.Path.IsMarkdown() && bodyOf(b, before) != bodyOf(b, after) {
		fields = append(fields, record.BodyField)
	}
	return fields
}

func bodyOf(b *branch, file draft.Placed) string {
	parsed, err := record.Parse(file.Path, b.Work.Data(file.File), b.Work.Limits)
	if err != nil {
		return ""
	}
	return parsed.Body
}

// seesStep reports whether the user may know what a step does.
func (b *branch) seesStep(step *merge.Step) bool {
	if step.Draft == nil {
		return !b.guest && b.reads(step.From())
	}
	return b.shows(step.Draft)
}

func (b *branch) kept(plan *merge.Plan) []Kept {
	var kept []Kept
	for _, step := range plan.Steps {
		for _, k := range step.Kept {
			if b.seesStep(step) {
				kept = append(kept, Kept{Path: step.Path(), Field: Field(k.Field.String()), Live: k.Live, Draft: k.Draft})
			}
		}
	}
	return kept
}

func (b *branch) swept(plan *merge.Plan) []Swept {
	var swept []Swept
	for _, step := range plan.Steps {
		switch {
		case !step.Swept():
		case !b.seesStep(step):
			swept = append(swept, Swept{Reason: hiddenRecord})
		case step.Draft != nil:
			swept = append(swept, Swept{step.Key.ID, step.From(), "it was changed on live after it was marked"})
		default:
			swept = append(swept, Swept{step.Key.ID, step.From(), "it goes with " + b.op.name(step.Carrier.Path())})
		}
	}
	return swept
}

func (b *branch) conflicts(plan *merge.Plan) []Conflict {
	var conflicts []Conflict
	for _, step := range plan.Steps {
		for _, c := range step.Conflicts {
			if b.seesStep(step) {
				conflicts = append(conflicts, Conflict{step.Draft.Path(), Field(c.Field), c.Line, textOf(c.Base), textOf(c.Theirs), textOf(c.Ours)})
			}
		}
	}
	return conflicts
}

func textOf(v *record.Value) *string {
	if v == nil {
		return nil
	}
	return new(v.String())
}
