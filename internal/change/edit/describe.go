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

// Publishes marks a prepared edit as one that is published at once. The publish's
// events take the place of any that the edit had for a change of status.
func (e *Edit) Publishes() {
	t := &e.Transition
	last := len(t.Before) - 1
	hasStatusEvent := slices.Contains(t.Before, status.Saving) && t.Before[last] != status.Saving
	if hasStatusEvent {
		t.Before = t.Before[:last]
		t.After = t.After[:last]
	}
	t.To = status.Published
	t.Before = append(t.Before, status.Publishing)
	t.After = append(t.After, status.EventPublished)
	e.PublishRight = acl.Publish
}

// Required returns the right that the edit's before-events carry, and that their handlers may change.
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
	status.CheckOut:        "Withdraw",
	status.RequestApproval: "Submit",
	status.Reject:          "Reject",
	status.CheckIn:         "Check in",
	status.Schedule:        "Schedule",
}

// Verb names the edit in a commit's subject.
func (e *Edit) Verb() string {
	switch {
	case e.Drop:
		return "Discard"
	case e.Step.Approve:
		return "Approve"
	case !e.Step.Accepts.IsZero():
		return "Accept a suggestion for"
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
