package report

import (
	"slices"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A TrailStep is one step that a version took on its way to live.
type TrailStep struct {
	User content.User `json:"user"`
	// Time is missing from an approval that an older Stet recorded without it.
	Time time.Time `json:"time,omitzero"`
	// Action is an action of a save, or approve, edit, accept (a suggestion) or restore.
	Action status.Action `json:"action"`
	// Stage is where an approval or a rejection was given.
	Stage content.StageName `json:"stage,omitempty"`
	Text  string            `json:"text,omitempty"`
	// Withheld says that its comment was also about records that the user may not read.
	Withheld bool `json:"withheld,omitempty"`
}

// Trail returns a version's steps, oldest first, and those of its review comments that the user may read.
func Trail(tx *txn.Tx, steps []draft.Step, comments []draft.Comment) (trail []TrailStep, shown []draft.Comment) {
	// A preview link is for outsiders, and shows the content without what was said about it.
	if tx.Session.Preview != "" {
		return nil, nil
	}
	hasStep := make([]bool, len(comments))
	withheld := make([]bool, len(comments))
	for _, step := range steps {
		next := TrailStep{User: step.User, Time: step.Time, Action: step.Action, Stage: step.Stage}
		if i := step.Comment - 1; 0 <= i && i < len(comments) {
			hasStep[i] = true
			withheld[i] = step.User != tx.Guard.User && !readsMentions(tx, step.SharedBy)
			next.Withheld = withheld[i]
			if !next.Withheld {
				next.Text = comments[i].Text
			}
		}
		trail = append(trail, next)
	}

	// An older Stet kept only the steps that had a comment.
	var earlier []TrailStep
	for i, c := range comments {
		if !hasStep[i] {
			earlier = append(earlier, stepOfComment(c))
		}
		if !withheld[i] {
			shown = append(shown, c)
		}
	}
	return append(earlier, trail...), shown
}

func stepOfComment(c draft.Comment) TrailStep {
	step := TrailStep{User: c.User, Time: c.Time, Action: status.Action(c.Action), Text: c.Text}
	if step.Action == status.Default {
		step.Action = draft.Edited
	}
	return step
}

// EndTrail adds a published version's last step, and before it the approvals that an older Stet kept no step for.
func EndTrail(trail []TrailStep, approvers []content.User, publisher content.User, at time.Time) []TrailStep {
	sinceRejection := trail
	for i, step := range trail {
		if step.Action == status.Reject {
			sinceRejection = trail[i+1:]
		}
	}
	for _, user := range approvers {
		isApproval := func(s TrailStep) bool { return s.User == user && s.Action == status.Approve }
		if !slices.ContainsFunc(sinceRejection, isApproval) {
			trail = append(trail, TrailStep{User: user, Action: status.Approve})
		}
	}
	// A save with the action publish is its own last step.
	if len(trail) > 0 && trail[len(trail)-1].Action == status.Publish {
		return trail
	}
	return append(trail, TrailStep{User: publisher, Time: at, Action: status.Publish})
}

// readsMentions reports whether the user may read every record that a blob of Mentions lists.
// If the list is gone, as after a purge, only those who may read everything do.
func readsMentions(tx *txn.Tx, blob repo.Hash) bool {
	if blob.IsZero() || tx.ReadsAll {
		return true
	}
	// Every record of the list asks about it, so without this a status would cost its square.
	if reads, known := tx.ReadsList[blob]; known {
		return reads
	}
	var mentions []draft.Mention
	data, err := tx.Batch.Blob(blob)
	if err == nil {
		mentions, err = record.Decode[[]draft.Mention](data)
	}
	reads := err == nil && !slices.ContainsFunc(mentions, func(m draft.Mention) bool { return !readsMention(tx, m) })
	if tx.ReadsList == nil {
		tx.ReadsList = map[repo.Hash]bool{}
	}
	tx.ReadsList[blob] = reads
	return reads
}

// readsMention asks at the place that the record had, and wherever it is today.
func readsMention(tx *txn.Tx, m draft.Mention) bool {
	if !tx.Guard.Allows(acl.Read, m.Place) {
		return false
	}
	key := content.Key{ID: m.ID, Lang: m.Lang}
	if w := tx.Opened; w != nil && len(w.State.Keyed(key)) > 0 {
		return w.Reads(w.State.Keyed(key)[0].Path())
	}
	if today := tx.Live.Find(key); today != "" {
		return tx.Guard.Allows(acl.Read, today)
	}
	// The page that closed it may have been deleted since.
	past, err := tx.Site.History.At(tx.Ctx, tx.Site.Repo, tx.Live)
	return err == nil && past.ReadsGone(tx.Guard, key, m.Place) && past.Err() == nil
}
