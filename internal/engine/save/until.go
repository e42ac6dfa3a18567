package save

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// ParseUntil reads the time of an expiry.
func ParseUntil(text request.When) (time.Time, error) {
	at, err := when.ParseFor("--until", string(text), time.Now())
	return at.UTC(), err
}

// NeedUntilReviewed refuses to give d a new expiry past the stages that it is under.
func NeedUntilReviewed(w *txn.Workspace, d *draft.Draft, at time.Time) problem.List {
	review := w.Review(d)
	if len(review.Stages) == 0 || d.Work.IsZero() || d.ExpiresAt(at) {
		return nil
	}
	refusal := problem.New(problem.Stage, "stage %s has not approved this expiry", review.Stages[0].Name).At(d.Path())
	submit := problem.Stet("submit", "-w", w.Name(), "--until", at.Format(time.RFC3339Nano), d.Path())
	return problem.List{refusal.Try("to have it reviewed with the change, run: %s", submit)}
}

// needFormat raises the site's format if an older Stet would publish one of the drafts as something else.
func needFormat(tx *txn.Tx, edits []*edit.Edit) error {
	isNewer := func(e *edit.Edit) bool {
		if e.Draft == nil {
			return false
		}
		return e.Draft.Until != nil || e.Draft.Unpublish != nil
	}
	if !slices.ContainsFunc(edits, isNewer) {
		return nil
	}
	return txn.NeedFormat(tx, site.Format2)
}
