package markdown

import (
	"fmt"
	"html"
	"html/template"
	"net/url"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// html renders a block. old says that all of it is from the old version.
func (d document) html(b block, options Options, old bool) template.HTML {
	w := writer{document: d, options: options, old: old}
	for _, node := range b.nodes {
		w.node(node)
	}
	return template.HTML(w.out.String()) // every text in it has passed through escape
}

type writer struct {
	document
	options Options
	old     bool
	out     strings.Builder
}

func (w *writer) node(node ast.Node) {
	switch n := node.(type) {
	case *ast.Text:
		w.words(n)
	case *ast.Paragraph:
		w.element("p", "", n)
	case *ast.Heading:
		// The text's outline is not the page's, so these are headings only to the eye.
		w.element("p", fmt.Sprintf(` class="heading h%d"`, n.Level), n)
	case *ast.Blockquote:
		w.element("blockquote", "", n)
	case *ast.List:
		if n.IsOrdered() {
			w.element("ol", fmt.Sprintf(` start="%d"`, n.Start), n)
		} else {
			w.element("ul", "", n)
		}
	case *ast.ListItem:
		w.element("li", "", n)
	case *ast.ThematicBreak:
		w.marked(w.opAt(n.Pos()), "<hr>")
	case *ast.CodeBlock, *ast.FencedCodeBlock:
		w.element("pre", "", n)
	case *ast.HTMLBlock, *ast.LinkReferenceDefinition:
		w.element("pre", ` class="markup"`, n)
	case *ast.RawHTML:
		w.element("code", ` class="markup"`, n)
	case *ast.CodeSpan:
		w.element("code", "", n)
	case *ast.Emphasis:
		if n.Level == 1 {
			w.element("em", "", n)
		} else {
			w.element("strong", "", n)
		}
	case *ast.Link:
		w.link(n)
	case *ast.AutoLink:
		address := string(n.URL(w.source))
		if n.AutoLinkType == ast.AutoLinkEmail {
			address = "mailto:" + address
		}
		w.marked(w.opAt(n.Pos()), w.linkTo(address, w.escape(string(n.Label(w.source)))))
	case *ast.Image:
		w.picture(n)
	case *gfm.Strikethrough:
		w.element("s", "", n)
	case *gfm.Table:
		w.element("table", "", n)
	case *gfm.TableHeader, *gfm.TableRow:
		w.element("tr", "", n)
	case *gfm.TableCell:
		tag := "td"
		if n.Parent().Kind() == gfm.KindTableHeader && n.HasChildren() {
			tag = "th"
		}
		w.element(tag, ` class="`+n.Alignment.String()+`"`, n)
	default:
		w.inside(n)
	}
}

func (w *writer) element(tag, attributes string, node ast.Node) {
	w.out.WriteString("<" + tag + attributes + ">")
	w.inside(node)
	w.out.WriteString("</" + tag + ">")
}

// inside writes a node's own source as it is, and then its children.
func (w *writer) inside(node ast.Node) {
	for _, segment := range segmentsOf(node) {
		for op, piece := range w.pieces(segment.Start, segment.Stop) {
			w.marked(op, w.escape(string(piece)))
		}
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		w.node(child)
	}
}

func (w *writer) words(n *ast.Text) {
	for op, piece := range w.pieces(n.Segment.Start, n.Segment.Stop) {
		if n.IsRaw() {
			w.marked(op, w.escape(string(piece)))
		} else {
			w.marked(op, w.escape(decode(piece)))
		}
	}
	if n.HardLineBreak() {
		w.out.WriteString("<br>")
	} else if n.SoftLineBreak() {
		w.out.WriteString("\n")
	}
}

// decode resolves Markdown's backslashes and character references.
func decode(source []byte) string {
	return string(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(source))))
}

func (w *writer) escape(text string) string { return html.EscapeString(w.options.Text(text)) }

func (w *writer) marked(op textdiff.Op, markup string) {
	switch op {
	case textdiff.Removed:
		markup = "<del>" + markup + "</del>"
	case textdiff.Added:
		markup = "<ins>" + markup + "</ins>"
	}
	w.out.WriteString(markup)
}

// link writes a link. One that came or went also says where it leads, as that may be all that changed.
func (w *writer) link(n *ast.Link) {
	label := writer{document: w.document, options: w.options, old: w.old}
	label.inside(n)
	address := decode(n.Destination)
	w.out.WriteString(w.linkTo(address, label.out.String()))
	if op := w.opAt(n.Pos()); op == textdiff.Removed || op == textdiff.Added {
		w.marked(op, `<span class="address"> (`+w.escape(address)+`)</span>`)
	}
}

// linkTo links only to the web and to mail. Any other address is the built site's, or could run a script.
func (w *writer) linkTo(address, label string) string {
	if u, err := url.Parse(address); err == nil {
		onWeb := u.Scheme == "https" || u.Scheme == "http"
		if onWeb && u.Host != "" {
			return `<a href="` + html.EscapeString(u.String()) + `" rel="noreferrer">` + label + "</a>"
		}
		if u.Scheme == "mailto" {
			return `<a href="` + html.EscapeString(u.String()) + `">` + label + "</a>"
		}
	}
	return `<span class="link" title="` + w.escape(address) + `">` + label + "</span>"
}

// picture shows one of the site's own pictures. One from elsewhere is only named, as loading it would tell that host of the review.
func (w *writer) picture(n *ast.Image) {
	op := w.opAt(n.Pos())
	address := decode(n.Destination)
	description := w.escape(w.plainText(n))
	u, err := url.Parse(address)
	isOwn := err == nil && u.Scheme == "" && u.Host == "" && u.Path != ""
	if !isOwn {
		w.marked(op, `<span class="elsewhere">Picture from elsewhere: `+description+` <span class="address">(`+w.escape(address)+`)</span></span>`)
		return
	}
	source := w.options.Picture(u.Path, w.old || op == textdiff.Removed)
	if description == "" {
		description = w.escape(u.Path)
	}
	w.marked(op, `<img src="`+html.EscapeString(source)+`" alt="`+description+`" loading="lazy">`)
	if op == textdiff.Removed || op == textdiff.Added {
		w.marked(op, `<span class="address">`+description+" ("+w.escape(address)+`)</span>`)
	}
}

func (d document) plainText(node ast.Node) string {
	var out strings.Builder
	for _, segment := range segmentsOf(node) {
		out.WriteString(decode(segment.Value(d.source)))
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		out.WriteString(d.plainText(child))
	}
	return out.String()
}
