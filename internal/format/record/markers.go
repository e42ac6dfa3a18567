package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/textdiff"
)

// Markers returns the merge with Git's conflict markers around only the lines
// that conflict. A binary file cannot hold markers, and stays Ours.
func Markers(path content.Path, s Sides, limits content.Limits, oursLabel, theirsLabel string) []byte {
	merged := Merge(path, s, limits)
	if len(merged.Conflicts) == 0 {
		return merged.Data
	}
	taking := func(side Side) []byte {
		return merge(path, s, limits, &referee{choices: []Choice{{Take: side}}, byHunk: true}).Data
	}
	ours, form, okOurs := asText(taking(Ours))
	theirs, _, okTheirs := asText(taking(Theirs))
	if ours == theirs {
		ours, form, okOurs = asText(s.Ours)
		theirs, _, okTheirs = asText(s.Theirs)
	}
	if !okOurs || !okTheirs {
		return s.Ours
	}
	a, b := textdiff.SplitLines(ours), textdiff.SplitLines(theirs)
	var out []string
	at := 0
	for _, h := range joinNear(textdiff.Hunks(a, b), a) {
		out = append(append(out, a[at:h.Start]...), marker(oursMarker, oursLabel))
		out = append(append(out, a[h.Start:h.End]...), middleMarker+"\n")
		out = append(append(out, b[h.NewStart:h.NewEnd]...), marker(theirsMarker, theirsLabel))
		at = h.End
	}
	form.Unended = form.Unended && at < len(a)
	return form.Encode(strings.Join(append(out, a[at:]...), ""))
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

func marker(sign, label string) string {
	return strings.Join(append([]string{sign}, strings.Fields(label)...), " ") + "\n"
}
