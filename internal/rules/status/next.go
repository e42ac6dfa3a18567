package status

import "github.com/stet-content/stet/acl"

// A Save is a request to save one version.
type Save struct {
	From         Status
	Action       Action
	ForceNew     bool
	ForceCurrent bool
	At           bool // a time was given
	Translation  bool // the version is not in the default language
	Unversioned  bool // its type has "versioned: false"
}

// A Transition is what a save does.
type Transition struct {
	From, To   Status
	NewVersion bool
	Archives   bool // the current version is set aside
	// Rights is Create or Edit. Publish follows if the save needs all the rights
	// that publishing does.
	Rights []acl.Right
	// Before and After are the events to send before the save and after it.
	Before, After []Event
}

// Next returns what s does, or a problem of kind Usage if its action and flags
// do not go together. It knows nothing of review stages, which the caller applies.
func Next(s Save) (Transition, error) {
	action, err := ParseAction(string(s.Action))
	if err != nil {
		return Transition{}, err
	}
	s.Action = action
	if err := s.check(); err != nil {
		return Transition{}, err
	}
	t := Transition{From: s.From, To: s.nextStatus(), NewVersion: s.makesVersion()}
	t.Archives = s.ForceNew && s.From.Pending()
	t.Rights = s.rights(t.To)
	t.Before, t.After = s.events(t.To)
	return t, nil
}

func (s Save) makesVersion() bool {
	if s.ForceCurrent {
		return false
	}
	if s.Unversioned && s.From == Published {
		return false
	}
	return s.ForceNew || !s.From.Pending()
}

var actionStatus = map[Action]Status{
	CheckOut: Draft, RequestApproval: InReview, Reject: Rejected, CheckIn: Ready, Schedule: Scheduled, Publish: Published,
}

func (s Save) nextStatus() Status {
	switch {
	case s.At:
		return Scheduled
	case s.Action != Default:
		return actionStatus[s.Action]
	case s.ForceCurrent && s.From.past():
		return s.From
	case s.Unversioned:
		return Published
	case s.makesVersion():
		return Draft
	}
	return s.From
}

func (s Save) rights(to Status) []acl.Right {
	rights := []acl.Right{acl.Edit}
	if s.From == None {
		rights[0] = acl.Create
	}
	// Making or changing a schedule decides what goes live, as publishing does.
	if to == Published || to == Scheduled || s.From == Scheduled || s.Unversioned {
		rights = append(rights, acl.Publish)
	}
	return rights
}
