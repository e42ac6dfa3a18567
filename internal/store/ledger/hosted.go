package ledger

import (
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/store/draft"
)

// maxListed bounds the files that a hosted commit's message lists.
const maxListed = 50

// HostedMessage returns the message of the commit that an upstream gets. The host
// may be public, so it has the publisher's words and the paths, and nothing else.
func (e Entry) HostedMessage() string {
	if message := strings.TrimSpace(strings.Map(dropControl, e.Message)); message != "" {
		return message + "\n"
	}
	if len(e.Changes) == 1 {
		return e.Changes[0].sentence() + "\n"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Update %d files\n\n", len(e.Changes))
	for _, change := range e.Changes[:min(len(e.Changes), maxListed)] {
		fmt.Fprintf(&text, "- %s\n", change.sentence())
	}
	if more := len(e.Changes) - maxListed; more > 0 {
		fmt.Fprintf(&text, "- and %d more\n", more)
	}
	return text.String()
}

func (c Change) sentence() string {
	switch c.Kind {
	case draft.New:
		return fmt.Sprintf("Add %s", c.Path)
	case draft.Moved:
		return fmt.Sprintf("Move %s to %s", c.From, c.Path)
	case draft.Deleted:
		return fmt.Sprintf("Delete %s", c.Path)
	case draft.Modified:
	}
	return fmt.Sprintf("Update %s", c.Path)
}

// Disown returns a message that Parse does not take for Stet's, whatever trailers it has.
func Disown(message string) string {
	return strings.ReplaceAll(message, "\n\n"+formatKey+": ", "\n\n "+formatKey+": ")
}
