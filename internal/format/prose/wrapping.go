package prose

import (
	"slices"
	"sort"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// A wrapping says whose line breaks each block of the base gets. A block that had
// the breaks of both sides would be ragged.
type wrapping struct {
	ours   *side
	blocks []wrappedBlock
}

type wrappedBlock struct {
	end int   // in the base
	by  *side // nil if neither side moved a line break
}

// chooseWrapping gives each block to the side that moved more of its line breaks.
func chooseWrapping(base passage, ours, theirs *side) wrapping {
	w := wrapping{ours: ours}
	ourMoves, theirMoves := ours.movedBreaks(base), theirs.movedBreaks(base)
	for i, u := range base.units {
		if u.kind != blockEnd {
			continue
		}
		ourCount, theirCount := sort.SearchInts(ourMoves, i+1), sort.SearchInts(theirMoves, i+1)
		block := wrappedBlock{end: i + 1}
		// The positions break a tie, so that it does not matter which side is ours.
		switch {
		case ourCount+theirCount == 0:
		case ourCount > theirCount:
			block.by = ours
		case ourCount == theirCount && slices.Compare(ourMoves[:ourCount], theirMoves[:theirCount]) > 0:
			block.by = ours
		default:
			block.by = theirs
		}
		w.blocks = append(w.blocks, block)
		ourMoves, theirMoves = ourMoves[ourCount:], theirMoves[theirCount:]
	}
	return w
}

// movedBreaks lists the units of the base before which the side put or removed a line break.
func (s *side) movedBreaks(base passage) (positions []int) {
	at, shift := 0, 0
	for _, h := range append(slices.Clip(s.edits), textdiff.Hunk{Start: len(base.units)}) {
		for ; at < h.Start; at++ {
			if rewrapped(base.units[at], s.units[at+shift]) {
				positions = append(positions, at)
			}
		}
		at, shift = h.End, h.NewEnd-h.End
	}
	return positions
}

func rewrapped(old, now unit) bool {
	return old.gap != now.gap && strings.Contains(old.gap, "\n") != strings.Contains(now.gap, "\n")
}

// follows reports whether the block around unit i of the base is wrapped as s has it.
func (w wrapping) follows(i int, s *side) bool {
	n := sort.Search(len(w.blocks), func(n int) bool { return w.blocks[n].end > i })
	return n < len(w.blocks) && w.blocks[n].by == s
}

// merge returns the spelling of unit i of the base, which both sides kept.
func (w wrapping) merge(i int, base, ours, theirs unit) unit {
	if ours == theirs {
		return ours
	}
	// A gap that closed is no wrapping: the unit may now start a block.
	oursMoved := rewrapped(base, ours) && ours.gap != ""
	theirsMoved := rewrapped(base, theirs) && theirs.gap != ""
	switch {
	case oursMoved && !w.follows(i, w.ours):
		ours.gap = base.gap
	case theirsMoved && w.follows(i, w.ours):
		theirs.gap = base.gap
	}
	base.gap = mergeSpelling(base.gap, ours.gap, theirs.gap)
	base.text = mergeSpelling(base.text, ours.text, theirs.text)
	return base
}

// mergeSpelling chooses between texts that differ only in space.
func mergeSpelling(base, ours, theirs string) string {
	switch base {
	case ours:
		return theirs
	case theirs:
		return ours
	}
	return min(ours, theirs)
}

// wrappedLike returns edited with the line breaks of the units that it replaces,
// as far as it is clear where they go.
func wrappedLike(replaced, edited []unit) []unit {
	edited = slices.Clone(edited)
	count := len(edited)
	if len(replaced) != count {
		count = min(1, count, len(replaced))
	}
	for i := range count {
		if edited[i].gap != "" && replaced[i].gap != "" {
			edited[i].gap = replaced[i].gap
		}
	}
	return edited
}
