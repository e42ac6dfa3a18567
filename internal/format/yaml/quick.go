package yaml

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// quickRead reads the plain YAML that most records are, far faster than yaml.v3
// does: a block map of block maps and lists, one-line scalars, one-line lists in
// brackets, and block text. It gives just the value that parseDocuments and
// resolve would, or nil: all that is unusual or invalid is left to them.
func quickRead(text string, nesting int) *value.Value {
	const (
		maxNesting    = 64
		bytesPerValue = 40 // in a typical record
		maxBatch      = 256
		maxSharedText = 2 << 10
	)
	if !strings.HasSuffix(text, "\n") || !isOrdinary(text) {
		return nil
	}
	var openPairs [32]value.Pair
	q := quickReader{
		rest:       text,
		levelsLeft: min(nesting, maxNesting),
		pairs:      openPairs[:0],
		batchSize:  min(len(text)/bytesPerValue+4, maxBatch),
		copies:     len(text) > maxSharedText,
	}
	q.nextContent()
	if q.indent == 0 && q.line == "---" {
		q.nextContent()
	}
	if q.indent != 0 {
		return nil
	}
	return q.blockMap()
}

// isOrdinary reports whether text has no tab, control character or line end but "\n".
func isOrdinary(text string) bool {
	for i := range len(text) {
		c := text[i]
		printableASCII := c-' ' <= '~'-' ' // one comparison, since a byte below ' ' wraps around
		if !printableASCII && c != '\n' {
			return !strings.ContainsFunc(text[i:], isUnusual)
		}
	}
	return true
}

func isUnusual(r rune) bool {
	switch r {
	case '\n':
		return false
	case 0x2028, 0x2029, 0xfeff, utf8.RuneError, 0xfffe, 0xffff:
		return true
	}
	return unicode.IsControl(r)
}

// A quickReader stands on a line that is neither blank nor a comment. Its methods
// return nil to give up, and otherwise leave it on the line after what they read.
type quickReader struct {
	line   string // without its indent and its end
	indent int    // -1 past the last line
	number int    // of the line
	rest   string // the lines that follow

	levelsLeft int           // how many more collections may be nested
	pairs      []value.Pair  // those of the maps that are open
	values     []value.Value // allocated, and not yet used
	batchSize  int           // how many values are allocated at once
	copies     bool          // strings are copied, so that keeping one does not keep a large text in memory
}

// nextContent moves to the next line that is neither blank nor a comment.
func (q *quickReader) nextContent() {
	for q.rest != "" {
		end := strings.IndexByte(q.rest, '\n')
		q.indent = leadingSpaces(q.rest)
		q.line, q.rest = q.rest[q.indent:end], q.rest[end+1:]
		q.number++
		if q.line != "" && q.line[0] != '#' {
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

// newValue makes a value that starts on this line.
func (q *quickReader) newValue(kind value.Kind, text string) *value.Value {
	if len(q.values) == 0 {
		q.values = make([]value.Value, q.batchSize)
	}
	v := &q.values[0]
	q.values = q.values[1:]
	v.Kind = kind
	v.Text = q.keep(text)
	v.Line = q.number
	return v
}

// keep returns text as a value may hold it.
func (q *quickReader) keep(text string) string {
	if q.copies {
		return strings.Clone(text)
	}
	return text
}

func (q *quickReader) blockMap() *value.Value {
	v := q.newValue(value.Map, "")
	indent := q.indent
	first := len(q.pairs)
	q.levelsLeft--
	for q.indent == indent {
		key, rest, ok := splitField(q.line)
		if !ok || q.levelsLeft < 0 {
			return nil
		}
		p := value.Pair{Key: q.keep(key), Line: q.number}
		if isBlank(rest) {
			p.Value = q.valueBelow(indent)
		} else {
			p.Value = q.valueOnLine(rest[leadingSpaces(rest):], indent)
		}
		if p.Value == nil {
			return nil
		}
		q.pairs = append(q.pairs, p)
	}
	q.levelsLeft++
	v.Pairs = slices.Clone(q.pairs[first:])
	q.pairs = q.pairs[:first]
	if q.indent > indent || syntax.AppendDuplicates(nil, v.Pairs) != nil {
		return nil
	}
	return v
}

// valueBelow reads the value of a field that has nothing after its colon.
func (q *quickReader) valueBelow(indent int) *value.Value {
	line := q.number
	q.nextContent()
	switch {
	case q.indent >= indent && startsItem(q.line):
		return q.blockList()
	case q.indent > indent:
		return q.blockMap()
	}
	v := q.newValue(value.Null, "")
	v.Line = line
	return v
}

func startsItem(line string) bool { return strings.HasPrefix(line, "- ") }

func (q *quickReader) blockList() *value.Value {
	v, indent := q.newValue(value.List, ""), q.indent
	q.levelsLeft--
	for q.indent == indent && startsItem(q.line) {
		// The item is read as if it started a line at its own column.
		dash := 1 + leadingSpaces(q.line[1:])
		q.line = q.line[dash:]
		q.indent = indent + dash
		if q.line == "" || q.levelsLeft < 0 {
			return nil
		}
		var item *value.Value
		if _, _, isMap := splitField(q.line); isMap {
			item = q.blockMap()
		} else {
			item = q.valueOnLine(q.line, indent)
		}
		if item == nil {
			return nil
		}
		v.Items = append(v.Items, item)
	}
	q.levelsLeft++
	if q.indent > indent {
		return nil
	}
	return v
}

// valueOnLine reads a value that is the end of this line, in a collection at indent.
// If the value goes on below, the collection finds a line that is too deep.
func (q *quickReader) valueOnLine(text string, indent int) (v *value.Value) {
	switch text[0] {
	case '|', '>':
		v, text = q.blockText(text, indent), ""
	case '[':
		v, text = q.flowList(text[1:])
	case '{':
		if !strings.HasPrefix(text, "{}") || q.levelsLeft < 1 {
			return nil
		}
		v, text = q.newValue(value.Map, ""), text[2:]
		v.Pairs = []value.Pair{}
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
	if n == len(text) {
		return true
	}
	return n > 0 && text[n] == '#'
}

// flowList reads a list of scalars from just after its opening bracket.
func (q *quickReader) flowList(text string) (v *value.Value, rest string) {
	if q.levelsLeft < 1 {
		return nil, ""
	}
	v = q.newValue(value.List, "")
	v.Items = make([]*value.Value, 0, min(strings.Count(text, ",")+1, 8))
	for {
		text = text[leadingSpaces(text):]
		if strings.HasPrefix(text, "]") {
			return v, text[1:]
		}
		item, after := q.scalar(text, true)
		after = after[leadingSpaces(after):]
		endsItem := strings.HasPrefix(after, ",") || strings.HasPrefix(after, "]")
		if item == nil || !endsItem {
			return nil, ""
		}
		v.Items = append(v.Items, item)
		text = strings.TrimPrefix(after, ",")
	}
}
