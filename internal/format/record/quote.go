package record

import (
	"fmt"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A spelling says where text will stand, and how its predecessor was written.
type spelling struct {
	inFlow   bool
	prefer   yaml.Style
	encoding charset.Encoding
}

// retyped matches the numbers, times and dates of YAML 1.1 and 1.2, and of the
// libraries that stretch them.
var retyped = regexp.MustCompile(`^([-+]?([0-9_.,:]+([eE][-+]?[0-9_]+)?|0[xXoObB][0-9a-fA-F_]+|\.(?i:inf|nan))|[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}(([Tt]| +)[0-9]{1,2}:.*)?)$`)

// needsEscape reports whether r survives only as an escape in double quotes.
func (s spelling) needsEscape(r rune) bool {
	if r >= ' ' && r < 0x7f {
		return false
	}
	return r < 0xa0 || r == 0x2028 || r == 0x2029 || r == 0xfeff || isForbidden(r) || !s.encoding.Holds(r)
}

func (s spelling) isPlain(text string) bool {
	if text == "" || strings.ContainsAny(text[:1], "-?:,[]{}#&*!|>'\"%@` ") || strings.ContainsAny(text[len(text)-1:], ": ") {
		return false
	}
	if len(text) <= len("false") {
		switch strings.ToLower(text) {
		case "y", "n", "yes", "no", "on", "off", "true", "false", "null", "~", "=", "<<":
			return false
		}
	}
	if strings.ContainsAny(text[:1], "0123456789+._") && retyped.MatchString(text) || s.inFlow && strings.ContainsAny(text, ",[]{}:?") {
		return false
	}
	return !strings.Contains(text, ": ") && !strings.Contains(text, " #") && !strings.ContainsFunc(text, s.needsEscape) &&
		!strings.HasPrefix(text, "...") && !strings.HasPrefix(text, oursMarker)
}

// oneLine writes text so that every YAML reader gets it back as that string.
func (s spelling) oneLine(text string) string {
	switch {
	case s.prefer&yaml.SingleQuotedStyle != 0 && !strings.ContainsFunc(text, s.needsEscape):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	case s.prefer&yaml.DoubleQuotedStyle == 0 && s.isPlain(text):
		return text
	}
	out := append(make([]byte, 0, len(text)+2), '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r == '\t':
			out = append(out, `\t`...)
		case !s.needsEscape(r):
			out = append(out, string(r)...)
		case r > 0xffff:
			out = fmt.Appendf(out, `\U%08X`, r)
		default:
			out = fmt.Appendf(out, `\u%04X`, r)
		}
	}
	return string(append(out, '"'))
}

// fitsBlock reports whether block text holds text exactly, and would still do
// so after an editor trimmed the ends of its lines.
func (s spelling) fitsBlock(text string) bool {
	lines := strings.TrimSuffix(text, "\n")
	return !s.inFlow && lines != "" && strings.TrimSpace(lines) == lines && findMarker(lines, true) == 0 &&
		!strings.Contains(lines, " \n") && !strings.Contains(lines, "\t\n") &&
		!strings.ContainsFunc(lines, func(r rune) bool { return r != '\n' && r != '\t' && s.needsEscape(r) })
}

// node writes text as a value. Block text is indented to the given column.
func (s spelling) node(text string, column int) *syntax.Node {
	n := &syntax.Node{Origin: &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Value: text}}
	wasBlock := s.prefer&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
	if !wasBlock && !strings.Contains(text, "\n") || !s.fitsBlock(text) {
		n.Text = s.oneLine(text)
		return n
	}
	lines, ended := strings.CutSuffix(text, "\n")
	n.Shape, n.Text, n.Lines = syntax.BlockText, "|", syntax.Shift(lines+"\n", 0, column)
	if s.prefer&yaml.FoldedStyle != 0 && !strings.Contains(lines, "\n") {
		n.Text = ">"
	}
	if !ended {
		n.Text += "-"
	}
	return n
}

// keyHead writes a key and its colon. YAML wants a long key marked with "?",
// and then beforeColon parts the two.
func keyHead(key string, s spelling, beforeColon string) string {
	const longestSimpleKey = 1000
	head := s.oneLine(key)
	if len(head) > longestSimpleKey {
		return "? " + head + beforeColon + ":"
	}
	return head + ":"
}
