package guard

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/status"
)

// isReviewer reports whether the user reviews the draft at stage. A stage that
// names nobody is reviewed by anyone who may edit.
func (g Guard) isReviewer(r Review, stage policy.Stage) bool {
	if len(stage.Reviewers) == 0 {
		return g.Allows(acl.Edit, r.place) && g.Allows(acl.Read, r.place)
	}
	return g.Is(stage.Reviewers) && g.Allows(acl.Read, r.place)
}

func (g Guard) mayApprove(r Review, stage policy.Stage) bool {
	if g.WorkedOn(r) && !stage.SelfApproval {
		return false
	}
	return g.isReviewer(r, stage)
}

// WorkedOn reports whether the user edited or submitted the version.
func (g Guard) WorkedOn(r Review) bool {
	return slices.Contains(r.draft.Authors, g.User) || slices.Contains(r.draft.Submitters, g.User)
}

// IsNamedReviewer reports whether a stage of a submitted draft names the user as a reviewer.
// That lets them in to review it, even where they are no member of the workspace.
func (g Guard) IsNamedReviewer(r Review) bool {
	return len(r.draft.Submitters) > 0 && slices.ContainsFunc(r.Stages, func(p Progress) bool { return g.Is(p.Reviewers) })
}

// IsCurrentReviewer reports whether the user reviews the stage that the draft is at, or
// last passed. Once it is approved and scheduled, only publishers can take it back.
func (g Guard) IsCurrentReviewer(r Review) bool {
	switch {
	case r.Status == status.Published:
		return false // there is no draft, and to start one needs edit
	case r.Current != nil:
		return g.isReviewer(r, r.Current.Stage)
	case len(r.Stages) > 0 && r.Status != status.Scheduled:
		return g.isReviewer(r, r.Stages[len(r.Stages)-1].Stage)
	}
	return false
}

// MayApproveNow reports whether the draft is waiting for the user's approval.
func (g Guard) MayApproveNow(r Review) bool {
	return r.TakesApprovals() && len(g.NeedToApprove(r)) == 0
}

// TakesApprovals reports whether the draft is in review. A scheduled one still
// is, if it was submitted and a stage lacks approvals.
func (r Review) TakesApprovals() bool {
	if r.Status == status.Scheduled {
		return r.Current != nil && len(r.draft.Submitters) > 0
	}
	return r.Status == status.InReview
}

// NeedToApprove lists why the user cannot approve the draft now.
func (g Guard) NeedToApprove(r Review) problem.List {
	const ownVersion = "%s edited or submitted this version, and so cannot approve it"
	path := r.draft.Path()
	stage := r.Current
	var refusal problem.Problem
	switch {
	case !r.TakesApprovals():
		refusal = problem.New(problem.Stage, "it is %s, not in review", r.Status).Try("%s", g.howToReachReview(r))
	case stage == nil && g.WorkedOn(r) && g.Allows(acl.Edit, r.place):
		refusal = problem.New(problem.Stage, ownVersion, g.Name()).
			Try("no stage covers it, so you can run: %s", problem.Stet("ready", path))
	case stage == nil:
		// No stage covers it, so any other editor may approve.
		return g.Need(acl.Edit, r.place, path)
	case !g.isReviewer(r, stage.Stage):
		refusal = problem.New(problem.Denied, "%s is not a reviewer of stage %s", g.Name(), stage.Name).Try("%s", r.askReviewers())
	case !g.mayApprove(r, stage.Stage):
		refusal = problem.New(problem.Stage, ownVersion, g.Name()).Try("ask another reviewer")
	case stage.Behind:
		refusal = stage.editedOnLive().Try("ask its author to submit it again, which takes that edit in")
	case slices.Contains(stage.Approvers, g.User):
		refusal = problem.New(problem.Stage, "%s has approved it at stage %s already", g.Name(), stage.Name).Try("ask another reviewer")
	default:
		return nil
	}
	return problem.List{refusal.At(path)}
}

// howToReachReview is the hint for an approval of a draft that is not in review.
// A reviewer is not told to submit it, since they could then no longer approve it.
func (g Guard) howToReachReview(r Review) problem.Hint {
	switch {
	case r.Status == status.Ready:
		return problem.Hintf("it needs no more approvals")
	case g.WorkedOn(r) && g.Allows(acl.Edit, r.place):
		return problem.Hintf("only what was submitted can be approved; first run: %s", problem.Stet("submit", r.draft.Path()))
	}
	return problem.Hintf("only what was submitted can be approved; ask its author to submit it")
}

// askReviewers is the hint to have the current stage's reviewers run stet approve
// with args. It names neither the user, nor those who have approved already.
func (r Review) askReviewers(args ...any) problem.Hint {
	stage, user := r.Current, r.viewer.User
	approve := problem.Stet("approve").With(args...)
	if r.viewer.mayApprove(r, stage.Stage) && !slices.Contains(stage.Approvers, user) {
		return problem.Hintf("you may approve it; to do so, run: %s", approve)
	}
	approve = approve.ByOthers()
	if len(stage.Reviewers) == 0 {
		return problem.Hintf("ask someone else who may edit it to run: %s", approve)
	}
	var names []string
	for _, name := range stage.Reviewers {
		switch {
		case content.User(name) == user || slices.Contains(stage.Approvers, content.User(name)):
		case r.viewer.Is([]acl.Subject{name}):
			names = append(names, "someone else in "+string(name))
		default:
			names = append(names, string(name))
		}
	}
	if len(names) == 0 {
		return problem.Hintf("nobody else reviews stage %s, so it needs another reviewer in %s", stage.Name, content.PolicyPath)
	}
	return problem.Hintf("ask %s to run: %s", strings.Join(names, " or "), approve)
}

// CanPass reports whether anyone could get a change to the file or folder at place through stage.
func (g Guard) CanPass(stage policy.Stage, place content.Path) bool {
	reviewers := 0
	hasOtherAuthor := false
	for _, name := range g.live.Policy.UserNames() {
		user := g.As(name)
		if user.isReviewer(Review{place: place}, stage) {
			reviewers++
		} else if user.Allows(acl.Edit, place) || user.Allows(acl.Create, place) {
			hasOtherAuthor = true
		}
	}
	if !hasOtherAuthor && !stage.SelfApproval {
		reviewers-- // one of them has to write it
	}
	return reviewers >= stage.Approvals
}
