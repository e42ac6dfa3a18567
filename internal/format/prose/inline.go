package prose

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// longestSpan bounds the search for the end of a tag or of inline code, which
// keeps the time linear where there is none.
const longestSpan = 4096

// appendInline adds the units of a paragraph that neither starts nor ends with a space.
func appendInline(units []unit, s string) []unit {
	closers := matchBrackets(s)
	for at := 0; at < len(s); {
		start := skipGap(s, at)
		first := len(units)
		end := spanEnd(s, start, closers)
		if end > start {
			units = append(units, unit{text: s[start:end], weight: wordWeight})
		} else {
			_, size := utf8.DecodeRuneInString(s[start:])
			end = start + size
			for end < len(s) && !endsWord(s, end) {
				end++
			}
			units = appendWords(units, s[start:end])
		}
		units[first].gap = s[at:start]
		at = end
	}
	return units
}

// skipGap returns where the next unit starts. The quote marks after a line break are part of the gap.
func skipGap(s string, at int) int {
	lineStart := false
	for ; at < len(s)-1; at++ {
		lineStart = lineStart || s[at] == '\n'
		isQuoteMark := lineStart && s[at] == '>'
		if !isSpace(s[at]) && !isQuoteMark {
			break
		}
	}
	return at
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// endsWord reports whether s[i] is a space, or may start a span.
func endsWord(s string, i int) bool {
	switch s[i] {
	case '[', '{', '<', '`', '$':
		return s[i-1] != '\\'
	case '!':
		return strings.HasPrefix(s[i:], "![")
	case 'h':
		return isAddress(s[i:])
	}
	return isSpace(s[i])
}

func isAddress(s string) bool { return hasAnyPrefix(s, "https://", "http://") }

// matchBrackets maps the position of each opening bracket to the end of its partner.
func matchBrackets(s string) map[int]int {
	const opening, closing = "[({", "])}"
	closers := map[int]int{}
	var open [len(opening)][]int
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '[', '(', '{':
			kind := strings.IndexByte(opening, s[i])
			open[kind] = append(open[kind], i)
		case ']', ')', '}':
			kind := strings.IndexByte(closing, s[i])
			if last := len(open[kind]) - 1; last >= 0 {
				closers[open[kind][last]] = i + 1
				open[kind] = open[kind][:last]
			}
		}
	}
	return closers
}

// spanEnd returns the end of the link, code, formula, tag or template expression
// that starts at i, or 0 if none does.
func spanEnd(s string, i int, closers map[int]int) int {
	ahead := s[i:min(len(s), i+longestSpan)]
	switch {
	case strings.HasPrefix(ahead, "!["):
		return spanEnd(s, i+1, closers)
	case s[i] == '[':
		end := closers[i]
		if end > 0 && hasAnyPrefix(s[end:], "(", "[") {
			return max(end, closers[end])
		}
		return end
	case s[i] == '{':
		return closers[i]
	case s[i] == '`':
		ticks := len(ahead) - len(strings.TrimLeft(ahead, "`"))
		if n := strings.Index(ahead[ticks:], ahead[:ticks]); n >= 0 {
			return i + n + 2*ticks
		}
		return i + ticks
	case s[i] == '<':
		if n := strings.IndexByte(ahead, '>'); n > 0 && !isSpace(ahead[1]) {
			return i + n + 1
		}
	case s[i] == '$':
		// A formula has no space inside its signs, which tells it from two prices.
		if n := strings.IndexByte(ahead[1:], '$'); n > 0 && !isSpace(ahead[1]) && !isSpace(ahead[n]) {
			return i + n + 2
		}
	case isAddress(ahead):
		if n := strings.IndexAny(ahead, " \t\r\n。、，"); n >= 0 {
			ahead = ahead[:n]
		}
		return i + len(strings.TrimRight(ahead, ".,;:!?"))
	}
	return 0
}

// appendWords adds the units of text that has no spaces. In a script that has
// them, that is one word, even with a hyphen or a slash, and the signs around it.
func appendWords(units []unit, s string) []unit {
	if strings.ContainsFunc(s, isUnspaced) {
		return appendSegments(units, s)
	}
	start := strings.IndexFunc(s, isLetter)
	if start < 0 {
		return appendSigns(units, s)
	}
	end := len(strings.TrimRightFunc(s, func(r rune) bool { return !isLetter(r) }))
	units = appendSigns(units, s[:start])
	units = append(units, unit{text: s[start:end], weight: wordWeight})
	return appendSigns(units, s[end:])
}

// appendSigns adds each sign as a unit. An emoji of several code points is one sign.
func appendSigns(units []unit, s string) []unit {
	for s != "" {
		sign := s
		if len(s) > 1 {
			sign, _, _, _ = uniseg.FirstGraphemeClusterInString(s, -1)
		}
		units = append(units, unit{text: sign})
		s = s[len(sign):]
	}
	return units
}

// appendSegments cuts text at Unicode's word boundaries.
func appendSegments(units []unit, s string) []unit {
	for state := -1; s != ""; {
		var u unit
		u.text, s, state = uniseg.FirstWordInString(s, state)
		switch first, _ := utf8.DecodeRuneInString(u.text); {
		case needsDictionary(first):
			u.weight = letterWeight
		case isLetter(first):
			u.weight = wordWeight
		}
		units = append(units, u)
	}
	return units
}

func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) }

// isUnspaced reports whether r is of a script that puts no spaces between words.
func isUnspaced(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return false
	}
	return needsDictionary(r) || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Tibetan)
}

// needsDictionary reports whether r is of a script whose words no rule can find.
func needsDictionary(r rune) bool {
	return unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}
