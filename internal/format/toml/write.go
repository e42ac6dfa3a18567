package toml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A statement is a header or a line of key = value, with the comments around it.
type statement struct {
	text   string
	at     location
	line   int          // in the file that its entry was read from
	rank   int          // see sortAsRead
	fields []*statement // of a header: the lines of key = value below it
	head   string       // of a line of key = value: its indentation, key and =
	sep    string
}

// A location is a value's place in the tree.
type location struct {
	keys   []string // from the root
	id     string   // the keys, and the positions in arrays of tables
	holder string   // the id of what holds the value
}

func (l location) key(key string) location {
	return location{append(slices.Clip(l.keys), key), l.id + strconv.Quote(key), l.id}
}

func (l location) item(i int) location {
	return location{l.keys, l.id + "[" + strconv.Itoa(i) + "]", l.id}
}

// Write returns the text of a tree.
func (Language) Write(root *syntax.Entry) string {
	headers := statements(root)
	if origin, ok := root.Node.Origin.(scattered); ok {
		sortAsRead(headers[1:], origin.lines)
		for _, header := range headers {
			sortAsRead(header.fields, origin.lines)
		}
	}
	var out strings.Builder
	for _, header := range headers {
		out.WriteString(header.text)
		for _, field := range header.fields {
			out.WriteString(field.text)
		}
	}
	out.WriteString(root.Foot)
	return out.String()
}

// statements returns the headers of a tree in its own order, after one that stands for the root.
func statements(root *syntax.Entry) []*statement {
	top := &statement{text: root.Gap + root.Comments}
	w := writer{headers: []*statement{top}, last: top}
	w.entries(root.Node, location{}, top)
	return w.headers
}

// A writer turns a tree into statements.
type writer struct {
	headers []*statement
	lead    string     // lines that wait to stand above the next statement
	last    *statement // the newest
}

// entries writes the fields of the table n. Its plain values go below header.
func (w *writer) entries(n *syntax.Node, at location, header *statement) {
	w.eachEntry(n, func(_ int, e *syntax.Entry) {
		inner := at.key(e.Key)
		switch {
		case isPlainValue(e):
			w.field(e, inner, header)
		case !e.Node.IsMap:
			w.keepComment(e.Trail)
			w.items(e.Node, inner)
		case e.Node.Inline || !needsHeader(e):
			w.keepComment(e.Trail)
			w.entries(e.Node, inner, header)
		default:
			w.entries(e.Node, inner, w.header(e, inner, "[", "]"))
		}
	})
}

func (w *writer) items(n *syntax.Node, at location) {
	w.eachEntry(n, func(i int, e *syntax.Entry) {
		w.entries(asBlock(e.Node), at.item(i), w.header(e, at.item(i), "[[", "]]"))
	})
}

// eachEntry writes the lines around each entry of a Block, and leaves the entry itself to write.
func (w *writer) eachEntry(n *syntax.Node, write func(i int, e *syntax.Entry)) {
	if len(n.Entries) == 0 {
		w.last.text += n.Opening
		return
	}
	w.lead += n.Opening
	for i, e := range n.Entries {
		if i > 0 || syntax.HasComment(e.Gap) { // the first entry's gap is made up
			w.lead += e.Gap
		}
		w.lead += e.Comments
		write(i, e)
		w.last.text += e.Foot
	}
}

// keepComment gives a line of its own to the comment after a header that is no longer written.
func (w *writer) keepComment(trail string) {
	if syntax.HasComment(trail) {
		w.lead += strings.TrimSpace(trail) + "\n"
	}
}

func (w *writer) add(e *syntax.Entry, at location, text string) *statement {
	w.last = &statement{text: w.lead + text + e.Trail + "\n", at: at, line: e.Line}
	w.lead = ""
	return w.last
}

func (w *writer) header(e *syntax.Entry, at location, opening, closing string) *statement {
	head := e.Head
	if brackets, keys := parseHead(head); brackets != len(opening) || keys != len(at.keys) {
		head = opening + dottedKey(at.keys) + closing
	}
	header := w.add(e, at, head)
	w.headers = append(w.headers, header)
	return header
}

// field writes a line of key = value below header.
func (w *writer) field(e *syntax.Entry, at location, header *statement) {
	keys := at.keys[len(header.at.keys):]
	head, sep := e.Head, e.Sep
	if !spells(head, keys) {
		head, sep = dottedKey(keys)+" =", " "
		if n := len(header.fields); n > 0 {
			head, sep = spacedLike(header.fields[n-1], keys)
		}
	}
	if e.Node.Shape == syntax.Block {
		// In brackets there is no room for its comments.
		for _, comment := range (&syntax.Entry{Node: e.Node}).AllComments() {
			w.keepComment(comment)
		}
	}
	var text strings.Builder
	text.WriteString(head)
	text.WriteString(sep)
	flatten(asFlow(e.Node)).WriteFlow(&text, 0)
	field := w.add(e, at, text.String())
	field.head, field.sep = head, sep
	header.fields = append(header.fields, field)
}

// spacedLike returns the start of a line for keys, with the indentation and spacing of another.
func spacedLike(other *statement, keys []string) (head, sep string) {
	indent := other.head[:len(other.head)-len(strings.TrimLeft(other.head, " \t"))]
	if other.sep == "" {
		return indent + dottedKey(keys) + "=", ""
	}
	return indent + dottedKey(keys) + " =", " "
}

// isPlainValue reports whether e is written as key = value. That goes for a Block
// too, if it is left empty or is no longer a list of tables.
func isPlainValue(e *syntax.Entry) bool {
	n := e.Node
	switch {
	case n.Shape != syntax.Block:
		return true
	case n.IsMap:
		return n.Inline && len(n.Entries) == 0
	}
	isNoTable := func(item *syntax.Entry) bool { return !item.Node.IsMap }
	return len(n.Entries) == 0 || slices.ContainsFunc(n.Entries, isNoTable)
}

// needsHeader reports whether the table e has a header, or holds more than the headers under it imply.
func needsHeader(e *syntax.Entry) bool {
	if brackets, _ := parseHead(e.Head); brackets > 0 || len(e.Node.Entries) == 0 {
		return true
	}
	return slices.ContainsFunc(e.Node.Entries, func(child *syntax.Entry) bool {
		return isPlainValue(child) || child.Node.Inline
	})
}
