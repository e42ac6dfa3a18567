package workspace_test

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/workspace"
)

// noteEdit voids the approvals of all that a user's edit changed or moved.
func (m *modelSite) noteEdit(w *modelWorkspace, now modelSnapshot, user string) {
	both := maps.Clone(w.seen.paths)
	maps.Copy(both, now.paths)
	for key := range both {
		if w.seen.paths[key] != now.paths[key] || !maps.Equal(w.seen.tree[key], now.tree[key]) {
			r := w.review(key)
			m.tally["approval voided"] += len(r.approvers)
			r.approvers, r.involved = nil, append(r.involved, user)
		}
	}
}

func (m *modelSite) reviewers(key string, next modelTree) []string {
	if !m.staged {
		return nil
	}
	return slices.Concat(modelReviewers[m.live.tree.section(key)], modelReviewers[next.section(key)])
}

// missingReviewers does not tell one stage from another, so it also lists
// everyone for a record that goes between two reviewed sections.
func (m *modelSite) missingReviewers(w *modelWorkspace, key string, next modelTree) []string {
	from, to := m.live.tree.section(key), next.section(key)
	if from != to && modelReviewers[from] != nil && modelReviewers[to] != nil {
		return m.reviewers(key, next)
	}
	return w.review(key).lacks(m.reviewers(key, next))
}

func (r *modelReview) lacks(reviewers []string) []string {
	return slices.DeleteFunc(reviewers, func(user string) bool { return slices.Contains(r.approvers, user) })
}

func (m *modelSite) sweepsStage(want modelMerge) bool {
	return m.staged && slices.ContainsFunc(want.swept, func(key string) bool { return m.reviewers(key, nil) != nil })
}

// checkApproved fails unless the change to key was approved, or it only goes along with one that was.
func (m *modelSite) checkApproved(w *modelWorkspace, key string, chosen []string, next modelTree) {
	candidates := []string{key}
	if d := w.drafts[key]; d == nil || !slices.Contains(chosen, key) {
		above, _ := m.live.tree.holders(key)
		for _, holder := range above {
			if d := w.drafts[holder]; d != nil && d.changes(placeAttr) && slices.Contains(chosen, holder) {
				candidates = append(candidates, holder)
			}
		}
	}
	if !slices.ContainsFunc(candidates, func(k string) bool { return len(w.review(k).lacks(m.reviewers(key, next))) == 0 }) {
		m.fail("%s changed on live without the approval of %v", key, w.review(key).lacks(m.reviewers(key, next)))
	}
}

// passReview takes a workspace through the stages, as far as it will go.
func (m *modelSite) passReview(w *modelWorkspace) {
	m.takeReviewStep(w, workspace.Review{Step: workspace.Submit}, "admin")
	for _, reviewer := range []string{"counsel", "counsel", "chief"} {
		m.takeReviewStep(w, workspace.Review{Step: workspace.Approve}, reviewer)
	}
	m.takeReviewStep(w, workspace.Review{Step: workspace.Ready}, "admin")
}

// sneak changes something, often just after it was approved, and has an admin publish that at once.
func (m *modelSite) sneak(w *modelWorkspace) {
	change := (*modelSite).move
	if m.aim = []string{"spress"}; m.roll("after approval", 2) == 0 {
		m.aim = w.seen.tree.subtree("spress")
		m.editField(w)
		m.aim = sortedKeys(w.drafts)
		m.passReview(w)
		m.step += 1000 // so that the next change is another
		change = []func(*modelSite, *modelWorkspace){(*modelSite).editField, (*modelSite).editField, (*modelSite).move, (*modelSite).remove}[m.roll("change", 4)]
	}
	before := m.changes(w)
	change(m, w)
	m.publishSince(w, before)
}

func (m *modelSite) reviewStep(w *modelWorkspace) {
	records, _ := m.chooseSome(m.changes(w))
	step := workspace.ReviewStep(m.pick("review", "submit", "submit", "approve", "approve", "reject", "withdraw", "ready"))
	m.takeReviewStep(w, workspace.Review{Step: step, Records: selectors(records)}, m.pick("reviewer", "admin", "editor", "counsel", "counsel", "chief"))
}

func (m *modelSite) takeReviewStep(w *modelWorkspace, r workspace.Review, user string) {
	r.Scope = w.scope()
	result, err := r.Run(m.ctx, m.as(user))
	if r.Step == workspace.Submit && !maps.Equal(w.seen.files, m.branchFiles(w.name)) {
		m.catchUp(w) // the reviewers are to see what live has gained
	}
	if err != nil || len(result.Changes) == 0 {
		return
	}
	m.say("%s: %s %v as %s", w.name, r.Step, r.Records, user)
	for _, c := range result.Changes {
		switch review := w.review(keyOf(c)); r.Step {
		case workspace.Submit:
			review.involved = append(review.involved, user)
			// To submit what is approved starts its review again.
			review.approvers = slices.DeleteFunc(review.approvers, func(approver string) bool {
				return !slices.ContainsFunc(c.Stages, func(s workspace.StageProgress) bool { return slices.Contains(s.Approvers, workspace.User(approver)) })
			})
		case workspace.Approve:
			if !slices.Contains(review.involved, user) {
				review.approvers = append(review.approvers, user)
			}
		case workspace.Reject, workspace.Withdraw:
			review.approvers = nil
		default:
		}
	}
}

// schedule puts a publish far enough ahead that only publishDue brings it about.
func (m *modelSite) schedule(w *modelWorkspace) {
	records, _ := m.chooseSome(m.changes(w))
	if m.roll("all", 2) == 0 {
		records = nil
		m.passReview(w)
	}
	if !slices.ContainsFunc(m.workspaces, func(w *modelWorkspace) bool { return len(m.status(w).Scheduled) > 0 }) {
		m.takeReviewStep(w, workspace.Review{Step: workspace.Schedule, Records: selectors(records), At: "+24h"}, "admin")
	}
}

// publishDue lets the time of the one schedule come.
func (m *modelSite) publishDue(*modelWorkspace) {
	for _, w := range m.workspaces {
		p := modelPublish{kind: "scheduled publish", user: "admin", listed: m.changes(w)}
		p.chosen = slices.DeleteFunc(sortedKeys(p.listed), func(key string) bool { return p.listed[key].At == nil })
		if len(p.chosen) == 0 {
			continue
		}
		m.say("%s: the time comes for %v", w.name, p.chosen)
		m.must(m.site.PublishScheduledNow(m.ctx, workspace.Name(w.name)))
		if len(m.status(w).Scheduled) == 0 {
			m.published(w, p, nil)
			continue
		}
		var refused []string
		for _, key := range p.chosen {
			refused = append(refused, string(p.listed[key].Path))
		}
		m.tally["refused schedule"]++
		m.takeReviewStep(w, workspace.Review{Step: workspace.Withdraw, Records: selectors(refused)}, "admin")
	}
}
