package syntax

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// Scan lays out text, whose one document yaml.v3 read as y (nil if it is empty).
// It reports false for the rare forms that the tree cannot write back exactly.
func Scan(text string, y *yaml.Node) (root *Entry, ok bool) {
	s := scanner{cursor{text: text}}
	root = &Entry{Line: 1}
	if y == nil {
		root.Comments = s.take(strings.Index("\n"+text+"...", "\n..."))
		root.Node = &Node{Origin: &yaml.Node{Kind: yaml.MappingNode}, Shape: Block, IsMap: true, Inline: true}
	} else {
		s.preamble(root)
		s.blockValue(root, y)
	}
	root.Foot = text[s.pos:]
	return root, Write(root) == text
}

type scanner struct{ cursor }

// preamble takes the directives, markers and comments before the root.
func (s *scanner) preamble(root *Entry) {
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
func (s *scanner) blockValue(e *Entry, y *yaml.Node) {
	switch {
	case (y.Kind == yaml.MappingNode || y.Kind == yaml.SequenceNode) && y.Style&yaml.FlowStyle == 0:
		s.props(e, y)
		s.block(e, y)
	case y.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		s.props(e, y)
		s.reachText(e)
		end := s.pos + 1
		for strings.IndexByte("+-123456789", s.at(end)) >= 0 {
			end++
		}
		e.Node.Shape, e.Node.Text = BlockText, s.take(end)
		e.Trail = s.finishLine()
		e.Node.Lines = s.blockLines(y.Value)
	default:
		s.flowValue(e, y)
		e.Trail = s.finishLine()
	}
}

func (s *scanner) props(e *Entry, y *yaml.Node) {
	e.Node = &Node{Origin: y, IsMap: y.Kind == yaml.MappingNode}
	if end := s.propsEnd(y); end > s.pos {
		e.Sep = s.take(s.next())
		e.Node.Props = s.take(end)
	}
}

// reachText takes the space before a value's text.
func (s *scanner) reachText(e *Entry) {
	if space := s.take(s.next()); e.Node.Props == "" {
		e.Sep = space
	} else {
		e.Node.Props += space
	}
}

func (s *scanner) block(holder *Entry, y *yaml.Node) {
	n, first := holder.Node, s.next()
	indent := first - s.lineStart(first)
	n.Shape, n.Offset, n.Inline = Block, indent-holder.Indent, s.lineStart(first) <= s.pos
	if n.Inline {
		s.reachText(holder)
	} else {
		holder.Trail = s.finishLine()
	}
	for key, value := range children(y) {
		start := s.next()
		e := &Entry{Indent: indent, Line: value.Line}
		e.Gap, e.Comments = SplitLead(s.take(s.lineStart(start)))
		s.take(start)
		if key != nil {
			s.key(e, key)
		} else {
			e.Head = s.take(start + 1)
		}
		s.blockValue(e, value)
		e.Source = s.text[start:s.pos]
		e.Foot = s.deeperComments(indent)
		n.Entries = append(n.Entries, e)
	}
	n.open()
}

// SplitLead cuts the lines above an entry after the last blank one.
func SplitLead(lead string) (gap, comments string) {
	cut, at := 0, 0
	for line := range strings.Lines(lead) {
		if at += len(line); !HasComment(line) {
			cut = at
		}
	}
	return lead[:cut], lead[cut:]
}

// open gives the first entry's gap to the collection, and gives that entry
// the gap that it would need further down.
func (n *Node) open() {
	if len(n.Entries) > 0 {
		n.Opening = n.Entries[0].Gap
		n.Entries[0].Gap = n.gapAt(1)
	}
}

func (s *scanner) key(e *Entry, y *yaml.Node) {
	start := s.pos
	explicit := s.at(start) == '?' && isSpace(s.at(start+1))
	if explicit {
		s.take(start + 1)
	}
	key := Entry{Indent: e.Indent}
	s.flowValue(&key, y)
	e.Key, e.Line = KeyText(y), y.Line
	if p := s.next(); s.at(p) == ':' && (!explicit || isSpace(s.at(p+1))) {
		s.take(p + 1)
	}
	e.Head = s.text[start:s.pos]
}

// KeyText returns the name that a key stands for.
func KeyText(y *yaml.Node) string {
	if y.Kind == yaml.AliasNode {
		return y.Alias.Value
	}
	return y.Value
}

// flowValue scans a value that does not depend on lines.
func (s *scanner) flowValue(e *Entry, y *yaml.Node) {
	s.props(e, y)
	if IsEmpty(y) {
		return
	}
	s.reachText(e)
	switch start := s.pos; {
	case y.Kind == yaml.ScalarNode || y.Kind == yaml.AliasNode:
		e.Node.Text = s.take(s.scalarEnd(y))
	case y.Kind == yaml.MappingNode && s.at(start) != '{' && len(y.Content) == 2: // as in [a: 1]
		pair := Entry{Indent: e.Indent}
		s.key(&pair, y.Content[0])
		s.flowValue(&pair, y.Content[1])
		e.Node.Text = s.text[start:s.pos]
	default:
		s.flow(e, y)
	}
}

func (s *scanner) flow(holder *Entry, y *yaml.Node) {
	n := holder.Node
	n.Shape = Flow
	s.take(s.pos + 1)
	for key, value := range children(y) {
		e := &Entry{Indent: holder.Indent, Line: value.Line, Gap: s.take(s.next())}
		start := s.pos
		if key != nil {
			s.key(e, key)
		}
		s.flowValue(e, value)
		e.Source = s.text[start:s.pos]
		p := s.next()
		if n.Comma = s.at(p) == ','; n.Comma {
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
	n.open()
}

// children yields a map's keys and values, or a list's items with a nil key.
func children(y *yaml.Node) func(func(key, value *yaml.Node) bool) {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; i < len(y.Content); i++ {
			var key *yaml.Node
			if y.Kind == yaml.MappingNode {
				key = y.Content[i]
				i++
			}
			if !yield(key, y.Content[i]) {
				return
			}
		}
	}
}
