package toml

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// specialNumbers has TOML's spelling of the numbers that have no digits.
var specialNumbers = map[string]string{".inf": "inf", "-.inf": "-inf", ".nan": "nan"}

// Lacks says why TOML cannot hold a scalar, or returns "".
func (Language) Lacks(scalar *value.Value) string {
	switch {
	case scalar.Kind == value.Null:
		return "TOML has no null"
	case scalar.Kind == value.Number && !json.Valid([]byte(scalar.Text)) && specialNumbers[scalar.Text] == "":
		return "Stet cannot write the number " + scalar.Text + " in TOML"
	}
	return ""
}

// Put replaces the value at a place. A table stays a table, a date stays a date,
// and an array keeps a line for each item if it had that.
func (Language) Put(at syntax.Place, literal value.Literal, plain bool) {
	e := at.Entry
	old := e.Node
	v := literal.Value()
	s := speller{quoter: value.Quoter{Encoding: at.Encoding}, oneLine: plain || at.InFlow}
	if !old.IsCollection() && !plain {
		s.style = old.Origin.Style()
	}
	if source, ok := literal.Source(); ok && strings.TrimSpace(source) == v.Text && isDate(v.Text) {
		s.style = dateStyle // it was typed without quotes
	}
	n := s.node(v)
	switch {
	case plain || n.Shape != syntax.Flow || n.IsMap != old.IsMap:
	case old.Shape == syntax.Block:
		n = asBlock(n)
		n.Inline = old.Inline
	case old.Shape == syntax.Flow && !n.IsMap:
		spreadLike(n, old)
	}
	e.Node = n
	e.Source = ""
}

// spreadLike gives each item of the array n a line, if those of old had one.
func spreadLike(n, old *syntax.Node) {
	indent, spread := syntax.LastIndent(old.Opening)
	if !spread || len(n.Entries) == 0 {
		return
	}
	n.Opening = "\n" + indent
	for _, e := range n.Entries {
		e.Gap = n.Opening
	}
	if closing, ok := syntax.LastIndent(old.Closing); ok {
		n.Closing = "\n" + closing
	}
	n.Comma = old.Comma
}

// PutEmpty replaces the value at a place with an array, or with a table that has
// a header wherever one can stand.
func (Language) PutEmpty(at syntax.Place, kind value.Kind) {
	e := at.Entry
	e.Source = ""
	if at.InFlow || kind == value.List {
		e.Node = syntax.NewCollection(syntax.Flow, kind)
		return
	}
	e.Node = syntax.NewCollection(syntax.Block, kind)
	if e.Gap == "" {
		e.Gap = "\n"
	}
}

// NewEntry returns a field or an item without a Head, which Write supplies.
func (Language) NewEntry(in syntax.Place, key string) *syntax.Entry {
	if holder := in.Entry.Node; holder.Shape == syntax.Flow && len(holder.Entries) == 0 {
		padBraces(holder)
	}
	return &syntax.Entry{Key: key, Node: syntax.NewScalar("", &value.Value{}, basicStyle)}
}

// A speller makes the nodes for new values.
type speller struct {
	quoter  value.Quoter // YAML's escapes in double quotes, as far as it uses them, are TOML's too
	style   int          // to keep, if the string allows it
	oneLine bool
}

func (s speller) node(v *value.Value) *syntax.Node {
	switch v.Kind {
	case value.String:
		written := s.quote(v.Text)
		return syntax.NewScalar(written, v, styleOf(written))
	case value.Null, value.Bool, value.Number:
		if special, ok := specialNumbers[v.Text]; ok {
			return syntax.NewScalar(special, v, basicStyle)
		}
		return syntax.NewScalar(v.Normalized(), v, basicStyle)
	}
	n := syntax.NewCollection(syntax.Flow, v.Kind)
	inner := speller{quoter: s.quoter, oneLine: true}
	for i := range v.Len() {
		e := &syntax.Entry{Gap: " ", Node: inner.node(v.Nth(i))}
		if n.IsMap {
			e.Key = v.Pairs[i].Key
		}
		n.Entries = append(n.Entries, e)
		padBraces(n)
	}
	return n
}

func (s speller) quote(text string) string {
	lines := strings.Split(text, "\n")
	verbatim := !slices.ContainsFunc(lines, func(line string) bool { return strings.ContainsFunc(line, s.quoter.NeedsEscape) })
	isLiteral := s.style == literalStyle || s.style == multilineLiteralStyle
	wasMultiline := s.style == multilineStyle || s.style == multilineLiteralStyle
	multiline := wasMultiline
	if len(lines) > 1 && !s.oneLine {
		multiline = true
	}
	// A line end right after the opening quotes is not part of the text.
	lead := ""
	if len(lines) > 1 {
		lead = "\n"
	}
	switch {
	case s.style == dateStyle && isDate(text):
		return text
	case multiline && isLiteral && verbatim && !strings.Contains(text+"'", "''"):
		return "'''" + lead + text + "'''"
	case multiline:
		for i, line := range lines {
			lines[i] = s.escapeLine(line)
		}
		return `"""` + lead + strings.Join(lines, "\n") + `"""`
	case isLiteral && verbatim && !strings.ContainsAny(text, "'\n"):
		return "'" + text + "'"
	}
	return s.quoter.DoubleQuote(text)
}

// escapeLine escapes a line for triple quotes, where a quote that stands alone needs no escape.
func (s speller) escapeLine(line string) string {
	escape := func(text string) string {
		quoted := s.quoter.DoubleQuote(text)
		return quoted[1 : len(quoted)-1]
	}
	if strings.Contains(line+`"`, `""`) {
		return escape(line)
	}
	parts := strings.Split(line, `"`)
	for i, part := range parts {
		parts[i] = escape(part)
	}
	return strings.Join(parts, `"`)
}
