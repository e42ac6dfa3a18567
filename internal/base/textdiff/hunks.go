package textdiff

import (
	"slices"
	"sort"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"
)

// A Hunk replaces old[Start:End] with new[NewStart:NewEnd].
type Hunk struct{ Start, End, NewStart, NewEnd int }

const (
	// The library finds a shortest edit only up to this many changes, so longer
	// stretches are first cut at the items that occur once on each side.
	exactUpTo = 100
	maxCuts   = 4 // how often a stretch that was cut may be cut again
)

// Hunks returns the changes that turn old into new, in order and not touching.
func Hunks(old, new []string) []Hunk {
	c := comparison{old: old, new: new}
	c.compare(Hunk{0, len(old), 0, len(new)}, maxCuts)
	return c.hunks
}

type comparison struct {
	old, new []string
	hunks    []Hunk
}

// compare adds the changes within h, which it may cut that many more times.
func (c *comparison) compare(h Hunk, cuts int) {
	// Leave out what is the same at the start and at the end.
	for h.Start < h.End && h.NewStart < h.NewEnd && c.old[h.Start] == c.new[h.NewStart] {
		h.Start++
		h.NewStart++
	}
	for h.Start < h.End && h.NewStart < h.NewEnd && c.old[h.End-1] == c.new[h.NewEnd-1] {
		h.End--
		h.NewEnd--
	}
	a, b := c.old[h.Start:h.End], c.new[h.NewStart:h.NewEnd]
	if len(a) == 0 || len(b) == 0 || len(a)+len(b) == 2 {
		c.add(h) // nothing in it can be the same
		return
	}
	if len(a)+len(b) > exactUpTo && cuts > 0 {
		matches := uniqueMatches(a, b)
		if len(matches) == 0 {
			// In a long text every word may repeat, though few runs of words do.
			matches = uniqueMatches(runs(a), runs(b))
		}
		if len(matches) > 0 {
			c.compareAround(matches, h, cuts-1)
			return
		}
	}
	for _, d := range lcs.DiffLines(a, b) {
		c.add(Hunk{h.Start + d.Start, h.Start + d.End, h.NewStart + d.ReplStart, h.NewStart + d.ReplEnd})
	}
}

// compareAround adds the changes within h that lie between the matches.
func (c *comparison) compareAround(matches []uniqueMatch, h Hunk, cuts int) {
	i, j := h.Start, h.NewStart
	for _, m := range matches {
		if c.old[h.Start+m.old] != c.new[h.NewStart+m.new] {
			continue // two runs that are equal only when joined
		}
		c.compare(Hunk{i, h.Start + m.old, j, h.NewStart + m.new}, cuts)
		i, j = h.Start+m.old+1, h.NewStart+m.new+1
	}
	c.compare(Hunk{i, h.End, j, h.NewEnd}, cuts)
}

// add appends h unless it is empty, and joins it to a hunk that it touches.
func (c *comparison) add(h Hunk) {
	last := len(c.hunks) - 1
	switch {
	case h.Start == h.End && h.NewStart == h.NewEnd:
	case last >= 0 && c.hunks[last].End == h.Start:
		c.hunks[last].End, c.hunks[last].NewEnd = h.End, h.NewEnd
	default:
		c.hunks = append(c.hunks, h)
	}
}

// A uniqueMatch is the position on each side of an item that occurs once on both.
type uniqueMatch struct{ old, new int }

// uniqueMatches returns the longest run of items that occur once in a and once in
// b, in the same order, as a patience diff does. Blank ones do not count.
func uniqueMatches(a, b []string) []uniqueMatch {
	type tally struct{ inA, inB, atInB int }
	seen := make(map[string]tally, len(a))
	for _, item := range a {
		seen[item] = tally{inA: seen[item].inA + 1}
	}
	for j, item := range b {
		if t, ok := seen[item]; ok {
			seen[item] = tally{t.inA, t.inB + 1, j}
		}
	}
	var all []uniqueMatch
	for i, item := range a {
		if t := seen[item]; t.inA == 1 && t.inB == 1 && !isBlank(item) {
			all = append(all, uniqueMatch{i, t.atInB})
		}
	}
	return longestIncreasing(all)
}

// runs returns, for each item but the last few, the run of items that it starts.
func runs(items []string) []string {
	const length = 6
	joined := make([]string, max(0, len(items)-length+1))
	all := strings.Join(items, "\x00") + "\x00"
	start, end := 0, 0
	for i, item := range items {
		end += len(item) + 1
		if first := i - length + 1; first >= 0 {
			joined[first] = all[start:end]
			start += len(items[first]) + 1
		}
	}
	return joined
}

// longestIncreasing returns the longest subsequence whose new positions increase.
func longestIncreasing(all []uniqueMatch) []uniqueMatch {
	if len(all) == 0 {
		return nil
	}
	var ends []int                  // ends[n] is where the best run of length n+1 ends
	before := make([]int, len(all)) // the match before each one in its run, or -1
	for i, m := range all {
		n := sort.Search(len(ends), func(n int) bool { return all[ends[n]].new > m.new })
		before[i] = -1
		if n > 0 {
			before[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	run := make([]uniqueMatch, 0, len(ends))
	for i := ends[len(ends)-1]; i >= 0; i = before[i] {
		run = append(run, all[i])
	}
	slices.Reverse(run)
	return run
}
