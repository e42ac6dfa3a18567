package syntax

import "strings"

// The signs that start Git's conflict markers.
const (
	OursMarker   = "<<<<<<<"
	MiddleMarker = "======="
	TheirsMarker = ">>>>>>>"
)

// MarkerLine returns the line of the first conflict marker in a file, or 0.
func (s Sections) MarkerLine() int {
	if line := MarkerInFields(s.Fields); line > 0 {
		return strings.Count(s.Open, "\n") + line
	}
	if line := findMarker(s.Body, false); line > 0 {
		return s.BodyLine() - 1 + line
	}
	return 0
}

// BodyLine returns the line on which the body starts.
func (s Sections) BodyLine() int {
	return 1 + strings.Count(s.Open, "\n") + strings.Count(s.Fields, "\n") + strings.Count(s.Close, "\n")
}

// MarkerInFields returns the line of the first conflict marker among fields, or 0.
func MarkerInFields(text string) int { return findMarker(text, true) }

// findMarker passes over fenced code, which may be about conflicts. In a body an
// indented line is code too. Among fields it may be part of a string, and counts.
func findMarker(text string, inFields bool) int {
	if !strings.Contains(text, OursMarker) && !strings.Contains(text, TheirsMarker) {
		return 0
	}
	number := 0
	fence := ""       // what opened the code that this line is in
	firstInFence := 0 // the first marker in that code
	for line := range strings.Lines(text) {
		number++
		trimmed := strings.TrimSpace(line)
		word, _, _ := strings.Cut(trimmed, " ")
		hasSign := word == OursMarker || word == TheirsMarker
		unindented := hasSign && line[0] == word[0]
		switch {
		case unindented && inFields:
			// It cannot be part of an indented string, so no fence in one hides it.
			return number
		case unindented, hasSign && inFields:
			if fence == "" {
				return number
			}
			if firstInFence == 0 {
				firstInFence = number
			}
		case fence == "":
			fence = openingFence(trimmed)
		case strings.HasPrefix(trimmed, fence) && strings.Trim(trimmed, fence[:1]) == "":
			fence, firstInFence = "", 0
		}
	}
	return firstInFence // a fence that is never closed hides nothing
}

// openingFence returns the backticks or tildes with which line opens fenced code, or "".
func openingFence(line string) string {
	if !strings.HasPrefix(line, "```") && !strings.HasPrefix(line, "~~~") {
		return ""
	}
	info := strings.TrimLeft(line, line[:1])
	if strings.Contains(info, "`") {
		return "" // inline code
	}
	return line[:len(line)-len(info)]
}
