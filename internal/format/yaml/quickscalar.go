package yaml

import (
	"strings"

	"github.com/stet-content/stet/internal/format/record/value"
)

// indicators are the characters that do not start plain text.
const indicators = "-?:,[]{}#&*!|>'\"%@` "

// splitField splits a line after the colon of a plain key.
func splitField(line string) (key, rest string, ok bool) {
	const longestKey = 250 // yaml.v3 gives up on a key at 1,024 characters
	key, rest, found := strings.Cut(line, ":")
	if !found || key == "" || len(key) > longestKey {
		return "", "", false
	}
	if rest != "" && rest[0] != ' ' {
		return "", "", false // the colon is part of a word
	}
	// A dot may start the end of a document, and < a merge.
	startsPlain := strings.IndexByte(indicators+".<", key[0]) < 0
	return key, rest, startsPlain && key[len(key)-1] != ' ' && strings.IndexByte(key, '#') < 0
}

// scalar reads the scalar at the start of text, which must end on this line.
func (q *quickReader) scalar(text string, inBrackets bool) (v *value.Value, rest string) {
	switch {
	case text == "":
		return nil, ""
	case text[0] == '"' || text[0] == '\'':
		return q.quoted(text)
	case text[0] == '-' && len(text) > 1 && text[1] >= '0' && text[1] <= '9':
		// A negative number is plain, though it starts with an indicator.
	case strings.IndexByte(indicators, text[0]) >= 0:
		return nil, ""
	}
	end := strings.Index(text, " #")
	if inBrackets {
		end = strings.IndexAny(text, ",[]{}:?#")
	}
	if end >= 0 {
		text, rest = text[:end], text[end:]
	}
	text = strings.TrimRight(text, " ")
	if strings.Contains(text, ": ") || strings.HasSuffix(text, ":") {
		return nil, ""
	}
	return q.newValue(plainKind(text), text), rest
}

// quoted reads a string in single or double quotes, with only the commonest escapes.
func (q *quickReader) quoted(text string) (v *value.Value, rest string) {
	const escapes, meanings = `"\nt`, "\"\\\n\t"
	quote, start := text[0], 1
	var unescaped []byte
	for i := start; i < len(text); i++ {
		c, next := text[i], byte(0)
		if i+1 < len(text) {
			next = text[i+1]
		}
		switch {
		case c == '\\' && quote == '"':
			known := strings.IndexByte(escapes, next)
			if known < 0 {
				return nil, ""
			}
			c = meanings[known]
		case c != quote:
			continue
		case quote == '"' || next != quote:
			return q.newValue(value.String, string(unescaped)+text[start:i]), text[i+1:]
		}
		// An escape or a doubled quote: two bytes that stand for c.
		unescaped = append(unescaped, text[start:i]...)
		unescaped = append(unescaped, c)
		i++
		start = i + 1
	}
	return nil, ""
}

// blockText reads the lines under a header of | or >, with or without a dash.
func (q *quickReader) blockText(header string, holder int) *value.Value {
	after, stripped := strings.CutPrefix(header[1:], "-")
	indent := leadingSpaces(q.rest)
	if !isBlank(after) || indent <= holder || q.rest[indent] == '\n' {
		return nil
	}
	v := q.newValue(value.String, "")
	var stack [2048]byte
	text := stack[:0]
	breaks := 0 // line ends that are not written yet
	previousFolds := false
	for q.rest != "" {
		end, spaces := strings.IndexByte(q.rest, '\n'), min(leadingSpaces(q.rest), indent)
		if line := q.rest[spaces:end]; line != "" {
			if spaces < indent {
				break
			}
			folds := header[0] == '>' && line[0] != ' '
			if folds && previousFolds {
				// Folding drops one line end, and a lone one becomes a space.
				breaks--
				if breaks == 0 {
					text = append(text, ' ')
				}
			}
			for ; breaks > 0; breaks-- {
				text = append(text, '\n')
			}
			text = append(text, line...)
			previousFolds = folds
		}
		breaks++
		q.rest = q.rest[end+1:]
		q.number++
	}
	if !stripped {
		text = append(text, '\n')
	}
	v.Text = string(text)
	return v
}
