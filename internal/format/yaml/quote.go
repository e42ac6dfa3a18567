package yaml

import (
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// A stringStyle says where a string will stand, and how the value that it
// replaces was written.
type stringStyle struct {
	value.Quoter
	previous yamlv3.Style
}

// stringOrigin returns an origin that means text. Its quotes keep "1" a string.
func stringOrigin(text string) origin {
	return origin{&yamlv3.Node{Kind: yamlv3.ScalarNode, Style: yamlv3.DoubleQuotedStyle, Value: text}}
}

// oneLineNode writes text on one line, in the previous quotes if they can hold it.
func (s stringStyle) oneLineNode(text string) *syntax.Node {
	n := &syntax.Node{Origin: stringOrigin(text)}
	switch {
	case s.previous&yamlv3.SingleQuotedStyle != 0 && !strings.ContainsFunc(text, s.NeedsEscape):
		n.Text = "'" + strings.ReplaceAll(text, "'", "''") + "'"
	case s.previous&yamlv3.DoubleQuotedStyle != 0:
		n.Text = s.DoubleQuote(text)
	default:
		n.Text = s.Quote(text)
	}
	return n
}

// wantsBlock reports whether text should be written as block text.
func (s stringStyle) wantsBlock(text string) bool {
	wasBlock := s.previous&(yamlv3.LiteralStyle|yamlv3.FoldedStyle) != 0
	if !wasBlock && !strings.Contains(text, "\n") {
		return false
	}
	return !s.InFlow && s.fitsBlock(text)
}

// fitsBlock reports whether block text holds text exactly, and would still do
// so after an editor trimmed the ends of its lines.
func (s stringStyle) fitsBlock(text string) bool {
	lines := strings.TrimSuffix(text, "\n")
	switch {
	case lines == "" || strings.TrimSpace(lines) != lines:
		return false
	case strings.Contains(lines, " \n") || strings.Contains(lines, "\t\n"):
		return false
	case syntax.MarkerInFields(lines) > 0:
		return false
	}
	return !strings.ContainsFunc(lines, func(r rune) bool { return r != '\n' && r != '\t' && s.NeedsEscape(r) })
}

// blockNode writes text as block text that is indented to a column.
func (s stringStyle) blockNode(text string, column int) *syntax.Node {
	lines, hasLineEnd := strings.CutSuffix(text, "\n")
	header := "|"
	if s.previous&yamlv3.FoldedStyle != 0 && !strings.Contains(lines, "\n") {
		header = ">" // folding would join several lines, but leaves one alone
	}
	if !hasLineEnd {
		header += "-"
	}
	return &syntax.Node{Origin: stringOrigin(text), Shape: syntax.BlockText, Text: header, Lines: syntax.Shift(lines+"\n", 0, column)}
}
