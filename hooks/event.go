package hooks

import (
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

type (
	// A Name says which event this is.
	Name = status.Event
	// An ID names a record wherever it moves.
	ID = content.ID
	// A Lang is a language code. The default language is "".
	Lang = content.Lang
	// A Workspace is the name of a branch.
	Workspace = content.Workspace
	// A Status is where a version stands, such as "draft" or "in-review".
	Status = status.Status
	// An Action is what a save asks for, such as "request-approval", or else
	// "approve", "discard", "move", "delete" or "unpublish".
	Action = status.Action
	// A ChangeKind is "new", "modified", "moved" or "deleted".
	ChangeKind = draft.Kind
)

// The events. Those that end in -ing come before the access check and the
// write, and the others after.
const (
	Creating           Name = status.Creating
	Created            Name = status.Created
	CreatingLanguage   Name = status.CreatingLanguage
	CreatedLanguage    Name = status.CreatedLanguage
	Saving             Name = status.Saving
	Saved              Name = status.Saved
	CheckingOut        Name = status.CheckingOut
	CheckedOut         Name = status.CheckedOut
	RequestingApproval Name = status.RequestingApproval
	RequestedApproval  Name = status.RequestedApproval
	Approving          Name = status.Approving
	Approved           Name = status.Approved
	Rejecting          Name = status.Rejecting
	Rejected           Name = status.EventRejected
	CheckingIn         Name = status.CheckingIn
	CheckedIn          Name = status.CheckedIn
	Scheduling         Name = status.Scheduling
	Scheduled          Name = status.EventScheduled
	Publishing         Name = status.Publishing
	Published          Name = status.EventPublished
	Moving             Name = status.Moving
	Moved              Name = status.Moved
	Deleting           Name = status.Deleting
	Deleted            Name = status.Deleted
	Discarding         Name = status.Discarding
	Discarded          Name = status.Discarded
	// ScheduleRefused reports a scheduled publish that was due and was refused.
	ScheduleRefused Name = status.ScheduleRefused
	// ScheduleCancelled reports a schedule that an edit of its draft ended.
	ScheduleCancelled Name = status.ScheduleCancelled
	// Unpublished follows Published for a record that left live and is kept as a draft.
	Unpublished Name = status.Unpublished
	// ExpirySet reports that a live record is to be unpublished at [Event.Until].
	ExpirySet Name = status.ExpirySet
	// ExpiryWithdrawn reports that it no longer is.
	ExpiryWithdrawn Name = status.ExpiryWithdrawn
	// ExpiryRefused reports the first refusal of an expiry that is due. It is tried again.
	ExpiryRefused Name = status.ExpiryRefused
	// Commented reports a comment or a reply on a draft. Its action is "comment" or "suggest".
	Commented Name = status.Commented
)

// An Event is one step in the life of one record.
type Event struct {
	Name      Name      `json:"event"`
	Workspace Workspace `json:"workspace"`
	Actor     acl.User  `json:"actor"`
	Action    Action    `json:"action"`

	ID         ID         `json:"id"`
	Lang       Lang       `json:"lang,omitempty"`
	Path       acl.Path   `json:"path"`
	From       acl.Path   `json:"from,omitempty"` // where a moved record was
	Change     ChangeKind `json:"change,omitempty"`
	Transition Transition `json:"transition"`

	// Right is the right that the actor needs. A handler of a before-event may
	// set another, higher or lower, and the access check asks for that one.
	Right acl.Right `json:"right,omitempty"`
	// Content is the record as it would be saved. Only Saving has it.
	Content string `json:"content,omitempty"`
	// Commit is live's new commit, in the after-events of a publish.
	Commit repo.Hash `json:"commit,omitzero"`
	// Message is the actor's comment, or the reason for ScheduleRefused, ScheduleCancelled or ExpiryRefused.
	Message string `json:"message,omitempty"`
	// Until is the time of the expiry, in the events of one and of a publish that sets one.
	Until time.Time `json:"until,omitzero"`
	// Upstream marks the after-events of a commit that was made on the hosted branch. Its Actor is "upstream".
	Upstream bool `json:"upstream,omitempty"`
	// DryRun says that nothing will be written, and no after-event sent.
	DryRun bool `json:"dry_run,omitempty"`
}

// A Transition is what a save does to a version's status. From is "" for a first version.
type Transition struct {
	From       Status `json:"from"`
	To         Status `json:"to"`
	NewVersion bool   `json:"new_version"`
}
