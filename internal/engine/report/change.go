package report

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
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

	// ByLikeness marks a move that Stet has guessed, as the new file resembles the deleted one.
	ByLikeness bool `json:"by_likeness,omitempty"`

	Version  content.Version `json:"version,omitempty"`
	Fields   []request.Field `json:"fields,omitempty"`
	Digest   content.Digest  `json:"digest,omitempty"`
	Authors  []content.User  `json:"authors,omitempty"`
	Stages   []StageProgress `json:"stages,omitempty"`
	Comments []draft.Comment `json:"comments,omitempty"`
	At       *time.Time      `json:"at,omitempty"`    // when it is scheduled for
	Until    *time.Time      `json:"until,omitempty"` // when it is to expire, once it is live
	// Unpublish marks a delete that keeps its record in the workspace, as a draft.
	Unpublish bool `json:"unpublish,omitempty"`
	Locked    bool `json:"locked,omitempty"`
	Waiting   bool `json:"waiting,omitempty"` // for the user's approval

	// Trail is every step of its review, and Comments only those that came with a comment.
	Trail []TrailStep `json:"trail,omitempty"`
	// Discussion has the comments that decide nothing, oldest first.
	Discussion []Remark `json:"discussion,omitempty"`

	// PreviewURL is the record's address in the workspace's preview, for a user who may read everything.
	PreviewURL string `json:"preview_url,omitempty"`
}

// StageProgress is how far a draft has come in one stage.
type StageProgress struct {
	Name      content.StageName `json:"name"`
	Needed    int               `json:"needed"`
	Approvers []content.User    `json:"approvers"`
}

// ChangeOf describes a draft. The caller has checked that the user may see it.
func ChangeOf(w *txn.Workspace, d *draft.Draft) Change {
	return ChangeWith(w, d, ChangedFields(w, d.Base, d.Work))
}

// ChangeWith is ChangeOf with the changed fields given, which spares parsing the record.
func ChangeWith(w *txn.Workspace, d *draft.Draft, fields []request.Field) Change {
	review := w.Review(d)
	change := Change{
		ID:      d.ID,
		Lang:    d.Lang,
		Path:    d.Path(),
		Change:  d.Kind(),
		Status:  review.Status,
		Version: d.Version,
		Fields:  fields,
		Digest:  d.Digest(),
		Locked:  review.Locked,
		Waiting: w.Tx.Guard.MayApproveNow(review),
		// Drafts are shared between requests, and the caller may change its result.
		Authors: slices.Clone(d.Authors),
	}
	change.Trail, change.Comments = Trail(w.Tx, d.Trail, d.Comments)
	change.Discussion = Discussion(w.Tx, d.Discussion)
	if change.Change == draft.Moved {
		change.From = d.Base.Path
		change.ByLikeness = d.ByLikeness
	}
	if review.Current != nil && review.Status == status.InReview {
		change.Stage = review.Current.Name
	}
	for _, stage := range review.Stages {
		change.Stages = append(change.Stages, StageProgress{Name: stage.Name, Needed: stage.Approvals, Approvers: stage.Approvers})
	}
	if d.Until != nil {
		change.Until = new(d.Until.At)
	}
	change.Unpublish = d.Unpublish != nil
	if d.Schedule != nil {
		change.At = new(d.Schedule.At)
	}
	return change
}

// ChangedFields names the top-level fields in which two versions of a record
// differ: those of the new one in its order, then those removed, then the body.
func ChangedFields(w *txn.Workspace, before, after draft.Placed) []request.Field {
	if before.IsZero() || after.IsZero() || before.Hash == after.Hash {
		return nil
	}
	oldRoot := w.Work.Fields(w.Work.Describe(before.Path, before.File))
	newRoot := w.Work.Fields(w.Work.Describe(after.Path, after.File))
	if oldRoot == nil || newRoot == nil {
		return nil // an asset, or a record that does not parse
	}

	var fields []request.Field
	unmatched := make(map[string]*record.Value, len(oldRoot.Pairs))
	for _, pair := range oldRoot.Pairs {
		unmatched[pair.Key] = pair.Value
	}
	for _, pair := range newRoot.Pairs {
		if !pair.Value.Equal(unmatched[pair.Key]) {
			fields = append(fields, request.Field(record.Key(pair.Key).String()))
		}
		delete(unmatched, pair.Key)
	}
	for _, pair := range oldRoot.Pairs {
		if unmatched[pair.Key] != nil {
			fields = append(fields, request.Field(record.Key(pair.Key).String()))
		}
	}
	if w.Live.Policy.Names.HasBody(after.Path) && bodyOf(w, before) != bodyOf(w, after) {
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
