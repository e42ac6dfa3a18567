package status

import "slices"

// An Event is sent before or after a change.
type Event string

// The events, each before-event with its after-event. Three are spelled like a
// status, and so carry a prefix.
const (
	Creating           Event = "creating"
	Created            Event = "created"
	CreatingLanguage   Event = "creating-language"
	CreatedLanguage    Event = "created-language"
	Saving             Event = "saving"
	Saved              Event = "saved"
	CheckingOut        Event = "checking-out"
	CheckedOut         Event = "checked-out"
	RequestingApproval Event = "requesting-approval"
	RequestedApproval  Event = "requested-approval"
	Rejecting          Event = "rejecting"
	EventRejected      Event = "rejected"
	CheckingIn         Event = "checking-in"
	CheckedIn          Event = "checked-in"
	Scheduling         Event = "scheduling"
	EventScheduled     Event = "scheduled"
	Publishing         Event = "publishing"
	EventPublished     Event = "published"
	Moving             Event = "moving"
	Moved              Event = "moved"
	Deleting           Event = "deleting"
	Deleted            Event = "deleted"
	Approving          Event = "approving"
	Approved           Event = "approved"
	Discarding         Event = "discarding"
	Discarded          Event = "discarded"
	ScheduleRefused    Event = "schedule-refused"
	ScheduleCancelled  Event = "schedule-cancelled"
	Unpublished        Event = "unpublished"
	ExpirySet          Event = "expiry-set"
	ExpiryWithdrawn    Event = "expiry-withdrawn"
	ExpiryRefused      Event = "expiry-refused"
	Commented          Event = "commented"
)

// AfterEvents returns the events that report a change once it is made.
func AfterEvents() []Event {
	return []Event{
		Created, CreatedLanguage, Saved, CheckedOut, RequestedApproval, EventRejected,
		CheckedIn, EventScheduled, EventPublished, Moved, Deleted, Approved, Discarded, ScheduleRefused,
		Unpublished, ExpirySet, ExpiryWithdrawn, ExpiryRefused, ScheduleCancelled, Commented,
	}
}

// AfterPublished returns the events that follow a record's own in a publish that unpublishes it, or gives it an expiry.
func AfterPublished(unpublishes, expires bool) []Event {
	switch {
	case unpublishes:
		return []Event{Unpublished}
	case expires:
		return []Event{ExpirySet}
	}
	return nil
}

type eventPair struct{ before, after Event }

// statusEvents has no entry for past versions: no save leads to one afresh.
var statusEvents = map[Status]eventPair{
	Draft:     {CheckingOut, CheckedOut},
	InReview:  {RequestingApproval, RequestedApproval},
	Rejected:  {Rejecting, EventRejected},
	Ready:     {CheckingIn, CheckedIn},
	Scheduled: {Scheduling, EventScheduled},
	Published: {Publishing, EventPublished},
}

func (s Save) events(to Status) (before, after []Event) {
	add := func(pair eventPair) {
		before = append(before, pair.before)
		after = append(after, pair.after)
	}
	switch {
	case s.From == None && s.Translation:
		add(eventPair{CreatingLanguage, CreatedLanguage})
	case s.From == None:
		add(eventPair{Creating, Created})
	}
	add(eventPair{Saving, Saved})
	if pair, ok := statusEvents[to]; ok {
		add(pair)
	}
	return before, after
}

// LeadTo makes to the transition's next status, and swaps the events of the status that it had for those of to.
func (t *Transition) LeadTo(to Status) {
	was, now := statusEvents[t.To], statusEvents[to]
	if i := slices.Index(t.Before, was.before); i >= 0 {
		t.Before[i] = now.before
	}
	if i := slices.Index(t.After, was.after); i >= 0 {
		t.After[i] = now.after
	}
	t.To = to
}

// Stay makes the transition that of a save which changes nothing: it has no new
// version, no other status, and so none of a status's events.
func (t *Transition) Stay() {
	was := statusEvents[t.To]
	t.Before = slices.DeleteFunc(t.Before, func(e Event) bool { return e == was.before })
	t.After = slices.DeleteFunc(t.After, func(e Event) bool { return e == was.after })
	t.To = t.From
	t.NewVersion = false
}
