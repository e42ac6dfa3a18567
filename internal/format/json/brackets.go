package json

import (
	"iter"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// End returns the offset just past the map or list that text starts with, valid
// or not. It reports false if the brackets are never closed.
func End(text string) (end int, closed bool) {
	for offset, depth := range brackets(text) {
		if depth == 0 {
			return offset + 1, true
		}
	}
	return 0, false
}

// brackets yields the offset of each bracket outside strings and comments, and
// the nesting after it. The text need not be valid.
func brackets(text string) iter.Seq2[int, int] {
	return func(yield func(offset, depth int) bool) {
		depth := 0
		for p := 0; p < len(text); p++ {
			switch text[p] {
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			case '"':
				p = closingQuote(text, p)
				continue
			case '/':
				p = syntax.CommentEnd(text, p) - 1
				continue
			default:
				continue
			}
			if !yield(p, depth) {
				return
			}
		}
	}
}

// closingQuote returns where the string that opens at an offset ends: at its
// quote, or else at the end of its line.
func closingQuote(text string, opening int) int {
	p := opening + 1
	for p < len(text) && text[p] != '"' && text[p] != '\n' {
		if text[p] == '\\' {
			p++
		}
		p++
	}
	return min(p, len(text))
}
