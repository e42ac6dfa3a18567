package prose

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// The checks here read the merged text, so they hold however the versions were matched.

// tellingWords is how many words it takes to know a line again.
const tellingWords = 3

// refuseRepeatedLines makes conflicts of a new line that the merge has more often than
// either side: a heading within one section, or a line that a merge by word has made.
func (m merger) refuseRepeatedLines(outcomes []outcome) {
	result, lines := m.assemble(outcomes)
	keys := result.lineKeys()
	inResult := tally(keys)
	inOurs := tally(m.ours.lineKeys())
	inTheirs := tally(m.theirs.lineKeys())
	inBase := tally(m.base.lines)
	repeated := map[string]bool{}
	for i, o := range outcomes {
		if o.conflicts() {
			continue
		}
		for n := lines[i].Start; n < min(lines[i].End, len(keys)); n++ {
			key := keys[n]
			if inBase[result.lines[n]] > 0 || inResult[key] <= max(inOurs[key], inTheirs[key], 1) {
				continue
			}
			madeByWord := o.byWord && len(wordsIn(result.lines[n])) >= tellingWords
			if madeByWord || result.headingLevel(n) > 0 {
				repeated[key] = true
			}
		}
	}
	for i, o := range outcomes {
		if !o.conflicts() && slices.ContainsFunc(within(keys, lines[i]), func(key string) bool { return repeated[key] }) {
			outcomes[i].parts = []part{m.asConflict(o.Stretch)}
		}
	}
}

// within returns the items in r, which may reach past them if the text has no final line break.
func within(items []string, r textdiff.Range) []string {
	return items[min(r.Start, len(items)):min(r.End, len(items))]
}

// lineKeys returns the text of each line, and for a heading also that of the headings it is under.
func (t text) lineKeys() []string {
	keys := make([]string, len(t.lines))
	var open []int // the lines of the headings whose sections have not ended
	for i, line := range t.lines {
		keys[i] = strings.TrimSpace(line)
		level := t.headingLevel(i)
		if level == 0 {
			continue
		}
		open = slices.DeleteFunc(open, func(above int) bool { return t.headingLevel(above) >= level })
		if len(open) > 0 {
			keys[i] = keys[open[len(open)-1]] + "\n" + keys[i]
		}
		open = append(open, i)
	}
	return keys
}

// headingLevel returns how many # signs make line i a heading, or 0.
func (t text) headingLevel(i int) int {
	const deepest = 6
	level := strings.Count(t.lines[i][:headingMarker(t.lines[i])], "#")
	if t.roles[i].kind != firstLine || level > deepest {
		return 0
	}
	return level
}

// refuseRevived makes conflicts of a line that one side removed and the merge still has.
// The other side moved it, or was matched as if it had, which hid the removal.
func (m merger) refuseRevived(outcomes []outcome) {
	contested := slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool {
		old := m.base.join(o.Base)
		return o.conflicts() || m.ours.join(o.Ours) == old || m.theirs.join(o.Theirs) == old
	})
	if len(contested) == 0 {
		return
	}
	holder := map[string]int{} // for each word of the merged changes, an outcome that has it
	for i, o := range outcomes {
		if o.conflicts() {
			continue
		}
		var merged strings.Builder
		for _, p := range o.parts {
			merged.WriteString(p.merged)
		}
		for _, word := range wordsIn(merged.String()) {
			holder[word] = i
		}
	}
	for _, side := range []text{m.ours, m.theirs} {
		kept := tally(wordsIn(strings.Join(side.lines, "")))
		for _, o := range contested {
			for _, line := range o.Base.Of(m.base.lines) {
				removed := slices.DeleteFunc(wordsIn(line), func(word string) bool { return kept[word] > 0 })
				if i, ok := holderOfMost(removed, holder); ok && !outcomes[i].conflicts() {
					outcomes[i].parts = []part{m.asConflict(outcomes[i].Stretch)}
				}
			}
		}
	}
}

// holderOfMost returns the outcome that has more than half of words, if those are enough to tell.
func holderOfMost(words []string, holder map[string]int) (outcome int, ok bool) {
	held := map[int]int{}
	for _, word := range words {
		i, isHeld := holder[word]
		if !isHeld {
			continue
		}
		held[i]++
		if held[i] >= tellingWords && 2*held[i] > len(words) {
			return i, true
		}
	}
	return 0, false
}

func tally(items []string) map[string]int {
	counts := make(map[string]int, len(items))
	for _, item := range items {
		counts[item]++
	}
	return counts
}
