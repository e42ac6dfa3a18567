// Package status decides what a save does to a version: its next status,
// whether it is a new version, the rights it needs and the events it sends.
package status

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
)

// A Status is where one version stands.
type Status string

// The statuses.
const (
	None                Status = "" // there is no version yet
	Draft               Status = "draft"
	InReview            Status = "in-review"
	Rejected            Status = "rejected"
	Ready               Status = "ready"
	Scheduled           Status = "scheduled"
	Published           Status = "published"
	PreviouslyPublished Status = "previously-published"
	Archived            Status = "archived"
)

var statuses = []Status{None, Draft, InReview, Rejected, Ready, Scheduled, Published, PreviouslyPublished, Archived}

// Statuses returns every status, None included.
func Statuses() []Status { return slices.Clone(statuses) }

// Pending reports whether a version with status s is still being worked on.
func (s Status) Pending() bool { return s != None && s != Published && !s.past() }

// Held reports whether somebody is holding a version back, so that it is published only by name.
func (s Status) Held() bool { return s == InReview || s == Rejected || s == Scheduled }

func (s Status) past() bool { return s == PreviouslyPublished || s == Archived }

// An Action is what a save asks for.
type Action string

// The actions. The zero Action means Default.
const (
	Default         Action = "default"
	CheckOut        Action = "check-out"
	RequestApproval Action = "request-approval"
	Reject          Action = "reject"
	CheckIn         Action = "check-in"
	Schedule        Action = "schedule"
	Publish         Action = "publish"
)

// These are no actions of a save. Events name other changes by them.
const (
	Approve Action = "approve"
	Discard Action = "discard"
	Move    Action = "move"
	Delete  Action = "delete"
	// Unpublish is what the events of an expiry are about.
	Unpublish Action = "unpublish"
	Comment   Action = "comment"
	Suggest   Action = "suggest"
)

var (
	actions  = []Action{Default, CheckOut, RequestApproval, Reject, CheckIn, Schedule, Publish}
	synonyms = map[string]Action{"": Default, "withdraw": CheckOut, "submit": RequestApproval, "ready": CheckIn}
)

// ActionNames returns the names that ParseAction reads.
func ActionNames() []string {
	var names []string
	for _, action := range actions {
		names = append(names, string(action))
	}
	for _, name := range slices.Sorted(maps.Keys(synonyms)) {
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// ParseAction reads an action's name, or the name of its command.
func ParseAction(text string) (Action, error) {
	if action, ok := synonyms[text]; ok {
		return action, nil
	}
	if slices.Contains(actions, Action(text)) {
		return Action(text), nil
	}
	return "", problem.New(problem.Usage, "there is no action %q", text).Try(
		"use default, check-out (withdraw), request-approval (submit), reject, check-in (ready), schedule or publish")
}
