package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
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

	draft *draft.Draft
	place content.Path
}

// Progress is a stage with the approvals that count.
type Progress struct {
	policy.Stage
	Approvers []content.User
}

// Review judges d, whose live place comes first among places. An approval
// counts if it is of this exact change, by someone who may still give it.
func (g Guard) Review(d *draft.Draft, places ...content.Path) Review {
	r := Review{Status: d.Status, draft: d}
	if d.Version == "" {
		r.Status = status.Published
	}
	r.place = places[max(slices.IndexFunc(places, func(p content.Path) bool { return p != "" }), 0)]
	stages := g.live.Policy.StagesFor(places...)
	if len(stages) == 0 {
		return r
	}
	submitted := len(d.Submitters) > 0 && (d.Status == status.InReview || d.Status == status.Ready || d.Status == status.Scheduled)
	r.Stages = make([]Progress, len(stages))
	digest := d.Digest()
	for i, stage := range stages {
		r.Stages[i].Stage = stage
		for _, a := range d.Approvals {
			if submitted && a.Stage == stage.Name && a.Digest == digest && g.As(a.User).approves(r, stage) {
				r.Stages[i].Approvers = draft.WithUser(r.Stages[i].Approvers, a.User)
			}
		}
		if r.Current == nil && len(r.Stages[i].Approvers) < stage.Approvals {
			r.Current = &r.Stages[i]
		}
		r.Locked = r.Locked || submitted && stage.Locked
	}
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

func (g Guard) approves(r Review, stage policy.Stage) bool {
	return g.reviews(r, stage) && (stage.SelfApproval || !g.Involved(r))
}

func (g Guard) reviews(r Review, stage policy.Stage) bool {
	if len(stage.Reviewers) == 0 {
		return g.Allows(acl.Edit, r.place) && g.Allows(acl.Read, r.place)
	}
	return g.Is(stage.Reviewers) && g.Allows(acl.Read, r.place)
}

// Involved reports whether the user edited or submitted the version.
func (g Guard) Involved(r Review) bool {
	return slices.Contains(r.draft.Authors, g.User) || slices.Contains(r.draft.Submitters, g.User)
}

// Named reports whether a stage of a submitted draft names the user as a reviewer.
// That lets them in to review it, even where they are no member of the workspace.
func (g Guard) Named(r Review) bool {
	return len(r.draft.Submitters) > 0 && slices.ContainsFunc(r.Stages, func(p Progress) bool { return g.Is(p.Reviewers) })
}

// Reviews reports whether the user reviews the stage that the draft is at, or
// last passed. Once it is scheduled it is the publishers' to take back.
func (g Guard) Reviews(r Review) bool {
	switch {
	case r.Status == status.Published:
		return false // there is no draft, and to start one needs edit
	case r.Current != nil:
		return g.reviews(r, r.Current.Stage)
	case len(r.Stages) > 0 && r.Status != status.Scheduled:
		return g.reviews(r, r.Stages[len(r.Stages)-1].Stage)
	}
	return false
}

// Awaited reports whether the draft is waiting for the user's approval.
func (g Guard) Awaited(r Review) bool {
	return (r.Status == status.InReview || r.Status == status.Scheduled) && len(g.NeedToApprove(r)) == 0
}

const ownVersion = "%s edited or submitted this version, and so cannot approve it"

// NeedToApprove lists why the user cannot approve the draft now.
func (g Guard) NeedToApprove(r Review) problem.List {
	path := r.draft.Path()
	refuse := func(kind problem.Kind, hint, format string, args ...any) problem.List {
		return problem.List{problem.New(kind, format, args...).At(path).Try("%s", hint)}
	}
	unapproved := r.Status == status.Scheduled && r.Current != nil && len(r.draft.Submitters) > 0
	switch {
	case r.Status != status.InReview && !unapproved:
		return refuse(problem.Stage, "only what was submitted can be approved; first run: stet submit "+problem.Shell(path), "it is %s, not in review", r.Status)
	case r.Current == nil && g.Involved(r) && g.Allows(acl.Edit, r.place):
		return refuse(problem.Stage, "no stage covers it, so you can run: stet ready "+problem.Shell(path), ownVersion, g.Name())
	case r.Current == nil:
		return g.Need(acl.Edit, r.place, path)
	case !g.reviews(r, r.Current.Stage):
		return refuse(problem.Denied, r.Current.ask(), "%s is not a reviewer of stage %s", g.Name(), r.Current.Name)
	case !g.approves(r, r.Current.Stage):
		return refuse(problem.Stage, "ask another reviewer", ownVersion, g.Name())
	case slices.Contains(r.Current.Approvers, g.User):
		return refuse(problem.Stage, "ask another reviewer", "%s has approved it at stage %s already", g.Name(), r.Current.Name)
	}
	return nil
}

func (p *Progress) ask() string {
	if len(p.Reviewers) == 0 {
		return "ask someone else who may edit it to run: stet approve"
	}
	names := string(p.Reviewers[0])
	for _, name := range p.Reviewers[1:] {
		names += " or " + string(name)
	}
	return "ask " + names + " to run: stet approve"
}

// NeedApprovals returns the problem if a stage still has to approve the draft.
func (r Review) NeedApprovals(workspace content.Workspace) problem.List {
	if r.Current == nil {
		return nil
	}
	path := r.draft.Path()
	refusal := problem.New(problem.Stage, "stage %s needs %s", r.Current.Name, status.Outstanding(len(r.Current.Approvers), r.Current.Approvals)).At(path)
	if r.Status == status.InReview {
		return problem.List{refusal.Try("%s -w %s %s", r.Current.ask(), workspace, problem.Shell(path))}
	}
	return problem.List{refusal.Try("to ask for a review, run: stet submit -w %s %s", workspace, problem.Shell(path))}
}

// NeedUnlocked returns the problem, placed at shown, if a stage has locked the draft.
func (r Review) NeedUnlocked(workspace content.Workspace, shown content.Path) problem.List {
	if !r.Locked {
		return nil
	}
	what, path := "it", r.draft.Path()
	if path != shown {
		what = "the page " + string(path)
	}
	stage := r.Stages[slices.IndexFunc(r.Stages, func(p Progress) bool { return p.Locked })]
	return problem.List{problem.New(problem.Stage, "%s is locked by stage %s", what, stage.Name).At(shown).
		Try("to end the review and unlock it, run: stet withdraw -w %s %s", workspace, problem.Shell(path))}
}
