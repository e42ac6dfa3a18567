package prose

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// Merge combines two sides' changes to a text: by line, and by word where lines
// conflict. Each region holds one piece of text.
func Merge(base, ours, theirs string) []textdiff.Region {
	m := merger{readText(base), readText(ours), readText(theirs)}
	var outcomes []outcome
	for _, cluster := range m.clusters() {
		outcomes = append(outcomes, m.mergeCluster(cluster)...)
	}
	m.refuseMisread(outcomes)
	refuseDoubled(base, outcomes)
	m.refuseRepeatedLines(outcomes)
	m.refuseRevived(outcomes)
	return m.regions(outcomes)
}

type merger struct{ base, ours, theirs text }

// An outcome is the merge of one stretch of lines.
type outcome struct {
	textdiff.Stretch
	parts  []part
	byWord bool
	keys   []string // of the units that a merge by word means to give
}

// A part is some text as each version has it, and its merge.
type part struct {
	base, ours, theirs string
	merged             string // ours, in a conflict
	conflict           bool
}

func conflictPart(base, ours, theirs string) part {
	return part{base: base, ours: ours, theirs: theirs, merged: ours, conflict: true}
}

func (o outcome) conflicts() bool {
	return slices.ContainsFunc(o.parts, func(p part) bool { return p.conflict })
}

// clusters groups the stretches that only blank lines keep apart. Blank lines are
// all alike, so a comparison of lines may have matched the wrong ones.
func (m merger) clusters() (clusters [][]textdiff.Stretch) {
	stretches := textdiff.Stretches(m.base.lines, m.ours.lines, m.theirs.lines)
	start := 0
	for i, s := range stretches {
		isLast := i == len(stretches)-1
		if isLast || !m.base.allBlank(textdiff.Range{Start: s.Base.End, End: stretches[i+1].Base.Start}) {
			clusters = append(clusters, stretches[start:i+1])
			start = i + 1
		}
	}
	return clusters
}

// mergeCluster merges each stretch by itself, and failing that all as one.
func (m merger) mergeCluster(cluster []textdiff.Stretch) []outcome {
	var outcomes []outcome
	for i := 0; i < len(cluster); i++ {
		s := cluster[i]
		if i+1 < len(cluster) && m.atOnePlace(s, cluster[i+1]) {
			i++
			outcomes = append(outcomes, m.mergeByWord(spanning(s, cluster[i])))
			continue
		}
		outcomes = append(outcomes, m.mergeStretch(s)...)
	}
	if len(cluster) == 1 {
		return outcomes
	}
	whole := spanning(cluster[0], cluster[len(cluster)-1])
	if misaligned(outcomes) {
		return []outcome{m.mergeByWord(whole)}
	}
	if slices.ContainsFunc(outcomes, outcome.conflicts) || len(addedByBoth(outcomes, addedLines)) > 0 {
		if asOne := m.mergeByWord(whole); !asOne.conflicts() {
			return []outcome{asOne}
		}
	}
	return outcomes
}

// misaligned reports whether both sides seem to have removed some text that one
// of them has nearby. That side edited it, and removed the block beside it.
func misaligned(outcomes []outcome) bool {
	const run = 4 // words; few, since the text was edited
	removed := map[string]bool{}
	var oneSided []part
	for _, o := range outcomes {
		for _, p := range o.parts {
			if p.ours == p.base || p.theirs == p.base {
				oneSided = append(oneSided, p)
				continue
			}
			for _, phrase := range runsIn(p.base, run) {
				removed[phrase] = true
			}
			for _, phrase := range append(runsIn(p.ours, run), runsIn(p.theirs, run)...) {
				delete(removed, phrase)
			}
		}
	}
	if len(removed) == 0 {
		return false
	}
	count := func(text string) int {
		return len(slices.DeleteFunc(runsIn(text, run), func(phrase string) bool { return !removed[phrase] }))
	}
	return slices.ContainsFunc(oneSided, func(p part) bool { return max(count(p.ours), count(p.theirs)) > count(p.base) })
}

func spanning(first, last textdiff.Stretch) textdiff.Stretch {
	first.Base.End = last.Base.End
	first.Ours.End = last.Ours.End
	first.Theirs.End = last.Theirs.End
	first.OneForOne = false
	return first
}

// atOnePlace reports whether two neighbours in a cluster are an insertion by each
// side. Lines that join the block above or below belong to it, and have their own place.
func (m merger) atOnePlace(above, below textdiff.Stretch) bool {
	if above.Base.Len() > 0 || below.Base.Len() > 0 {
		return false
	}
	inOrder := func(first text, a textdiff.Range, second text, b textdiff.Range) bool {
		if first.allBlank(a) || second.allBlank(b) {
			return false
		}
		joinsAbove := !first.isBlank(a.Start-1) && !first.isBlank(a.Start)
		joinsBelow := !second.isBlank(b.End-1) && !second.isBlank(b.End)
		return !joinsAbove && !joinsBelow
	}
	return inOrder(m.ours, above.Ours, m.theirs, below.Theirs) || inOrder(m.theirs, above.Theirs, m.ours, below.Ours)
}

// mergeStretch merges by line, or else by word.
func (m merger) mergeStretch(s textdiff.Stretch) []outcome {
	byLine := m.mergeByLine(s)
	if !byLine.conflicts() {
		return []outcome{byLine}
	}
	byWord := m.mergeByWord(s)
	if !byWord.conflicts() || !s.OneForOne || s.Base.Len() == 1 {
		return []outcome{byWord}
	}
	// Neighbouring lines that were rewritten one for one need no margin.
	var lines []outcome
	for i := range s.Base.Len() {
		nth := func(r textdiff.Range) textdiff.Range { return textdiff.Range{Start: r.Start + i, End: r.Start + i + 1} }
		lines = append(lines, m.mergeStretch(textdiff.Stretch{Base: nth(s.Base), Ours: nth(s.Ours), Theirs: nth(s.Theirs)})...)
	}
	// Where words may have moved between lines, taking a side for one line could lose or repeat them.
	wrapped := slices.ContainsFunc(lines[1:], func(o outcome) bool { return m.ours.continues(o.Ours.Start) || m.theirs.continues(o.Theirs.Start) })
	if wrapped && slices.ContainsFunc(lines, outcome.conflicts) {
		return []outcome{byWord}
	}
	return lines
}

func (m merger) mergeByLine(s textdiff.Stretch) outcome {
	p := m.asConflict(s)
	regions := s.Merge(m.base.lines, m.ours.lines, m.theirs.lines)
	if len(regions) == 1 && !regions[0].Conflict {
		p.merged, p.conflict = strings.Join(regions[0].Ours, ""), false
	}
	return outcome{Stretch: s, parts: []part{p}}
}

func (m merger) asConflict(s textdiff.Stretch) part {
	return conflictPart(m.base.join(s.Base), m.ours.join(s.Ours), m.theirs.join(s.Theirs))
}

func (m merger) mergeByWord(s textdiff.Stretch) outcome {
	parts, keys := mergeUnits(m.base.passage(s.Base), m.ours.passage(s.Ours), m.theirs.passage(s.Theirs))
	return outcome{Stretch: s, parts: parts, byWord: true, keys: keys}
}

// refuseMisread makes a conflict of each merge by word that does not read back as
// the units it was made of: one side's line break may fall in the other's heading.
func (m merger) refuseMisread(outcomes []outcome) {
	if !slices.ContainsFunc(outcomes, func(o outcome) bool { return o.byWord }) {
		return
	}
	result, lines := m.assemble(outcomes)
	for i, o := range outcomes {
		if !o.byWord || o.conflicts() {
			continue
		}
		if lines[i].End > len(result.lines) || !slices.Equal(result.passage(lines[i]).keys, o.keys) {
			outcomes[i].parts = []part{m.asConflict(o.Stretch)}
		}
	}
}

// assemble returns the merged text, with our side of each conflict, and the lines that each outcome has in it.
func (m merger) assemble(outcomes []outcome) (text, []textdiff.Range) {
	var merged strings.Builder
	lines := make([]textdiff.Range, len(outcomes))
	done, line := 0, 0
	for i, o := range outcomes {
		merged.WriteString(m.base.join(textdiff.Range{Start: done, End: o.Base.Start}))
		line += o.Base.Start - done
		from := merged.Len()
		for _, p := range o.parts {
			merged.WriteString(p.merged)
		}
		lines[i].Start = line
		for range strings.Lines(merged.String()[from:]) {
			line++
		}
		lines[i].End = line
		done = o.Base.End
	}
	merged.WriteString(m.base.join(textdiff.Range{Start: done, End: len(m.base.lines)}))
	return readText(merged.String()), lines
}

// regions spells out the outcomes, with the unchanged lines between them.
func (m merger) regions(outcomes []outcome) (regions []textdiff.Region) {
	var merged strings.Builder
	flush := func() {
		if merged.Len() > 0 {
			text := []string{merged.String()}
			regions = append(regions, textdiff.Region{Ours: text, Theirs: text})
			merged.Reset()
		}
	}
	done := 0
	for _, o := range outcomes {
		merged.WriteString(m.base.join(textdiff.Range{Start: done, End: o.Base.Start}))
		for _, p := range o.parts {
			if !p.conflict {
				merged.WriteString(p.merged)
				continue
			}
			flush()
			regions = append(regions, textdiff.Region{Base: []string{p.base}, Ours: []string{p.ours}, Theirs: []string{p.theirs}, Conflict: true})
		}
		done = o.Base.End
	}
	merged.WriteString(m.base.join(textdiff.Range{Start: done, End: len(m.base.lines)}))
	flush()
	return regions
}
