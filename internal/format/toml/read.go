package toml

import (
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// A reader walks the library's statements and the text side by side.
type reader struct {
	syntax.Cursor
	parser unstable.Parser
	limits content.Limits
	faults problem.List // at most one; the reader stops after its statement
}

// read builds the tree of s.Fields. Whatever is defined twice gets two entries.
func read(s syntax.Sections, limits content.Limits) (*syntax.Entry, problem.List) {
	r := reader{Cursor: syntax.NewCursor(s), limits: limits}
	r.parser.Reset([]byte(maskSurrogates(s.Fields)))
	root := &table{entry: &syntax.Entry{Line: r.Line(), Node: &syntax.Node{Shape: syntax.Block, IsMap: true}}, depth: 1}
	current := root
	for r.faults == nil && r.parser.NextExpression() {
		statement := r.parser.Expression()
		e := r.startLine()
		if statement.Kind != unstable.KeyValue {
			current = r.header(e, statement, root)
			continue
		}
		start := r.Pos
		keys := r.keyValue(e, statement, current.depth)
		e.Trail = r.Take(syntax.LineEnd(r.Text, r.Pos))
		r.Take(r.Pos + len("\n"))
		e.Source = r.Text[start:r.Pos]
		current.addValue(keys, e)
	}
	if r.faults != nil {
		return nil, r.faults
	}
	if err := r.parser.Error(); err != nil {
		return nil, problem.List{r.syntaxFault(s, err)}
	}
	root.entry.Foot = r.Take(len(r.Text))
	return root.entry, nil
}

func (r *reader) fail(fault problem.Problem) {
	if r.faults == nil {
		r.faults.Add(fault)
	}
}

// allowsDepth reports whether a value may be nested so deeply, and fails if not.
func (r *reader) allowsDepth(depth int) bool {
	if depth > r.limits.Nesting {
		r.fail(syntax.TooDeep(r.Line(), r.limits))
	}
	return r.faults == nil
}

// startLine returns the entry for the next statement, with the lines above it.
func (r *reader) startLine() *syntax.Entry {
	lineStart := strings.LastIndexByte(r.Text[:r.Next()], '\n') + 1
	e := &syntax.Entry{}
	e.Gap, e.Comments = syntax.SplitLead(r.Take(lineStart))
	e.Line = r.Line()
	return e
}

// takeKeys takes the keys of a statement and the sign that follows them, as e's Head.
func (r *reader) takeKeys(e *syntax.Entry, statement *unstable.Node, sign string) (keys []string) {
	start := r.Pos
	for key := statement.Key(); key.Next(); {
		keys = append(keys, r.stringValue(key.Node()))
		r.Take(endOf(key.Node()))
	}
	r.Take(r.Next() + len(sign))
	e.Head = r.Text[start:r.Pos]
	e.Key = keys[len(keys)-1]
	return keys
}

// header reads [a] or [[a]], and returns the table that it opens.
func (r *reader) header(e *syntax.Entry, statement *unstable.Node, root *table) *table {
	isItem := statement.Kind == unstable.ArrayTable
	sign := "]"
	if isItem {
		sign = "]]"
	}
	keys := r.takeKeys(e, statement, sign)
	if !r.allowsDepth(root.depth + len(keys)) {
		return root
	}
	e.Trail = r.Take(syntax.LineEnd(r.Text, r.Pos))
	opened := root.open(keys, e, isItem)
	r.allowsDepth(opened.depth) // arrays on the way count too
	r.Take(r.Pos + len("\n"))
	return opened
}

// keyValue reads a key and its value into e, for a table at that depth. It returns the key's parts.
func (r *reader) keyValue(e *syntax.Entry, statement *unstable.Node, depth int) []string {
	keys := r.takeKeys(e, statement, "=")
	e.Sep = r.Take(r.Next())
	depth += len(keys) - 1
	if !r.allowsDepth(depth) {
		keys = keys[:1] // so that the tables are never made
	}
	e.Node = r.node(statement.Value(), depth)
	return keys
}

// node reads the value at the cursor, whose holder is at that depth.
func (r *reader) node(v *unstable.Node, depth int) *syntax.Node {
	if v.Kind != unstable.Array && v.Kind != unstable.InlineTable {
		return r.scalar(v)
	}
	if !r.allowsDepth(depth + 1) {
		r.Take(len(r.Text))
		return syntax.NewCollection(syntax.Flow, value.List)
	}
	children := v.Children()
	if v.Kind == unstable.Array {
		return r.ScanFlow(func(e *syntax.Entry) {
			children.Next()
			e.Node = r.node(children.Node(), depth+1)
		})
	}
	var keys [][]string
	n := r.ScanFlow(func(e *syntax.Entry) {
		children.Next()
		keys = append(keys, r.keyValue(e, children.Node(), depth+1))
	})
	// Entries with dotted keys move into the tables that those name.
	entries := n.Entries
	n.Entries = nil
	inline := table{entry: &syntax.Entry{Node: n}}
	for i, e := range entries {
		inline.addValue(keys[i], e)
	}
	return n
}

func endOf(n *unstable.Node) int { return int(n.Raw.Offset + n.Raw.Length) }
