package problem

import (
	"math"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the name that typed most likely stands for, and whether it
// is near enough to be a typo. With no names it returns "".
func Nearest[S ~string](typed S, names []S) (nearest S, near bool) {
	if len(names) == 0 {
		return "", false
	}
	best := math.MaxInt
	for _, name := range names {
		distance := levenshtein.ComputeDistance(strings.ToLower(string(typed)), strings.ToLower(string(name)))
		winsTie := distance == best && name < nearest
		if distance < best || winsTie {
			nearest, best = name, distance
		}
	}
	fewEdits := best <= max(2, len(typed)/4)
	// Two short names, such as fr and de, are few edits apart without having anything in common.
	sharesLetters := best < max(len(typed), len(nearest))
	return nearest, fewEdits && sharesLetters
}

// OneSlip reports whether two words of five letters or more differ by one wrong,
// missing or swapped letter. It is stricter than Nearest, for guesses that
// nobody has asked for. A digit is taken to be meant, as in line1 and line2.
func OneSlip(a, b string) bool {
	x, y := []rune(a), []rune(b)
	if max(len(x), len(y)) < 5 {
		return false
	}
	// Cut off the common start and end, which leaves the difference.
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	if strings.ContainsFunc(string(x)+string(y), unicode.IsDigit) {
		return false
	}
	oneLetter := max(len(x), len(y)) == 1
	swapped := len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
	return oneLetter || swapped
}
