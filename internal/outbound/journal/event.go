package journal

import (
	"fmt"
	"strconv"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// The events that are about no record.
const (
	WorkspaceCreated hooks.Name = "workspace-created"
	// WorkspaceChanged is for a change that has no event of its own, such as an update from live.
	WorkspaceChanged hooks.Name = "workspace-changed"
	WorkspaceDeleted hooks.Name = "workspace-deleted"
	// Missed stands in for events that can no longer be had.
	Missed hooks.Name = "missed"
)

// An ID is a place in the journal. IDs rise, and come from the clock so that
// none is used again after a power cut or the loss of the journal.
type ID uint64

// ParseID reads what String wrote.
func ParseID(text string) (ID, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	return ID(n), err
}

func (id ID) String() string { return fmt.Sprintf("%016d", uint64(id)) }

// MarshalText makes an ID a string in JSON, as it is in headers.
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads what MarshalText wrote.
func (id *ID) UnmarshalText(text []byte) (err error) {
	*id, err = ParseID(string(text))
	return err
}

// An Event is one thing that an operation did, to all the records that it did it to.
type Event struct {
	ID   ID         `json:"id"`
	Type hooks.Name `json:"type"`
	Time time.Time  `json:"timestamp"`
	Data Data       `json:"data"`
}

// Data says who did it, where, and to what.
type Data struct {
	Workspace content.Workspace `json:"workspace,omitempty"`
	Actor     content.User      `json:"actor,omitempty"`
	// Commit is live's new commit, in the events of a publish.
	Commit  repo.Hash `json:"commit,omitzero"`
	Message string    `json:"message,omitempty"`
	// Upstream marks a commit that was made on the hosted branch.
	Upstream bool `json:"upstream,omitempty"`
	// MessageForMore says that the message was given for records beyond this event's, which other events have.
	MessageForMore bool     `json:"message_for_more,omitempty"`
	Records        []Record `json:"records,omitempty"`
	// URL is the page on which to review the records, if any of them has a Review.
	URL string `json:"url,omitempty"`
}

// A Record is one record's part in an event.
type Record struct {
	ID         content.ID       `json:"id"`
	Lang       content.Lang     `json:"lang,omitempty"`
	Path       content.Path     `json:"path"`
	From       content.Path     `json:"from,omitempty"`
	Change     hooks.ChangeKind `json:"change,omitempty"`
	Action     hooks.Action     `json:"action"`
	Transition hooks.Transition `json:"transition"`
	// Until is the time of the record's expiry, in the events of one and of a publish that sets one.
	Until time.Time `json:"until,omitzero"`
	// Review is set if the event is a step in a draft's review.
	Review *ReviewState `json:"review,omitempty"`
}

// These keep one event small enough for any receiver.
const (
	maxRecords       = 500
	maxMessageLength = 4096
)

// Group turns an operation's after-events, which are of one record each, into
// events of many. Each record's events stay in their order.
func Group(after []hooks.Event, reviews Reviews, at time.Time) []Event {
	type key struct {
		name      hooks.Name
		workspace content.Workspace
		actor     content.User
		commit    repo.Hash
		message   string
	}
	type place struct {
		workspace content.Workspace
		path      content.Path
	}
	var events []Event
	newestOfKind := map[key]int{} // these hold indexes into events
	newestOfRecord := map[place]int{}
	for _, e := range after {
		kind := key{e.Name, e.Workspace, e.Actor, e.Commit, e.Message}
		record := place{e.Workspace, e.Path}
		i, found := newestOfKind[kind]
		// Joining an event from before the record's last one would change its order.
		if !found || i < newestOfRecord[record] || len(events[i].Data.Records) == maxRecords {
			i = len(events)
			newestOfKind[kind] = i
			events = append(events, Event{Type: e.Name, Time: at.UTC(), Data: Data{
				Workspace: e.Workspace, Actor: e.Actor, Commit: e.Commit, Upstream: e.Upstream, Message: fmt.Sprintf("%.*s", maxMessageLength, e.Message),
			}})
		}
		newestOfRecord[record] = i
		events[i].Data.Records = append(events[i].Data.Records, Record{
			ID: e.ID, Lang: e.Lang, Path: e.Path, From: e.From, Change: e.Change, Action: e.Action, Transition: e.Transition, Until: e.Until,
			Review: reviews[e],
		})
	}
	markSharedMessages(events)
	return events
}

// markSharedMessages marks each event that has only some of the records which its message was given for.
func markSharedMessages(events []Event) {
	givenFor := map[string]map[content.Path]bool{}
	for _, event := range events {
		message := event.Data.Message
		if message == "" {
			continue
		}
		if givenFor[message] == nil {
			givenFor[message] = map[content.Path]bool{}
		}
		for _, r := range event.Data.Records {
			givenFor[message][r.Path] = true
		}
	}
	for i, event := range events {
		// A publish's message is judged by its commit, and a cancelled schedule's is Stet's own, about one record.
		isComment := event.Data.Commit.IsZero() && event.Type != hooks.ScheduleCancelled
		events[i].Data.MessageForMore = isComment && len(event.Data.Records) < len(givenFor[event.Data.Message])
	}
}

// A line is an event as it is stored. One with no event only marks a place.
type line struct {
	ID ID `json:"id"`
	// Live is the commit up to which every publish is in this line or an earlier one.
	Live repo.Hash  `json:"live"`
	Type hooks.Name `json:"type,omitempty"`
	Time time.Time  `json:"timestamp,omitzero"`
	Data Data       `json:"data,omitzero"`
}

func nextID(last ID) ID { return max(last+1, ID(max(time.Now().UnixMicro(), 0))) }
