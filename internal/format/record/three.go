package record

// three holds one thing as the base and each side of a merge have it.
type three[T any] struct{ base, ours, theirs T }

func (t three[T]) of(side Side) T {
	switch side {
	case Ours:
		return t.ours
	case Theirs:
		return t.theirs
	}
	return t.base
}

// each applies f to the base and to both sides.
func each[T, U any](t three[T], f func(T) U) three[U] {
	return three[U]{f(t.base), f(t.ours), f(t.theirs)}
}

// pickChanged returns the side that changed, and ours if both did.
func pickChanged[T comparable](t three[T]) T {
	if t.ours == t.base {
		return t.theirs
	}
	return t.ours
}

// allDiffer reports whether both sides changed, each in its own way.
func allDiffer[T comparable](t three[T]) bool {
	return t.ours != t.base && t.theirs != t.base && t.ours != t.theirs
}

// tally counts how often each string occurs.
func tally(names []string) map[string]int {
	counts := make(map[string]int, len(names))
	for _, name := range names {
		counts[name]++
	}
	return counts
}
