package review

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// A decision is a form, matched with the workspace as it is now.
type decision struct {
	form
	scope   workspace.Scope
	Changes []workspace.Offer
	// Skipped counts the changes that were meant, and that the action does not apply to.
	Skipped int
	// Followers counts those that were not ticked, but move or are deleted with one that was.
	Followers int
	// whole says that it covers the whole workspace, so a publish need name no records.
	whole bool
	// expect is what the engine must still find when it acts.
	expect workspace.Digest
}

// decide finds the changes that a form is about. It refuses if they are no longer as the page showed them.
func decide(v Visit, f form) (decision, error) {
	d := decision{form: f, scope: workspace.Scope{Workspace: v.workspace()}, expect: f.Shown.Digest}
	offers, err := ask(v, workspace.Offers{Scope: d.scope, Focus: f})
	if err != nil {
		return d, err
	}
	// With no ticks, the form means every change.
	meant, applies := f.Pick(offers.Changes), f.Action.takesUnticked
	if len(f.ticked) > 0 {
		applies = f.Action.offered
	}
	d.Changes = slices.DeleteFunc(slices.Clone(meant), func(o workspace.Offer) bool { return !applies(o) })
	d.Skipped = len(meant) - len(d.Changes)
	d.whole = offers.Whole && len(d.Changes) == len(offers.Changes)

	now := stateOf(offers)
	edited := now.Digest != f.Shown.Digest
	switch {
	case len(meant) < len(f.ticked): // a ticked change has been edited, or is gone
		return d, stalePage()
	case len(f.ticked) == 0 && edited:
		return d, stalePage()
	case f.Action.resolves() && now.Live != f.Shown.Live: // live's side may be another
		return d, stalePage()
	case f.Confirmed != "" && f.Confirmed != d.Fingerprint():
		return d, stalePage()
	case len(d.Changes) == 0:
		return d, problem.New(problem.Stage, "“%s” applies to none of these changes, as things stand", f.Action.Button).
			Try("use the buttons on each change, which show what you can do to it")
	case len(f.ticked) > 0:
		return d.withFollowers(v, edited)
	}
	return d, nil
}

// withFollowers counts what the ticked changes take along. If there is nothing,
// the decision stands although other changes have been edited since they were shown.
func (d decision) withFollowers(v Visit, edited bool) (decision, error) {
	diff, err := ask(v, workspace.Diff{Scope: d.scope, Records: recordsOf(d.Changes)})
	if err != nil {
		return d, err
	}
	for _, c := range diff.Changes {
		if !d.ticked[tick{c.Digest, c.Path}] {
			d.Followers++
		}
	}
	if edited && d.Followers > 0 {
		return d, stalePage()
	}
	if edited {
		d.whole = false
		d.expect = diff.Digest
	}
	return d, nil
}

// Fingerprint identifies the changes that the decision covers, and where each is in its review.
// The workspace's digest would not notice one more being submitted.
func (d decision) Fingerprint() string { return fingerprintOf(d.Changes...) }

func fingerprintOf(offers ...workspace.Offer) string {
	var lines []string
	for _, o := range offers {
		lines = append(lines, fmt.Sprintln(o.Digest, o.Status, o.Stage))
	}
	return fmt.Sprintf("%.16x", sha256.Sum256([]byte(strings.Join(lines, ""))))
}
