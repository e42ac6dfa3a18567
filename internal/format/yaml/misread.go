package yaml

import (
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// misreadings finds the two forms that yaml.v3 accepts but gives another value
// than YAML 1.2 does: {?a: b}, and an anchor whose name has punctuation.
func misreadings(text string, roots []*yamlv3.Node) problem.List {
	if strings.IndexByte(text, '?') < 0 && strings.IndexByte(text, '&') < 0 {
		return nil
	}
	c := misreadFinder{text: text}
	for _, root := range roots {
		c.visit(root)
	}
	return c.faults
}

// A misreadFinder looks at the text around nodes, and stops at the first that was misread.
type misreadFinder struct {
	text   string
	lines  []string
	number int // of the line that runes holds
	runes  []rune
	faults problem.List
}

func (c *misreadFinder) visit(y *yamlv3.Node) {
	if y.Anchor != "" && c.charAt(y, 0) == '&' && strings.ContainsRune(":?%@`", c.charAt(y, 1+len(y.Anchor))) {
		c.faults.Add(syntax.Invalid(y.Line, "the anchor that starts &%s has punctuation in its name", y.Anchor).
			Try("name it with letters, digits, - and _, or put the text in quotes"))
	}
	for i, child := range y.Content {
		isFlowKey := y.Kind == yamlv3.MappingNode && y.Style&yamlv3.FlowStyle != 0 && i%2 == 0
		if isFlowKey && c.charAt(child, -1) == '?' {
			c.faults.Add(syntax.Invalid(child.Line, "text in brackets starts with ?").Try("put it in quotes"))
		}
		if len(c.faults) == 0 {
			c.visit(child)
		}
	}
}

// charAt returns the character at an offset from the start of y, or a space.
func (c *misreadFinder) charAt(y *yamlv3.Node, offset int) rune {
	if c.lines == nil {
		c.lines = textdiff.SplitLines(c.text)
	}
	if y.Line != c.number && y.Line >= 1 && y.Line <= len(c.lines) {
		c.number, c.runes = y.Line, []rune(c.lines[y.Line-1])
	}
	at := y.Column - 1 + offset
	if y.Line == c.number && at >= 0 && at < len(c.runes) {
		return c.runes[at]
	}
	return ' '
}
