package markdown

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// reading spells out what a reader sees of a document once the parts marked
// with left are taken out. Two documents that look alike have the same reading.
func (d document) reading(left textdiff.Op) string {
	r := reader{document: d, left: left}
	r.read(d.root, "")
	return r.out.String()
}

type reader struct {
	document
	left textdiff.Op
	out  strings.Builder
	// style is that of the last text. newBlock and space are noted only once text follows.
	style           string
	newBlock, space bool
}

func (r *reader) read(node ast.Node, style string) {
	style += r.styleOf(node)
	r.newBlock = r.newBlock || node.Type() == ast.TypeBlock
	switch node.(type) {
	case *ast.Image, *ast.AutoLink, *ast.ThematicBreak:
		if r.opAt(node.Pos()) != r.left {
			r.add("\x00", style)
		}
	}
	for _, segment := range segmentsOf(node) {
		words := r.textWithout(r.left, segment.Start, segment.Stop)
		if node.Type() == ast.TypeBlock {
			r.add(words, style) // in code, space counts
		} else {
			r.addWords(words, style)
		}
	}
	if n, isText := node.(*ast.Text); isText && r.opAt(n.Segment.Stop) != r.left {
		r.space = r.space || n.SoftLineBreak()
		r.newBlock = r.newBlock || n.HardLineBreak()
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		r.read(child, style)
	}
}

func (r *reader) addWords(words, style string) {
	for _, letter := range words {
		if unicode.IsSpace(letter) {
			r.space = true
		} else {
			r.add(string(letter), style)
		}
	}
}

func (r *reader) add(text, style string) {
	if text == "" {
		return
	}
	if r.newBlock {
		r.out.WriteByte('\n')
	} else if r.space {
		r.out.WriteByte(' ')
	}
	r.newBlock, r.space = false, false
	if style != r.style {
		r.out.WriteString("\x01" + style + "\x02")
		r.style = style
	}
	r.out.WriteString(text)
}

// styleOf names all that a node does to the text in it.
func (d document) styleOf(node ast.Node) string {
	var detail any
	switch n := node.(type) {
	case *ast.Text, *ast.Paragraph, *ast.TextBlock:
		return ""
	case *ast.Heading:
		detail = n.Level
	case *ast.Emphasis:
		detail = n.Level
	case *ast.List:
		detail = fmt.Sprint(n.IsOrdered(), n.Start)
	case *ast.FencedCodeBlock:
		detail = string(n.Language(d.source))
	case *ast.Link:
		detail = string(n.Destination)
	case *ast.Image:
		detail = string(n.Destination)
	case *ast.AutoLink:
		detail = string(n.URL(d.source))
	case *gfm.TableCell:
		detail = n.Alignment
	}
	return fmt.Sprintf("/%s %v", node.Kind(), detail)
}
