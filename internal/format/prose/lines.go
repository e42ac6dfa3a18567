package prose

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// A text is one version, with what each of its lines is.
type text struct {
	lines []string
	roles []role
}

// A role says how a line is cut into units.
type role struct {
	kind   lineKind
	prefix int // the length of its indentation, quote marks, and list or heading marker
}

type lineKind uint8

const (
	blankLine    lineKind = iota
	codeLine              // one unit: code, markup or a table row
	firstLine             // starts a heading, a paragraph or a list item
	continuation          // follows a soft line break
)

// codeIndent is the indentation that makes a line code, and the width of a tab.
const codeIndent = 4

func readText(source string) text {
	t := text{lines: textdiff.SplitLines(source)}
	t.roles = make([]role, len(t.lines))
	var r lineReader
	for i, line := range t.lines {
		t.roles[i] = r.read(line)
		// A table's heading is known only by the row of dashes below it.
		if i > 0 && t.roles[i-1].kind != blankLine && isDelimiterRow(line) {
			t.roles[i-1].kind = codeLine
		}
	}
	return t
}

// join returns the text of some lines.
func (t text) join(r textdiff.Range) string { return strings.Join(r.Of(t.lines), "") }

// isBlank reports whether line i is blank, or outside the text.
func (t text) isBlank(i int) bool {
	return i < 0 || i >= len(t.roles) || t.roles[i].kind == blankLine
}

func (t text) allBlank(r textdiff.Range) bool {
	for i := r.Start; i < r.End; i++ {
		if !t.isBlank(i) {
			return false
		}
	}
	return true
}

// A lineReader holds what earlier lines have opened. It needs no exact parse of
// Markdown, since a line that is wrongly taken for code only merges less finely.
type lineReader struct {
	fence       string // the run of ` or ~ that opened a block of code
	fenceIndent int
	closer      string // the text that ends open markup, such as </script>
	untilBlank  bool   // in a table or an import
	inParagraph bool
	quotes      int   // how deeply the last line was quoted
	items       []int // the columns at which the text of the open list items starts
}

func (r *lineReader) read(line string) role {
	line = strings.TrimRight(line, " \t\r\n")
	rest := strings.TrimLeft(line, " \t>")
	margin := line[:len(line)-len(rest)]
	indent := width(margin[strings.LastIndexByte(margin, '>')+1:])
	quotes := strings.Count(margin, ">")
	if r.readVerbatim(line, rest, indent) {
		return role{kind: codeLine}
	}
	continues := r.inParagraph && quotes <= r.quotes
	r.inParagraph = false
	r.quotes = quotes
	if rest == "" {
		r.untilBlank = false
		return role{kind: blankLine}
	}
	marker := listMarker(rest)
	if continues && !r.interruptsParagraph(rest[:marker]) {
		marker = 0
	}
	if !continues || marker > 0 {
		continues = false
		if r.enterItem(indent, marker) {
			return role{kind: codeLine}
		}
	}
	rest = rest[marker:]
	if r.startsCode(rest, indent+marker, continues) {
		return role{kind: codeLine}
	}
	if heading := headingMarker(rest); heading > 0 {
		return role{firstLine, len(margin) + marker + heading}
	}
	r.inParagraph = true
	if continues {
		return role{continuation, len(margin)}
	}
	return role{firstLine, len(margin) + marker}
}

// readVerbatim reports whether the line is inside a fence or open markup, which it may close.
func (r *lineReader) readVerbatim(line, rest string, indent int) bool {
	switch {
	case r.fence != "":
		onlyFence := strings.HasPrefix(rest, r.fence) && strings.Trim(rest, r.fence[:1]) == ""
		if onlyFence && indent < r.fenceIndent+codeIndent {
			r.fence = ""
		}
	case r.closer != "":
		if strings.Contains(strings.ToLower(line), r.closer) {
			r.closer = ""
		}
	default:
		return false
	}
	return true
}

// interruptsParagraph tells a list from a wrapped line that starts with, say, a year.
func (r *lineReader) interruptsParagraph(marker string) bool {
	number := strings.TrimRight(marker, ".) \t")
	isNumbered := number != "" && isDigit(number[0])
	return !isNumbered || number == "1" || len(r.items) > 0
}

// enterItem closes and opens list items for a line that starts a block, and
// reports whether its indentation makes it code.
func (r *lineReader) enterItem(indent, marker int) (isCode bool) {
	for len(r.items) > 0 && indent < r.items[len(r.items)-1] {
		r.items = r.items[:len(r.items)-1]
	}
	column := 0
	if len(r.items) > 0 {
		column = r.items[len(r.items)-1]
	}
	isCode = indent >= column+codeIndent
	if marker > 0 && !isCode {
		r.items = append(r.items, indent+marker)
	}
	return isCode
}

// width returns how many columns some spaces and tabs take.
func width(space string) int {
	return len(space) + (codeIndent-1)*strings.Count(space, "\t")
}

// listMarker returns the length of a leading "- " or "12. ", or 0.
func listMarker(line string) int {
	n := len(line) - len(strings.TrimLeft(line, "0123456789"))
	signs := ".)"
	if n == 0 {
		signs = "-*+"
	}
	if n == len(line) || strings.IndexByte(signs, line[n]) < 0 {
		return 0
	}
	return withSpace(line, n+1)
}

// headingMarker returns the length of a leading "## ", or 0.
func headingMarker(line string) int {
	n := len(line) - len(strings.TrimLeft(line, "#"))
	if n == 0 {
		return 0
	}
	return withSpace(line, n)
}

// withSpace returns the length of a marker of n bytes and the space after it, or 0 if there is none.
func withSpace(line string, n int) int {
	end := len(line) - len(strings.TrimLeft(line[n:], " \t"))
	if end == n {
		return 0
	}
	return end
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
