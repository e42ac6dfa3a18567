package txn

import (
	"slices"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/store/draft"
)

// QueueDraftEvents queues the after-events of a step in a draft's review, and notes for
// the journal whom they concern. before is nil for a new draft, and is after itself if
// the step leaves the review where it was.
func QueueDraftEvents(w *Workspace, before, after *draft.Draft, events ...hooks.Event) {
	tx := w.Tx
	review := describeReview(w, before, after)
	if tx.reviews == nil {
		tx.reviews = journal.Reviews{}
	}
	for _, event := range events {
		tx.reviews[event] = review
	}
	tx.Events = append(tx.Events, events...)
}

func describeReview(w *Workspace, before, after *draft.Draft) *journal.ReviewState {
	review := &journal.ReviewState{Authors: slices.Concat(after.Authors, after.Submitters)}
	slices.Sort(review.Authors)
	review.Authors = slices.Compact(review.Authors)

	oldStage, oldReviewers := awaited(w, before)
	review.Stage, review.Reviewers = awaited(w, after)
	if review.Stage == "" {
		review.Stage, review.Reviewers = oldStage, oldReviewers
		return review
	}
	for _, user := range review.Reviewers {
		if review.Stage != oldStage || !slices.Contains(oldReviewers, user) {
			review.Asked = append(review.Asked, user)
		}
	}
	return review
}

// awaited returns the stage at which a draft waits, if any, and who can approve it there.
func awaited(w *Workspace, d *draft.Draft) (content.StageName, []content.User) {
	if d == nil || len(d.Submitters) == 0 {
		return "", nil
	}
	review := w.Review(d)
	if review.Current == nil || !review.TakesApprovals() {
		return "", nil
	}
	var reviewers []content.User
	for _, name := range w.Live.Policy.UserNames() {
		user := w.Tx.Guard.As(name)
		if !user.IsCurrentReviewer(review) || !user.MayApproveNow(review) {
			continue
		}
		if user.IsNamedReviewer(review) || user.NeedMembership(w.Name()) == nil {
			reviewers = append(reviewers, name)
		}
	}
	return review.Current.Name, reviewers
}
