package journal

// An Action is all the events of one operation.
type Action struct {
	// After is the ID to read from to get the action again.
	After  ID
	Events []Event
}

// Actions is Read for those who tell people, and want an operation whole even
// where it lies across two segments.
func (j *Journal) Actions(after ID) (actions []Action, next ID, err error) {
	next = after
	for isFirstRead := true; ; isFirstRead = false {
		events, end, err := j.Read(next)
		if err != nil {
			return nil, after, err
		}
		for _, event := range events {
			last := len(actions) - 1
			switch {
			case last >= 0 && actions[last].continuesWith(event):
				actions[last].Events = append(actions[last].Events, event)
			case isFirstRead:
				actions = append(actions, Action{After: next, Events: []Event{event}})
			default:
				return actions, next, nil // later reads only complete the last action
			}
			next = event.ID
		}
		next = end
		if len(events) == 0 {
			return actions, next, nil
		}
	}
}

// continuesWith reports whether an event is of the same operation. An operation's events
// share its time. That of a recovered publish has only seconds, so the commit counts too.
func (a Action) continuesWith(event Event) bool {
	last := a.Events[len(a.Events)-1]
	if !last.Time.Equal(event.Time) {
		return false
	}
	return last.Data.Commit == event.Data.Commit || last.Data.Commit.IsZero() || event.Data.Commit.IsZero()
}
