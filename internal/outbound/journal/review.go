package journal

import (
	"net/url"
	"slices"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
)

// A ReviewState says whom an event about a draft concerns, as things stood then.
type ReviewState struct {
	// Stage is where the draft now waits or, if it waits nowhere, where it did until this event.
	Stage content.StageName `json:"stage,omitempty"`
	// Reviewers are the users whose approval it waits, or waited, for at Stage.
	Reviewers []content.User `json:"reviewers,omitempty"`
	// Asked are those of Reviewers for whom it began to wait with this event.
	Asked []content.User `json:"asked,omitempty"`
	// Authors edited or submitted it.
	Authors []content.User `json:"authors,omitempty"`
}

// Reviews holds the ReviewState of each after-event that has one.
type Reviews map[hooks.Event]*ReviewState

// IsAboutReview reports whether an event is a step in the review of any of its records.
func IsAboutReview(e Event) bool {
	return slices.ContainsFunc(e.Data.Records, func(r Record) bool { return r.Review != nil })
}

// SetAddress gives the review page's address, for the links in the events that are
// read from now on. Links are not stored, as the address can change while an event waits.
func (j *Journal) SetAddress(address string) { j.address.Store(&address) }

// Address returns what SetAddress was given.
func (j *Journal) Address() string {
	if address := j.address.Load(); address != nil {
		return *address
	}
	return ""
}

// WorkspaceLink returns the address of a workspace's page.
func WorkspaceLink(address string, name content.Workspace) string {
	return address + "/workspaces/" + url.PathEscape(string(name))
}

// addLinks gives each review event the address of its page.
func (j *Journal) addLinks(events []Event) {
	address := j.Address()
	if address == "" {
		return
	}
	for i, e := range events {
		if IsAboutReview(e) {
			events[i].Data.URL = WorkspaceLink(address, e.Data.Workspace)
		}
	}
}
