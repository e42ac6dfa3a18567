package syntax

import "strings"

// The text between two values is a gap. It holds only white space and comments,
// so a comment can be found there without knowing the language.

// commentStart returns where the comment starts in one line of a gap, or -1.
func commentStart(line string) int {
	text := strings.TrimLeft(line, " \t")
	if strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*") {
		return len(line) - len(text)
	}
	return strings.IndexByte(line, '#')
}

// HasComment reports whether a gap holds a comment.
func HasComment(gap string) bool {
	for line := range strings.Lines(gap) {
		if commentStart(line) >= 0 {
			return true
		}
	}
	return false
}

// SplitLead cuts the lines above an entry after the last blank one.
func SplitLead(lead string) (gap, comments string) {
	cut, end := 0, 0
	for line := range strings.Lines(lead) {
		end += len(line)
		if commentStart(line) < 0 {
			cut = end
		}
	}
	return lead[:cut], lead[cut:]
}

// AllComments returns every comment in and around e, in order, each with its sign.
func (e *Entry) AllComments() []string { return e.appendComments(nil) }

func (e *Entry) appendComments(found []string) []string {
	found = appendCommentsIn(found, e.Gap, e.Comments, e.Sep, e.Trail, e.Node.Opening)
	for _, child := range e.Node.Entries {
		found = child.appendComments(found)
	}
	return appendCommentsIn(found, e.Node.Closing, e.Foot)
}

func appendCommentsIn(found []string, gaps ...string) []string {
	for _, gap := range gaps {
		for start := 0; start < len(gap); {
			end := LineEnd(gap, start)
			if i := commentStart(gap[start:end]); i >= 0 {
				end = LineEnd(gap, CommentEnd(gap, start+i)) // one in /* */ may span lines
				found = append(found, strings.TrimSpace(gap[start+i:end]))
			}
			start = end + 1
		}
	}
	return found
}
