package textdiff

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
