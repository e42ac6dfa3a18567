package record

import "strings"

// indicators are the characters that do not start plain text.
const indicators = "-?:,[]{}#&*!|>'\"%@` "

// splitField splits a line after the colon of a plain key.
func splitField(line string) (key, rest string, ok bool) {
	const longest = 250 // yaml.v3 gives up on a key at 1,024 characters
	key, rest, ok = strings.Cut(line, ":")
	// A dot may start the end of a document, and < a merge.
	ok = ok && key != "" && len(key) <= longest && (rest == "" || rest[0] == ' ') &&
		strings.IndexByte(indicators+".<", key[0]) < 0 && key[len(key)-1] != ' ' && strings.IndexByte(key, '#') < 0
	return key, rest, ok
}

// scalar reads the one that starts text and ends on its line.
func (q *quickReader) scalar(text string, inBrackets bool) (v *Value, rest string) {
	switch {
	case text == "":
		return nil, ""
	case text[0] == '"' || text[0] == '\'':
		return q.quoted(text)
	case text[0] == '-' && len(text) > 1 && text[1] >= '0' && text[1] <= '9':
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
	if text = strings.TrimRight(text, " "); strings.Contains(text, ": ") || strings.HasSuffix(text, ":") {
		return nil, ""
	}
	return q.value(plainKind(text), text), rest
}

func (q *quickReader) quoted(text string) (v *Value, rest string) {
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
			return q.value(String, string(unescaped)+text[start:i]), text[i+1:]
		}
		unescaped = append(append(unescaped, text[start:i]...), c)
		i++
		start = i + 1
	}
	return nil, ""
}

// blockText reads the lines under a header of | or >, with or without a dash.
func (q *quickReader) blockText(header string, holder int) *Value {
	after, stripped := strings.CutPrefix(header[1:], "-")
	indent := leadingSpaces(q.rest)
	if !isBlank(after) || indent <= holder || q.rest[indent] == '\n' {
		return nil
	}
	v := q.value(String, "")
	var stack [2048]byte
	text, breaks, foldable := stack[:0], 0, false
	for q.rest != "" {
		end, spaces := strings.IndexByte(q.rest, '\n'), min(leadingSpaces(q.rest), indent)
		if line := q.rest[spaces:end]; line != "" {
			if spaces < indent {
				break
			}
			folds := header[0] == '>' && line[0] != ' '
			if folds && foldable {
				if breaks--; breaks == 0 {
					text = append(text, ' ')
				}
			}
			for ; breaks > 0; breaks-- {
				text = append(text, '\n')
			}
			text, foldable = append(text, line...), folds
		}
		breaks++
		q.rest, q.number = q.rest[end+1:], q.number+1
	}
	if !stripped {
		text = append(text, '\n')
	}
	v.Text = string(text)
	return v
}
