package record

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/textdiff"
)

// misreadings finds the two forms that yaml.v3 accepts but gives another value
// than YAML 1.2 does: {?a: b}, and an anchor whose name has punctuation.
func misreadings(text string, roots []*yaml.Node) problem.List {
	if strings.IndexByte(text, '?') < 0 && strings.IndexByte(text, '&') < 0 {
		return nil
	}
	c := proofreader{text: text}
	for _, root := range roots {
		c.visit(root)
	}
	return c.faults
}

type proofreader struct {
	text   string
	lines  []string
	number int // of the line in runes
	runes  []rune
	faults problem.List
}

func (c *proofreader) visit(y *yaml.Node) {
	if y.Anchor != "" && c.near(y, 0) == '&' && strings.ContainsRune(":?%@`", c.near(y, 1+len(y.Anchor))) {
		c.faults.Add(invalid(y.Line, "the anchor that starts &%s has punctuation in its name", y.Anchor).
			Try("name it with letters, digits, - and _, or put the text in quotes"))
	}
	for i, child := range y.Content {
		if y.Kind == yaml.MappingNode && y.Style&yaml.FlowStyle != 0 && i%2 == 0 && c.near(child, -1) == '?' {
			c.faults.Add(invalid(child.Line, "text in brackets starts with ?").Try("put it in quotes"))
		}
		if len(c.faults) == 0 {
			c.visit(child)
		}
	}
}

// near returns the character at an offset from the start of y, or a space.
func (c *proofreader) near(y *yaml.Node, offset int) rune {
	if c.lines == nil {
		c.lines = textdiff.SplitLines(c.text)
	}
	if y.Line != c.number && y.Line >= 1 && y.Line <= len(c.lines) {
		c.number, c.runes = y.Line, []rune(c.lines[y.Line-1])
	}
	if at := y.Column - 1 + offset; y.Line == c.number && at >= 0 && at < len(c.runes) {
		return c.runes[at]
	}
	return ' '
}
