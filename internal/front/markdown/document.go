package markdown

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// The parser's time grows with the square of a line's brackets, and of its nesting.
const (
	maxText    = 256 << 10
	maxLine    = 16 << 10
	maxNesting = 200 // bytes of indentation, quote marks and bullets before a line's text
)

func isTame(source string) bool {
	if len(source) > maxText {
		return false
	}
	for line := range strings.Lines(source) {
		words := strings.TrimLeft(line, " \t>-+*.)0123456789")
		isRule := !strings.ContainsAny(line, " \t>")
		deep := len(line)-len(words) > maxNesting && !isRule
		if deep || len(line) > maxLine {
			return false
		}
	}
	return true
}

var markdownParser = sync.OnceValue(func() parser.Parser {
	return goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough)).Parser()
})

// A document is parsed Markdown, and what happened to each part of its source.
type document struct {
	source []byte
	root   ast.Node
	links  parser.Context // holds the definitions of its reference links
	marks  []mark         // in order; none if nothing is marked
}

// A mark says what happened to the source between the mark before it and end.
type mark struct {
	end int
	op  textdiff.Op
}

func parseWhole(source string) document { return parse([]byte(source), nil) }

// parseSpans parses the spans that include admits. They are parts of the
// documents in wholes, whose link definitions they may use.
func parseSpans(spans []textdiff.Span, include func(textdiff.Op) bool, wholes ...document) document {
	var source []byte
	var marks []mark
	for _, span := range spans {
		if include(span.Op) {
			source = append(source, span.Text...)
			marks = append(marks, mark{len(source), span.Op})
		}
	}
	d := parse(source, wholes)
	d.marks = marks
	return d
}

func parse(source []byte, wholes []document) document {
	links := borrowedLinks{parser.NewContext(), wholes}
	root := markdownParser().Parse(text.NewReader(source), parser.WithContext(links))
	return document{source: source, root: root, links: links}
}

// borrowedLinks is a parser's context that also knows other documents' link definitions.
type borrowedLinks struct {
	parser.Context
	lenders []document
}

func (c borrowedLinks) Reference(label string) (parser.Reference, bool) {
	for _, d := range c.lenders {
		if reference, found := d.links.Reference(label); found {
			return reference, true
		}
	}
	return c.Context.Reference(label)
}

// A block is some whole lines of a document, and the outermost nodes that they hold: nearly always one.
type block struct {
	nodes       []ast.Node
	start, line int
	source      string
}

// text returns a block's source without the blank lines after it.
func (b block) text() string { return strings.TrimRight(b.source, " \t\r\n") + "\n" }

// blocks cuts all of the source into blocks. Blank lines go with the block above.
func (d document) blocks() []block {
	var blocks []block
	for node := d.root.FirstChild(); node != nil; node = node.NextSibling() {
		at := min(max(node.Pos(), 0), len(d.source))
		start := bytes.LastIndexByte(d.source[:at], '\n') + 1
		last := len(blocks) - 1
		switch {
		case last < 0:
			blocks = append(blocks, block{nodes: []ast.Node{node}})
		case start <= blocks[last].start:
			blocks[last].nodes = append(blocks[last].nodes, node)
		default:
			blocks = append(blocks, block{nodes: []ast.Node{node}, start: start})
		}
	}
	line := 1
	for i := range blocks {
		end := len(d.source)
		if i+1 < len(blocks) {
			end = blocks[i+1].start
		}
		blocks[i].source = string(d.source[blocks[i].start:end])
		blocks[i].line = line
		line += strings.Count(blocks[i].source, "\n")
	}
	return blocks
}

// markAt returns the index of the mark that covers a byte of the source.
func (d document) markAt(position int) int {
	i, _ := slices.BinarySearchFunc(d.marks, position+1, func(m mark, end int) int { return m.end - end })
	return i
}

// opAt returns what happened to a byte of the source.
func (d document) opAt(position int) textdiff.Op {
	if i := d.markAt(position); i < len(d.marks) {
		return d.marks[i].op
	}
	return textdiff.Same
}

// pieces cuts a stretch of the source where its marks end.
func (d document) pieces(start, end int) iter.Seq2[textdiff.Op, []byte] {
	return func(yield func(textdiff.Op, []byte) bool) {
		for i := d.markAt(start); start < end; i++ {
			m := mark{end, textdiff.Same}
			if i < len(d.marks) {
				m = mark{min(d.marks[i].end, end), d.marks[i].op}
			}
			if !yield(m.op, d.source[start:m.end]) {
				return
			}
			start = m.end
		}
	}
}

func (d document) textWithout(left textdiff.Op, start, end int) string {
	var out strings.Builder
	for op, piece := range d.pieces(start, end) {
		if op != left {
			out.Write(piece)
		}
	}
	return out.String()
}

// segmentsOf returns the source that a node shows as its own text.
func segmentsOf(node ast.Node) []text.Segment {
	switch n := node.(type) {
	case *ast.Text:
		return []text.Segment{n.Segment}
	case *ast.RawHTML:
		return n.Segments.Sliced(0, n.Segments.Len())
	case *ast.HTMLBlock:
		if n.HasClosure() {
			return append(slices.Clone(linesOf(n)), n.ClosureLine)
		}
		return linesOf(n)
	case *ast.CodeBlock, *ast.FencedCodeBlock, *ast.LinkReferenceDefinition:
		return linesOf(n)
	}
	return nil
}

func linesOf(node ast.Node) []text.Segment { return node.Lines().Sliced(0, node.Lines().Len()) }
