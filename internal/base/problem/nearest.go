package problem

import (
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the name that typed most likely stands for, and whether it
// is near enough to be a slip of the hand. With no names it returns "".
func Nearest[S ~string](typed S, names []S) (nearest S, near bool) {
	best := -1
	for _, name := range names {
		d := levenshtein.ComputeDistance(strings.ToLower(string(typed)), strings.ToLower(string(name)))
		if best < 0 || d < best || d == best && name < nearest {
			nearest, best = name, d
		}
	}
	// Two short names, such as fr and de, are close without having anything in common.
	return nearest, best >= 0 && best <= max(2, len(typed)/4) && best < max(len(typed), len(nearest))
}

// OneSlip reports whether two words of some length differ by one wrong,
// missing or swapped letter. It is stricter than Nearest, for guesses that
// nobody has asked for. A digit is taken to be meant, as in line1 and line2.
func OneSlip(a, b string) bool {
	x, y := []rune(a), []rune(b)
	if max(len(x), len(y)) < 5 {
		return false
	}
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	swapped := len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
	return (max(len(x), len(y)) == 1 || swapped) && !strings.ContainsFunc(string(x)+string(y), unicode.IsDigit)
}
