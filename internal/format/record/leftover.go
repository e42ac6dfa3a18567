package record

import "strings"

const (
	oursMarker   = "<<<<<<<"
	middleMarker = "======="
	theirsMarker = ">>>>>>>"
)

// markerLine returns the line of the first conflict marker, or 0.
func (f *file) markerLine() int {
	if line := findMarker(f.yaml, true); line > 0 {
		return strings.Count(f.open, "\n") + line
	}
	if line := findMarker(f.body, false); line > 0 {
		return strings.Count(f.text[:len(f.text)-len(f.body)], "\n") + line
	}
	return 0
}

// findMarker passes over fenced code, which may be about conflicts. In Markdown
// an indented line is code too; in YAML it may be block text.
func findMarker(text string, indented bool) int {
	if !strings.Contains(text, oursMarker) && !strings.Contains(text, theirsMarker) {
		return 0
	}
	number, fence, fenced := 0, "", 0
	for line := range strings.Lines(text) {
		number++
		trimmed := strings.TrimSpace(line)
		word, _, _ := strings.Cut(trimmed, " ")
		switch {
		case (word == oursMarker || word == theirsMarker) && (indented || line[0] == word[0]):
			// An unindented marker cannot be inside YAML's block text.
			if fence == "" || indented && line[0] == word[0] {
				return number
			}
			if fenced == 0 {
				fenced = number
			}
		case fence == "":
			fence = fenceOf(trimmed)
		case strings.HasPrefix(trimmed, fence) && strings.Trim(trimmed, fence[:1]) == "":
			fence, fenced = "", 0
		}
	}
	return fenced // a fence that is never closed hides nothing
}

func fenceOf(line string) string {
	if !strings.HasPrefix(line, "```") && !strings.HasPrefix(line, "~~~") {
		return ""
	}
	info := strings.TrimLeft(line, line[:1])
	if strings.Contains(info, "`") {
		return ""
	}
	return line[:len(line)-len(info)]
}
