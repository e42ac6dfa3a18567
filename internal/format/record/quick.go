package record

import (
	"slices"
	"strings"
)

// quickRead reads the plain YAML that most records are, far faster than yaml.v3
// does: a block map of block maps and lists, one-line scalars, one-line lists in
// brackets, and block text. It gives just the value that parseYAML and resolve
// would, or nil: all that is unusual or at fault is left to them.
func quickRead(text string, nesting int) *Value {
	if !strings.HasSuffix(text, "\n") || !ordinary(text) {
		return nil
	}
	const deepest, bytesPerValue, sharedUpTo = 64, 40, 2 << 10
	q := quickReader{rest: text, room: min(nesting, deepest), slab: min(len(text)/bytesPerValue+4, 256)}
	q.copies = len(text) > sharedUpTo
	var stack [32]Pair
	q.pairs = stack[:0]
	if q.nextContent(); q.indent == 0 && q.line == "---" {
		q.nextContent()
	}
	if q.indent != 0 {
		return nil
	}
	return q.blockMap()
}

// ordinary reports whether text has no tab, control character or line end but "\n".
func ordinary(text string) bool {
	for i := range len(text) {
		if c := text[i]; c-' ' > '~'-' ' && c != '\n' {
			return !strings.ContainsFunc(text[i:], func(r rune) bool {
				return r != '\n' && (r < ' ' || r >= 0x7f && r < 0xa0 || r == 0x2028 || r == 0x2029 || r == 0xfeff || r >= 0xfffd && r <= 0xffff)
			})
		}
	}
	return true
}

// A quickReader stands on a line that is neither blank nor a comment. Its methods
// return nil to give up, and otherwise leave it on the line after what they read.
type quickReader struct {
	line   string // without its indent and its end
	indent int    // -1 past the last line
	number int
	rest   string // the lines that follow

	room   int    // how many more collections may be nested
	pairs  []Pair // those of the maps that are open
	values []Value
	slab   int  // how many values are allocated at once
	copies bool // the text is too large to be kept alive by one ID in it
}

func (q *quickReader) nextContent() {
	for q.rest != "" {
		end := strings.IndexByte(q.rest, '\n')
		q.indent = leadingSpaces(q.rest)
		q.line, q.rest = q.rest[q.indent:end], q.rest[end+1:]
		if q.number++; q.line != "" && q.line[0] != '#' {
			return
		}
	}
	q.line, q.indent = "", -1
}

func leadingSpaces(text string) (n int) {
	for n < len(text) && text[n] == ' ' {
		n++
	}
	return n
}

// value makes a value that starts on this line.
func (q *quickReader) value(kind Kind, text string) *Value {
	if len(q.values) == 0 {
		q.values = make([]Value, q.slab)
	}
	v := &q.values[0]
	q.values = q.values[1:]
	v.Kind, v.Text, v.Line = kind, q.own(text), q.number
	return v
}

func (q *quickReader) own(text string) string {
	if q.copies {
		return strings.Clone(text)
	}
	return text
}

func (q *quickReader) blockMap() *Value {
	v, indent, first := q.value(Map, ""), q.indent, len(q.pairs)
	for q.room--; q.indent == indent; {
		key, rest, ok := splitField(q.line)
		if !ok || q.room < 0 {
			return nil
		}
		p := Pair{Key: q.own(key), Line: q.number}
		if isBlank(rest) {
			p.Value = q.below(indent)
		} else {
			p.Value = q.beside(rest[leadingSpaces(rest):], indent)
		}
		if p.Value == nil {
			return nil
		}
		q.pairs = append(q.pairs, p)
	}
	q.room++
	v.Pairs, q.pairs = slices.Clone(q.pairs[first:]), q.pairs[:first]
	var keys resolver
	if keys.checkKeys(v.Pairs); q.indent > indent || keys.faults != nil {
		return nil
	}
	return v
}

// below reads the value of a field that has nothing after its colon.
func (q *quickReader) below(indent int) *Value {
	line := q.number
	switch q.nextContent(); {
	case q.indent >= indent && startsItem(q.line):
		return q.blockList()
	case q.indent > indent:
		return q.blockMap()
	}
	v := q.value(Null, "")
	v.Line = line
	return v
}

func startsItem(line string) bool { return strings.HasPrefix(line, "- ") }

func (q *quickReader) blockList() *Value {
	v, indent := q.value(List, ""), q.indent
	for q.room--; q.indent == indent && startsItem(q.line); {
		dash := 1 + leadingSpaces(q.line[1:])
		if q.line, q.indent = q.line[dash:], indent+dash; q.line == "" || q.room < 0 {
			return nil
		}
		var item *Value
		if _, _, isMap := splitField(q.line); isMap {
			item = q.blockMap()
		} else {
			item = q.beside(q.line, indent)
		}
		if item == nil {
			return nil
		}
		v.Items = append(v.Items, item)
	}
	if q.room++; q.indent > indent {
		return nil
	}
	return v
}

// beside reads a value that is the end of this line, in a collection at indent.
// If the value goes on below, the collection finds a line that is too deep.
func (q *quickReader) beside(text string, indent int) (v *Value) {
	switch text[0] {
	case '|', '>':
		v, text = q.blockText(text, indent), ""
	case '[':
		v, text = q.flowList(text[1:])
	case '{':
		if !strings.HasPrefix(text, "{}") || q.room < 1 {
			return nil
		}
		v, text = q.value(Map, ""), text[2:]
		v.Pairs = []Pair{}
	default:
		v, text = q.scalar(text, false)
	}
	if !isBlank(text) {
		return nil
	}
	q.nextContent()
	return v
}

// isBlank reports whether the end of a line has only spaces and a comment.
func isBlank(text string) bool {
	n := leadingSpaces(text)
	return n == len(text) || n > 0 && text[n] == '#'
}

func (q *quickReader) flowList(text string) (v *Value, rest string) {
	if q.room < 1 {
		return nil, ""
	}
	v = q.value(List, "")
	v.Items = make([]*Value, 0, min(strings.Count(text, ",")+1, 8))
	for {
		if text = text[leadingSpaces(text):]; strings.HasPrefix(text, "]") {
			return v, text[1:]
		}
		item, after := q.scalar(text, true)
		if after = after[leadingSpaces(after):]; item == nil || after == "" || after[0] != ',' && after[0] != ']' {
			return nil, ""
		}
		v.Items, text = append(v.Items, item), strings.TrimPrefix(after, ",")
	}
}
