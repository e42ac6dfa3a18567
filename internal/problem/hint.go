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
	return nearest, best >= 0 && best <= max(2, len(typed)/4)
}

// Shell quotes a word so that a hinted command can be pasted into a shell.
func Shell[S ~string](word S) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./=:@,+", r)
	}
	if word != "" && !strings.ContainsFunc(string(word), special) {
		return string(word)
	}
	return "'" + strings.ReplaceAll(string(word), "'", `'\''`) + "'"
}
