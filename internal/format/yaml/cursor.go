package yaml

import (
	"strings"

	yamlv3 "gopkg.in/yaml.v3"
)

// A cursor steps through text that yaml.v3 has accepted, one token at a time.
// It never leaves the text; if it loses its place, scan finds that out.
type cursor struct {
	text string
	pos  int
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// at returns the byte at p, and a line end past the text.
func (c *cursor) at(p int) byte {
	if p >= len(c.text) {
		return '\n'
	}
	return c.text[p]
}

// take returns the text up to end and moves there.
func (c *cursor) take(end int) string {
	start := c.pos
	c.pos = min(max(end, start), len(c.text))
	return c.text[start:c.pos]
}

// next returns where the next token starts.
func (c *cursor) next() int {
	p := c.pos
	for p < len(c.text) {
		switch {
		case c.text[p] == '#':
			p = c.lineEnd(p)
		case isSpace(c.text[p]):
			p++
		default:
			return p
		}
	}
	return p
}

func (c *cursor) lineStart(p int) int { return strings.LastIndexByte(c.text[:p], '\n') + 1 }

func (c *cursor) lineEnd(p int) int {
	p = min(p, len(c.text))
	if i := strings.IndexByte(c.text[p:], '\n'); i >= 0 {
		return p + i
	}
	return len(c.text)
}

// finishLine returns the rest of the line and moves to the next.
func (c *cursor) finishLine() string {
	rest := c.take(c.lineEnd(c.pos))
	c.take(c.pos + 1)
	return rest
}

func (c *cursor) wordEnd(p int) int {
	for !isSpace(c.at(p)) {
		p++
	}
	return p
}

// propsEnd returns where the anchor and tag of y end: at the cursor if it has none.
func (c *cursor) propsEnd(y *yamlv3.Node) int {
	look := *c
	anchor := y.Anchor != ""
	// The library does not mark a scalar whose tag is a lone "!".
	mayHaveBareTag := y.Kind == yamlv3.ScalarNode && !isEmpty(y)
	tag := y.Style&yamlv3.TaggedStyle != 0 || mayHaveBareTag
	for anchor || tag {
		p := look.next()
		switch {
		case anchor && c.at(p) == '&':
			look.take(p + 1 + len(y.Anchor))
			anchor = false
		case tag && c.at(p) == '!':
			look.take(c.wordEnd(p))
			tag = false
		default:
			return look.pos
		}
	}
	return look.pos
}

// scalarEnd returns the end of the plain or quoted scalar, or alias, at the cursor.
func (c *cursor) scalarEnd(y *yamlv3.Node) int {
	if y.Kind == yamlv3.AliasNode {
		return c.pos + 1 + len(y.Value)
	}
	if y.Style&(yamlv3.SingleQuotedStyle|yamlv3.DoubleQuotedStyle) == 0 {
		return c.endOf(y.Value)
	}
	quote := c.at(c.pos)
	for p := c.pos + 1; p < len(c.text); p++ {
		ch := c.text[p]
		switch {
		case quote == '"' && ch == '\\':
			p++ // an escape
		case quote == '\'' && ch == quote && c.at(p+1) == quote:
			p++ // a doubled quote
		case ch == quote:
			return p + 1
		}
	}
	return len(c.text)
}

// endOf returns where value ends. Without quotes, a value differs from its
// source only in white space.
func (c *cursor) endOf(value string) int {
	p := c.pos
	for i := range len(value) {
		if isSpace(value[i]) {
			continue
		}
		for p < len(c.text) && isSpace(c.text[p]) {
			p++
		}
		p++
	}
	return p
}

// blockLines takes the lines that spell the value of block text.
func (c *cursor) blockLines(value string) string {
	if value == "" {
		return ""
	}
	end := c.lineEnd(c.endOf(value)) + 1
	// With |+, the blank lines at the end are part of the value.
	blank := value[len(strings.TrimRight(value, " \t\n")):]
	for range strings.Count(strings.TrimSuffix(blank, "\n"), "\n") {
		end = c.lineEnd(end) + 1
	}
	return c.take(end)
}

// deeperComments takes the comment lines that are indented past a column.
func (c *cursor) deeperComments(column int) string {
	end := c.pos
	for p := c.pos; p < len(c.text); p = c.lineEnd(p) + 1 {
		first := p
		for c.at(first) != '\n' && isSpace(c.at(first)) {
			first++
		}
		if c.at(first) == '\n' {
			continue
		}
		if c.at(first) != '#' || first-p <= column {
			break
		}
		end = c.lineEnd(first) + 1
	}
	return c.take(end)
}

// isEmpty reports whether y is a value that was left out, as in "key:".
func isEmpty(y *yamlv3.Node) bool {
	return y.Kind == yamlv3.ScalarNode && y.Value == "" && y.Style&^yamlv3.TaggedStyle == 0
}
