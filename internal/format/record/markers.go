package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// Markers returns the merge with Git's conflict markers around only the lines
// that conflict. A binary file cannot hold markers, and stays Ours.
func Markers(path content.Path, s Sides, limits content.Limits, oursLabel, theirsLabel string) []byte {
	merged := Merge(path, s, limits)
	if len(merged.Conflicts) == 0 {
		return merged.Data
	}
	// The two merges that each take one side differ just where the sides conflict.
	taking := func(side Side) []byte {
		return Merge(path, s, limits, Choice{Take: side}).Data
	}
	ours, form, okOurs := asText(taking(Ours))
	theirs, _, okTheirs := asText(taking(Theirs))
	if ours == theirs {
		// The conflict does not show in them, so mark all that differs between the sides.
		ours, form, okOurs = asText(s.Ours)
		theirs, _, okTheirs = asText(s.Theirs)
	}
	if !okOurs || !okTheirs {
		return s.Ours
	}
	ourLines, theirLines := textdiff.SplitLines(ours), textdiff.SplitLines(theirs)
	var out []string
	at := 0
	for _, h := range joinNear(textdiff.Hunks(ourLines, theirLines), ourLines) {
		out = append(out, ourLines[at:h.Start]...)
		out = append(out, marker(syntax.OursMarker, oursLabel))
		out = append(out, ourLines[h.Start:h.End]...)
		out = append(out, marker(syntax.MiddleMarker, ""))
		out = append(out, theirLines[h.NewStart:h.NewEnd]...)
		out = append(out, marker(syntax.TheirsMarker, theirsLabel))
		at = h.End
	}
	if at == len(ourLines) {
		form.Unended = false // a marker needs its line end
	}
	out = append(out, ourLines[at:]...)
	return form.Encode(strings.Join(out, ""))
}

// MarkerLeft returns the first line of edited that is one of the markers which
// Markers put into marked, or 0. Unlike a parser, it also looks in fenced code.
func MarkerLeft(marked, edited []byte, oursLabel, theirsLabel string) int {
	isOuter := func(line string) bool {
		return line == marker(syntax.OursMarker, oursLabel) || line == marker(syntax.TheirsMarker, theirsLabel)
	}
	// The middle marker may also underline a heading, so only those too many count.
	middle := marker(syntax.MiddleMarker, "")
	before, _, _ := asText(marked)
	counts := tally(textdiff.SplitLines(before))
	underlines := counts[middle] - counts[marker(syntax.OursMarker, oursLabel)]

	text, _, _ := asText(edited)
	for i, line := range textdiff.SplitLines(text) {
		line = strings.TrimRight(line, " \r\n") + "\n"
		if line == middle {
			underlines--
		}
		if isOuter(line) || underlines < 0 {
			return i + 1
		}
	}
	return 0
}

// joinNear joins the hunks that only blank lines keep apart.
func joinNear(hunks []textdiff.Hunk, old []string) []textdiff.Hunk {
	var joined []textdiff.Hunk
	for _, h := range hunks {
		if n := len(joined) - 1; n >= 0 && strings.TrimSpace(strings.Join(old[joined[n].End:h.Start], "")) == "" {
			joined[n].End, joined[n].NewEnd = h.End, h.NewEnd
		} else {
			joined = append(joined, h)
		}
	}
	return joined
}

// marker returns a marker's line, on which no label can start another.
func marker(sign, label string) string {
	return strings.Join(append([]string{sign}, strings.Fields(label)...), " ") + "\n"
}
