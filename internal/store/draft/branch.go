package draft

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// saveTrailer marks the commits that Stet saves on a branch, which stay out of live's
// history unless they are published. As part of the message it outlasts a rebase in a clone.
const saveTrailer = "\nStet-Save: "

// MarkAsSave adds the trailer to the message of a commit in a workspace.
func MarkAsSave(message string, name content.Workspace) string {
	message = strings.TrimSuffix(message, "\n")
	lastLine := message[strings.LastIndexByte(message, '\n')+1:]
	if !strings.HasPrefix(lastLine, "Stet-") {
		message += "\n" // trailers are a paragraph of their own
	}
	return message + saveTrailer + string(name)
}

// IsSaveMessage reports whether a commit's message has that trailer.
func IsSaveMessage(message string) bool { return strings.Contains(message, saveTrailer) }
