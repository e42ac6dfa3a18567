package review

import (
	"slices"

	"github.com/stet-content/stet/workspace"
)

// An action is a button, and what it asks of the engine: a review step if it
// has step, the resolution of a conflict if it has side, and otherwise a publish.
type action struct {
	Name, Button string
	// Ask and Done are formats for a count of changes.
	Ask, Done string
	Explain   string
	Tone      string // the button's CSS class
	// Direct skips the confirmation, for one change.
	Direct bool
	step   workspace.ReviewStep
	side   workspace.Side
}

var (
	publish = action{
		Name: "publish", Button: "Publish", Ask: "Publish %s", Done: "Published %s.", Tone: "primary",
		Explain: "This goes live at once, all of it or none.",
	}
	takeLive = action{
		Name: "take-live", Button: "Keep live’s", Ask: "Keep live’s side in %s", Done: "Kept live’s side in %s.", side: workspace.TakeLive,
		Explain: "Wherever the two conflict, the workspace’s edit is dropped. Its other edits stay.",
	}
	takeWorkspace = action{
		Name: "take-workspace", Button: "Keep the workspace’s", Ask: "Keep the workspace’s side in %s", Done: "Kept the workspace’s side in %s.",
		side: workspace.TakeWorkspace, Explain: "Wherever the two conflict, the workspace’s edit will replace live’s once it is published.",
	}
	// takeText settles one conflict with the form's text. It needs the rights that keeping the workspace's side does.
	takeText = action{
		Name: "take-text", Button: "Use this text", Ask: "Settle a conflict in %s", Done: "Used your text in %s.", side: workspace.TakeWorkspace,
		Explain: "Your text replaces both sides.",
	}
	withdraw = action{
		Name: "withdraw", Button: "Withdraw", Ask: "Withdraw %s", Done: "Withdrew %s.", step: workspace.Withdraw,
		Explain: "It becomes a draft again, and loses its approvals and its schedule. No edit is lost.",
	}
	withdrawToResolve = action{
		Name: "withdraw-to-resolve", Button: "Withdraw and resolve", Ask: "Withdraw %s to resolve it", Tone: "primary", step: workspace.Withdraw,
		Done:    "Withdrew %s. Settle each conflict below, then submit it again.",
		Explain: "It becomes a draft again, and loses its approvals and its schedule. You then choose between the conflicting texts.",
	}
)

// actions are those that can be taken on several changes at once.
var actions = []action{
	{
		Name: "approve", Button: "Approve", Ask: "Approve %s", Done: "Approved %s.", Tone: "primary", Direct: true, step: workspace.Approve,
		Explain: "You approve exactly what was shown. A later edit needs a new approval.",
	},
	{
		Name: "reject", Button: "Reject", Ask: "Reject %s", Done: "Rejected %s.", Tone: "danger", step: workspace.Reject,
		Explain: "This ends the review and returns the work to its authors.",
	},
	publish,
	{
		Name: "schedule", Button: "Schedule", Ask: "Schedule %s", Done: "Scheduled %s.", step: workspace.Schedule,
		Explain: "At that time it is published in your name, with every check made again.",
	},
	{
		Name: "submit", Button: "Submit for review", Ask: "Submit %s", Done: "Submitted %s for review.", Direct: true, step: workspace.Submit,
		Explain: "Its reviewers will find it waiting for them.",
	},
	withdraw,
	takeLive, takeWorkspace,
}

// findAction returns the action that a button names.
func findAction(name string) (action, bool) {
	for _, a := range append(slices.Clip(actions), takeText, withdrawToResolve) {
		if a.Name == name {
			return a, true
		}
	}
	return action{}, false
}

func (a action) resolves() bool { return a.side != "" }

func (a action) goesLive() bool { return a == publish || a.step == workspace.Schedule }

// offered reports whether the engine would let the visitor do this to a change.
func (a action) offered(o workspace.Offer) bool {
	switch {
	case a.resolves():
		return slices.Contains(o.Sides, a.side)
	case a == withdrawToResolve:
		return o.Locked && o.Useful(a.step)
	case a.step != "":
		return o.Useful(a.step)
	}
	return o.Publish
}

// takesUnticked reports whether the action applies to a change that nobody picked.
// As with the command line, what is held back is published only by name.
func (a action) takesUnticked(o workspace.Offer) bool {
	if a.goesLive() && o.Status.Held() {
		return false
	}
	return a.offered(o)
}

// actionsFor returns the actions that apply to at least one of the changes.
func actionsFor(offers ...workspace.Offer) []action {
	return slices.DeleteFunc(slices.Clone(actions), func(a action) bool { return !slices.ContainsFunc(offers, a.offered) })
}
