package edit

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/rules/status"
)

// Idle reports whether the edit asks for nothing.
func (e *Edit) Idle() bool {
	return !e.Changes() && !e.Step.Keep && !e.Step.Approve && !e.Step.ForceNew && e.Step.Action == ""
}

// Publishes makes a prepared edit the first half of a publish, with that one's status event.
func (e *Edit) Publishes() {
	t := &e.Transition
	if n := len(t.Before); slices.Contains(t.Before, status.Saving) && t.Before[n-1] != status.Saving {
		t.Before, t.After = t.Before[:n-1], t.After[:n-1]
	}
	t.To, t.Before, t.After = status.Published, append(t.Before, status.Publishing), append(t.After, status.EventPublished)
	e.PublishRight = acl.Publish
}

// Required returns the right that the edit's events offer handlers to change.
func (e *Edit) Required() acl.Right {
	if e.PublishRight != "" {
		return e.PublishRight
	}
	return e.Right
}

// Require sets the right that Required returns.
func (e *Edit) Require(right acl.Right) {
	if e.PublishRight != "" {
		e.PublishRight = right
	} else {
		e.Right = right
	}
}

var verbs = map[status.Action]string{
	status.CheckOut: "Withdraw", status.RequestApproval: "Submit", status.Reject: "Reject",
	status.CheckIn: "Check in", status.Schedule: "Schedule",
}

// Verb names the edit in a commit's subject.
func (e *Edit) Verb() string {
	switch {
	case e.Drop:
		return "Discard"
	case e.Step.Approve:
		return "Approve"
	case verbs[e.Step.Action] != "":
		return verbs[e.Step.Action]
	case e.From == nil:
		return "Add"
	case e.Deletes():
		return "Delete"
	case e.Moves():
		return "Move"
	}
	return "Edit"
}
