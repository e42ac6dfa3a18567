package guard

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// A Review is how far a draft has come through the stages that apply to it today.
type Review struct {
	Stages []Progress
	// Current is the first stage that lacks approvals, or nil.
	Current *Progress
	// Status is the stored one, corrected for a policy that has changed since.
	Status status.Status
	Locked bool

	viewer Guard // the user that hints speak to
	draft  *draft.Draft
	place  content.Path // where reviewers' rights are judged
}

// Progress is a stage with the approvals that count.
type Progress struct {
	policy.Stage
	Approvers []content.User
	// Behind says that the draft brings its record under the stage, and that live has
	// edited the record since, outside the stage. The merge would carry that edit in
	// unseen, so no approval counts until the draft has it.
	Behind bool
}

// Review judges d by the stages that cover any of places. Rights are judged at
// the first place that is not empty, so callers give its place on live first.
func (g Guard) Review(d *draft.Draft, places ...content.Path) Review {
	r := Review{Status: d.Status, viewer: g, draft: d, place: cmp.Or(places...)}
	if d.Version == "" {
		r.Status = status.Published
	}
	stages := g.live.Policy.StagesFor(places...)
	if len(stages) == 0 {
		return r
	}
	submitted := isSubmitted(d)
	digest := d.Digest()
	r.Stages = make([]Progress, len(stages))
	for i, stage := range stages {
		progress := &r.Stages[i]
		progress.Stage = stage
		progress.Behind = r.editedOutside(stage)
		if submitted && !progress.Behind {
			progress.Approvers = r.approvers(stage, digest)
		}
		if submitted && stage.Locked {
			r.Locked = true
		}
		if r.Current == nil && len(progress.Approvers) < stage.Approvals {
			r.Current = progress
		}
	}

	// The stages or their reviewers may have changed since the status was stored.
	switch {
	case r.Current == nil && d.Status == status.InReview:
		r.Status = status.Ready
	case r.Current != nil && d.Status == status.Ready && submitted:
		r.Status = status.InReview
	case r.Current != nil && d.Status == status.Ready:
		r.Status = status.Draft
	}
	return r
}

// editedOutside reports whether live, which has the record at r.place, has given it
// content that the draft lacks and that is not under stage.
func (r Review) editedOutside(stage policy.Stage) bool {
	d := r.draft
	if d.Base.IsZero() || d.Work.IsZero() || r.viewer.live.Policy.Covers(stage.Name, r.place) {
		return false
	}
	live := r.viewer.live.File(r.place)
	return !live.IsZero() && live != d.Base.File && live != d.Work.File
}

// Behind reports whether live must be merged into the draft before all its stages can approve it.
func (r Review) Behind() bool {
	return slices.ContainsFunc(r.Stages, func(p Progress) bool { return p.Behind })
}

// editedOnLive is the problem of a stage that is Behind.
func (p *Progress) editedOnLive() problem.Problem {
	return problem.New(problem.Stage, "live has edited it outside stage %s, which has to see that edit too", p.Name)
}

// isSubmitted reports whether d was submitted, and has not been rejected or withdrawn since.
func isSubmitted(d *draft.Draft) bool {
	switch d.Status {
	case status.InReview, status.Ready, status.Scheduled:
		return len(d.Submitters) > 0
	}
	return false
}

// approvers returns the users whose approvals count at stage: those who
// approved this exact change, and who may still do so.
func (r Review) approvers(stage policy.Stage, digest content.Digest) []content.User {
	var users []content.User
	for _, a := range r.draft.Approvals {
		if a.Stage == stage.Name && a.Digest == digest && r.viewer.As(a.User).mayApprove(r, stage) {
			users = draft.WithUser(users, a.User)
		}
	}
	return users
}

// NeedApprovals returns the problem if a stage still has to approve the draft.
func (r Review) NeedApprovals(workspace content.Workspace) problem.List {
	stage := r.Current
	if stage == nil {
		return nil
	}
	path := r.draft.Path()
	if stage.Behind && isSubmitted(r.draft) {
		update := problem.Stet("workspace", "update", workspace)
		return problem.List{stage.editedOnLive().At(path).Try("to take it in for a new review, run: %s", update)}
	}
	refusal := problem.New(problem.Stage, "stage %s needs %s", stage.Name, status.Outstanding(len(stage.Approvers), stage.Approvals)).At(path)
	if r.Status == status.InReview {
		return problem.List{refusal.Try("%s", r.askReviewers("-w", workspace, path))}
	}
	return problem.List{refusal.Try("to ask for a review, run: %s", problem.Stet("submit", "-w", workspace, path))}
}

// NeedUnlocked returns the problem, placed at shown, if a stage has locked the draft.
func (r Review) NeedUnlocked(workspace content.Workspace, shown content.Path) problem.List {
	if !r.Locked {
		return nil
	}
	path := r.draft.Path()
	what := "it"
	if path != shown {
		what = "the page " + string(path)
	}
	stage := r.Stages[slices.IndexFunc(r.Stages, func(p Progress) bool { return p.Locked })]
	return problem.List{problem.New(problem.Stage, "%s is locked by stage %s", what, stage.Name).At(shown).
		Try("to end the review and unlock it, run: %s", problem.Stet("withdraw", "-w", workspace, path))}
}
