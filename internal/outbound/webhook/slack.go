package webhook

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/notice"
)

// A slackMessage is what Slack's incoming webhooks take, and those that copy them.
type slackMessage struct {
	Text        string `json:"text"`
	Markdown    bool   `json:"mrkdwn"`
	UnfurlLinks bool   `json:"unfurl_links"`
}

// maxChatLength is in characters. It leaves room for the link within the 4,000 that Slack shows as one message.
const maxChatLength = 3500

// newSlackMessage words the events of one action. address is the review page's.
func newSlackMessage(events []journal.Event, address string) slackMessage {
	sections := worthTelling(events)
	var lines []string
	for _, section := range sections {
		lines = append(lines, section.Headline(notice.Names{}))
	}
	// The last section is the action's outcome, and the others repeat its records and its message.
	outcome := sections[len(sections)-1]
	if reviewers := askedIn(events); reviewers != nil {
		lines = append(lines, "Waiting for "+strings.Join(reviewers, ", "))
	}
	lines = slices.Concat(lines, outcome.Quote(), outcome.List(notice.Names{}))

	text := []rune(strings.Join(lines, "\n"))
	if len(text) > maxChatLength {
		text = append(text[:maxChatLength], '…')
	}
	return slackMessage{Text: escapeForChat(string(text)) + "\n" + outcome.Link(address)}
}

// worthTelling returns an action's sections, without the save that goes with every other step.
func worthTelling(events []journal.Event) []notice.Section {
	events = slices.Clone(events)
	for i, event := range events {
		// A draft's first save checks its record out too. Only a withdrawal is news.
		if event.Type == hooks.CheckedOut && !journal.IsAboutReview(event) {
			events[i].Type = hooks.Saved
		}
	}
	isSave := func(e journal.Event) bool { return e.Type == hooks.Saved }
	if others := slices.DeleteFunc(slices.Clone(events), isSave); len(others) > 0 {
		events = others
	}
	return notice.Sections(events)
}

// askedIn returns the reviewers whom an action asks.
func askedIn(events []journal.Event) []string {
	var users []string
	for _, event := range events {
		for _, record := range event.Data.Records {
			if record.Review == nil {
				continue
			}
			for _, user := range record.Review.Asked {
				if !slices.Contains(users, string(user)) {
					users = append(users, string(user))
				}
			}
		}
	}
	return users
}

// escapeForChat keeps text from mentioning anyone or making a link. The entities are Slack's
// own escapes. A zero-width space breaks up what chat servers look for in plain text.
func escapeForChat(text string) string {
	return strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;",
		"@", "@\u200b", "://", ":\u200b//", "www.", "www\u200b.", "](", "]\u200b(",
	).Replace(text)
}
