package yaml

import (
	"iter"
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// scan lays out text, whose one document yaml.v3 read as y (nil if it is empty).
// It reports false for the rare forms that the tree cannot write back exactly.
func scan(text string, y *yamlv3.Node) (root *syntax.Entry, ok bool) {
	s := scanner{cursor{text: text}}
	root = &syntax.Entry{Line: 1}
	if y == nil {
		// New fields will go below the comments, but above a line that ends the document.
		root.Comments = s.take(strings.Index("\n"+text+"...", "\n..."))
		root.Node = &syntax.Node{Origin: origin{&yamlv3.Node{Kind: yamlv3.MappingNode}}, Shape: syntax.Block, IsMap: true, Inline: true}
	} else {
		s.preamble(root)
		s.blockValue(root, y)
	}
	root.Foot = text[s.pos:]
	return root, write(root) == text
}

// A scanner walks the library's nodes and the text side by side, and gives each
// byte of the text to a part of the tree.
type scanner struct{ cursor }

// preamble takes the directives, markers and comments before the root.
func (s *scanner) preamble(root *syntax.Entry) {
	look := s.cursor
	for p := look.next(); p < len(s.text) && p == s.lineStart(p); p = look.next() {
		if word := s.text[p:s.wordEnd(p)]; word == "---" || word == "..." {
			look.take(p + len(word))
		} else if word[0] == '%' {
			look.take(s.lineEnd(p))
		} else {
			break
		}
	}
	root.Comments = s.take(s.lineStart(look.next()))
	root.Head = s.take(look.pos)
}

// blockValue scans from the end of e's head to the end of its last line.
func (s *scanner) blockValue(e *syntax.Entry, y *yamlv3.Node) {
	isCollection := y.Kind == yamlv3.MappingNode || y.Kind == yamlv3.SequenceNode
	switch {
	case isCollection && y.Style&yamlv3.FlowStyle == 0:
		s.props(e, y)
		s.block(e, y)
	case y.Style&(yamlv3.LiteralStyle|yamlv3.FoldedStyle) != 0:
		s.props(e, y)
		s.spaceBeforeValue(e)
		end := s.pos + 1 // past the | or >, which these signs may follow
		for strings.IndexByte("+-123456789", s.at(end)) >= 0 {
			end++
		}
		e.Node.Shape, e.Node.Text = syntax.BlockText, s.take(end)
		e.Trail = s.finishLine()
		e.Node.Lines = s.blockLines(y.Value)
	default:
		s.flowValue(e, y)
		e.Trail = s.finishLine()
	}
}

// props starts e's node, and takes its anchor and tag.
func (s *scanner) props(e *syntax.Entry, y *yamlv3.Node) {
	e.Node = &syntax.Node{Origin: origin{y}, IsMap: y.Kind == yamlv3.MappingNode}
	if end := s.propsEnd(y); end > s.pos {
		e.Sep = s.take(s.next())
		e.Node.Props = s.take(end)
	}
}

// spaceBeforeValue takes the space before a value's text.
func (s *scanner) spaceBeforeValue(e *syntax.Entry) {
	space := s.take(s.next())
	if e.Node.Props == "" {
		e.Sep = space
	} else {
		e.Node.Props += space
	}
}

// block scans a map or list whose entries stand on lines of their own.
func (s *scanner) block(holder *syntax.Entry, y *yamlv3.Node) {
	n, first := holder.Node, s.next()
	indent := first - s.lineStart(first)
	n.Shape = syntax.Block
	n.Offset = indent - holder.Indent
	n.Inline = s.lineStart(first) <= s.pos
	if n.Inline {
		s.spaceBeforeValue(holder)
	} else {
		holder.Trail = s.finishLine()
	}
	for key, child := range children(y) {
		start := s.next()
		e := &syntax.Entry{Indent: indent, Line: child.Line}
		e.Gap, e.Comments = syntax.SplitLead(s.take(s.lineStart(start)))
		s.take(start)
		if key != nil {
			s.key(e, key)
		} else {
			e.Head = s.take(start + 1)
		}
		s.blockValue(e, child)
		e.Source = s.text[start:s.pos]
		e.Foot = s.deeperComments(indent)
		n.Entries = append(n.Entries, e)
	}
	n.SetOpening()
}

// key scans a key and its colon into e's head.
func (s *scanner) key(e *syntax.Entry, y *yamlv3.Node) {
	start := s.pos
	explicit := s.at(start) == '?' && isSpace(s.at(start+1))
	if explicit {
		s.take(start + 1)
	}
	key := syntax.Entry{Indent: e.Indent}
	s.flowValue(&key, y)
	e.Key, e.Line = keyText(y), y.Line
	p := s.next()
	// A key marked with ? may have no value, and the next key may start with a colon.
	startsNextKey := explicit && !isSpace(s.at(p+1))
	if s.at(p) == ':' && !startsNextKey {
		s.take(p + 1)
	}
	e.Head = s.text[start:s.pos]
}

// keyText returns the name that a key stands for.
func keyText(y *yamlv3.Node) string {
	if y.Kind == yamlv3.AliasNode {
		return y.Alias.Value
	}
	return y.Value
}

// flowValue scans a value that does not depend on lines.
func (s *scanner) flowValue(e *syntax.Entry, y *yamlv3.Node) {
	s.props(e, y)
	if isEmpty(y) {
		return
	}
	s.spaceBeforeValue(e)
	start := s.pos
	switch {
	case y.Kind == yamlv3.ScalarNode || y.Kind == yamlv3.AliasNode:
		e.Node.Text = s.take(s.scalarEnd(y))
	case y.Kind == yamlv3.MappingNode && s.at(start) != '{' && len(y.Content) == 2: // as in [a: 1]
		pair := syntax.Entry{Indent: e.Indent}
		s.key(&pair, y.Content[0])
		s.flowValue(&pair, y.Content[1])
		e.Node.Text = s.text[start:s.pos]
	default:
		s.flow(e, y)
	}
}

// flow scans a map or list in brackets.
func (s *scanner) flow(holder *syntax.Entry, y *yamlv3.Node) {
	n := holder.Node
	n.Shape = syntax.Flow
	s.take(s.pos + 1)
	for key, child := range children(y) {
		e := &syntax.Entry{Indent: holder.Indent, Line: child.Line, Gap: s.take(s.next())}
		start := s.pos
		if key != nil {
			s.key(e, key)
		}
		s.flowValue(e, child)
		e.Source = s.text[start:s.pos]
		p := s.next()
		n.Comma = s.at(p) == ','
		if n.Comma {
			e.Trail = s.take(p)
			s.take(p + 1)
		}
		if strings.HasPrefix(strings.TrimLeft(s.text[s.pos:], " \t"), "#") {
			e.Foot = s.take(s.lineEnd(s.pos))
		}
		n.Entries = append(n.Entries, e)
	}
	n.Closing = s.take(s.next())
	s.take(s.pos + 1)
	n.SetOpening()
}

// children yields a map's keys and values, or a list's items with a nil key.
func children(y *yamlv3.Node) iter.Seq2[*yamlv3.Node, *yamlv3.Node] {
	return func(yield func(key, child *yamlv3.Node) bool) {
		for i := 0; i < len(y.Content); i++ {
			var key *yamlv3.Node
			if y.Kind == yamlv3.MappingNode {
				key = y.Content[i]
				i++
			}
			if !yield(key, y.Content[i]) {
				return
			}
		}
	}
}
