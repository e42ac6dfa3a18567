package textdiff

import (
	"slices"
	"strings"
)

// lineHunks returns the changes to some lines, placed as a merge needs them.
func lineHunks(old, new []string) []Hunk {
	return slideDown(matchTextFirst(Hunks(old, new), old, new), old, new)
}

// matchTextFirst compares again each run of hunks that only blank lines keep apart.
// A shortest edit may keep a blank line instead of the paragraph beside it, which
// then seems removed and added, and would survive the other side's removal of it.
func matchTextFirst(hunks []Hunk, old, new []string) []Hunk {
	c := comparison{old: old, new: new}
	hasText := func(line string) bool { return !isBlank(line) }
	for len(hunks) > 0 {
		n := 1
		for n < len(hunks) && !slices.ContainsFunc(old[hunks[n-1].End:hunks[n].Start], hasText) {
			n++
		}
		run := Hunk{hunks[0].Start, hunks[n-1].End, hunks[0].NewStart, hunks[n-1].NewEnd}
		var missed []uniqueMatch
		if n > 1 {
			missed = uniqueMatches(old[run.Start:run.End], new[run.NewStart:run.NewEnd])
		}
		if len(missed) > 0 {
			c.compareAround(missed, run, maxCuts)
		} else {
			c.hunks = append(c.hunks, hunks[:n]...)
		}
		hunks = hunks[n:]
	}
	return c.hunks
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// Slack returns how many items hunks[i] can move up and down, and still make the
// same change. Only an insertion or a deletion can move: adding "b a" after an "a"
// is also adding "a b" before it. It stops where it touches another hunk.
func Slack(hunks []Hunk, i int, old, new []string) (up, down int) {
	h := hunks[i]
	items, moving := old, Range{h.Start, h.End}
	switch {
	case h.Start == h.End:
		items, moving = new, Range{h.NewStart, h.NewEnd}
	case h.NewStart != h.NewEnd:
		return 0, 0
	}
	above, below := h.Start, len(old)-h.End
	if i > 0 {
		above = h.Start - hunks[i-1].End
	}
	if i+1 < len(hunks) {
		below = hunks[i+1].Start - h.End
	}
	for up < above && items[moving.Start-up-1] == items[moving.End-up-1] {
		up++
	}
	for down < below && items[moving.Start+down] == items[moving.End+down] {
		down++
	}
	return up, down
}

// Moved returns h as it is that many items further down.
func (h Hunk) Moved(by int) Hunk {
	return Hunk{h.Start + by, h.End + by, h.NewStart + by, h.NewEnd + by}
}

// slideDown moves each hunk as far down as it goes, unless it can join the one
// above, as Git does. A change that both sides made is then at one place in both.
func slideDown(hunks []Hunk, old, new []string) []Hunk {
	var slid comparison
	for i := range hunks {
		up, down := Slack(hunks, i, old, new)
		if i > 0 && hunks[i].Start-up == hunks[i-1].End {
			down = -up
		}
		hunks[i] = hunks[i].Moved(down)
		slid.add(hunks[i])
	}
	return slid.hunks
}
