// Package notice words events for people, in mail and in chat. What it returns is
// plain text with no control characters, which each medium escapes in its own way.
package notice

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/store/draft"
)

// Events that are told in a way of their own.
const (
	// Asked is no event of the journal. It is what any event is to the reviewers whom it asks.
	Asked hooks.Name = "asked"
)

var headlines = map[hooks.Name]string{
	Asked:                    "Please review {records} in {workspace}",
	hooks.Created:            "{actor} created {records} in {workspace}",
	hooks.CreatedLanguage:    "{actor} translated {records} in {workspace}",
	hooks.Saved:              "{actor} saved {records} in {workspace}",
	hooks.Moved:              "{actor} moved {records} in {workspace}",
	hooks.Deleted:            "{actor} deleted {records} in {workspace}",
	hooks.Discarded:          "{actor} discarded {records} in {workspace}",
	hooks.RequestedApproval:  "{actor} submitted {records} in {workspace} for review",
	hooks.CheckedOut:         "{actor} took {records} in {workspace} back to draft",
	hooks.Approved:           "{actor} approved {records} in {workspace}",
	hooks.Rejected:           "{actor} rejected {records} in {workspace}",
	hooks.Commented:          "{actor} commented on {records} in {workspace}",
	hooks.CheckedIn:          "Ready to publish: {records} in {workspace}",
	hooks.Scheduled:          "{actor} scheduled {records} in {workspace}",
	hooks.Published:          "{actor} published {records} from {workspace}",
	hooks.ScheduleRefused:    "The scheduled publish of {records} in {workspace} failed",
	hooks.ScheduleCancelled:  "The scheduled publish of {records} in {workspace} was cancelled",
	hooks.Unpublished:        "{actor} unpublished {records} into {workspace}",
	hooks.ExpirySet:          "{actor} set an expiry for {records}",
	hooks.ExpiryWithdrawn:    "{actor} withdrew the expiry of {records}",
	hooks.ExpiryRefused:      "The expiry of {records} failed, so nothing was taken off the site",
	journal.WorkspaceCreated: "{actor} created the workspace {workspace}",
	journal.WorkspaceChanged: "{actor} changed the workspace {workspace}",
	journal.WorkspaceDeleted: "{actor} deleted the workspace {workspace}",
	journal.Missed:           "Some events are no longer kept, and were not told here",
}

const (
	// maxListed is how many records one section names.
	maxListed = 20
	// maxNameLength cuts a title or a path, in characters.
	maxNameLength = 300
)

// A Section is one thing that an action did, to all the records that it did it to.
type Section struct {
	Type hooks.Name
	journal.Data
}

// Sections joins the events that differ only in their records.
func Sections(events []journal.Event) []Section {
	var sections []Section
	for _, e := range events {
		i := slices.IndexFunc(sections, func(s Section) bool { return s.Type == e.Type && s.Workspace == e.Data.Workspace })
		if i < 0 {
			i = len(sections)
			sections = append(sections, Section{Type: e.Type})
		}
		// The last event has the actor and the message: a folder's edits are saved before the step that was asked for.
		data := e.Data
		data.Records = append(sections[i].Records, e.Data.Records...)
		sections[i].Data = data
	}
	for i := range sections {
		seen := map[content.Path]bool{}
		sections[i].Records = slices.DeleteFunc(sections[i].Records, func(r journal.Record) bool {
			repeated := seen[r.Path]
			seen[r.Path] = true
			return repeated
		})
	}
	return sections
}

// Names has what people know users and records as. A user or a path that it lacks stands for itself.
type Names struct {
	Users  map[content.User]string
	Titles map[content.Path]string
}

// User returns a user's name.
func (n Names) User(user content.User) string { return OneLine(cmp.Or(n.Users[user], string(user))) }

// Headline says in one line what happened.
func (s Section) Headline(names Names) string {
	records := fmt.Sprintf("%d changes", len(s.Records))
	if len(s.Records) == 1 {
		path := s.Records[0].Path
		records = OneLine(string(path))
		if title := names.Titles[path]; title != "" {
			records = `"` + OneLine(title) + `"`
		}
	}
	headline := cmp.Or(headlines[s.Type], "{actor}: "+string(s.Type)+", {records} in {workspace}")
	return strings.NewReplacer("{actor}", names.User(s.Actor), "{records}", records, "{workspace}", string(s.Workspace)).Replace(headline)
}

// Listed returns the records that List names.
func (s Section) Listed() []journal.Record { return s.Records[:min(len(s.Records), maxListed)] }

// List returns a line for each of the first records, and one that counts the rest.
func (s Section) List(names Names) []string {
	var lines []string
	for _, r := range s.Listed() {
		line := OneLine(string(r.Path))
		if title := names.Titles[r.Path]; title != "" {
			line = OneLine(title) + ", " + line
		}
		var notes []string
		if r.Change != "" {
			notes = append(notes, string(r.Change))
		}
		if r.Review != nil && len(r.Review.Asked) > 0 {
			notes = append(notes, "waits at stage "+OneLine(string(r.Review.Stage)))
		}
		if notes != nil {
			line += " (" + strings.Join(notes, "; ") + ")"
		}
		lines = append(lines, "- "+line)
	}
	if more := len(s.Records) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return lines
}

// Quote returns the lines of the section's message, each marked so that none can pass for Stet's own words.
func (s Section) Quote() []string {
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(s.Message)) {
		lines = append(lines, strings.TrimSpace("> "+withoutControls(line)))
	}
	return lines
}

// IsAboutDrafts reports whether a section's records are in its workspace, and not on live.
func (s Section) IsAboutDrafts() bool {
	isOfExpiry := s.Type == hooks.ExpirySet || s.Type == hooks.ExpiryWithdrawn || s.Type == hooks.ExpiryRefused
	return s.Commit.IsZero() && s.Workspace != content.Live && !isOfExpiry
}

// Link returns the page that shows what a section is about, on the server at address.
func (s Section) Link(address string) string {
	switch {
	case s.Workspace == "" || s.Type == journal.WorkspaceDeleted:
		return address + "/"
	case s.IsAboutDrafts():
		return journal.WorkspaceLink(address, s.Workspace)
	case len(s.Records) == 1 && s.Records[0].ID != "" && s.Records[0].Change != draft.Deleted:
		return address + "/history?record=" + url.QueryEscape("/"+string(s.Records[0].Path))
	}
	return address + "/" // the overview lists the recent publishes
}

// OneLine makes a user's text fit for part of a line.
func OneLine(text string) string {
	runes := []rune(strings.Join(strings.Fields(withoutControls(text)), " "))
	if len(runes) > maxNameLength {
		return string(runes[:maxNameLength]) + "…"
	}
	return string(runes)
}

// withoutControls puts a space for each character that breaks a line or changes the direction of text.
func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
}
