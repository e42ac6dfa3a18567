package prose

import "strings"

// startsCode reports whether a line, without its prefix, is code, markup or a
// table row. It notes what the line opens.
func (r *lineReader) startsCode(line string, indent int, inParagraph bool) bool {
	if fence := openingFence(line); fence != "" {
		r.fence, r.fenceIndent = fence, indent
		return true
	}
	isModule := !inParagraph && hasAnyPrefix(line, "import ", "export ") // in MDX
	if isModule || isDelimiterRow(line) {
		r.untilBlank = true
	}
	if r.untilBlank {
		return true
	}
	if hasAnyPrefix(line, "<", "{", "$$") {
		r.closer = closerOf(strings.ToLower(line))
		// A wrapped paragraph may have a tag at the start of any line.
		isInline := inParagraph && r.closer == "" && !strings.ContainsAny(line[len(line)-1:], ">}$")
		return !isInline
	}
	isRule := strings.Trim(line, "-=*_+ ") == ""
	return isRule || isLinkDefinition(line) || hasAnyPrefix(line, "|", ":::", "!!! ")
}

// openingFence returns the run of ` or ~ with which a line opens a block of code, or "".
func openingFence(line string) string {
	if !hasAnyPrefix(line, "```", "~~~") {
		return ""
	}
	info := strings.TrimLeft(line, line[:1])
	if line[0] == '`' && strings.Contains(info, "`") {
		return "" // code within a line
	}
	return line[:len(line)-len(info)]
}

// verbatimTags hold code, whether they are HTML, Liquid or shortcodes.
var verbatimTags = map[string]bool{
	"script": true, "style": true, "pre": true, "textarea": true, "svg": true, "math": true,
	"highlight": true, "raw": true, "mermaid": true,
}

// closerOf returns the text that ends what a line of markup leaves open, or "".
func closerOf(line string) string {
	name := strings.TrimLeft(line, "<{%- ")
	name = name[:len(name)-len(strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz"))]
	var closer string
	switch {
	case strings.HasPrefix(line, "<!--"):
		closer = "-->"
	case strings.HasPrefix(line, "$$"):
		closer = "$$"
	case verbatimTags[name] && strings.HasPrefix(line, "{%"):
		closer = "end" + name
	case verbatimTags[name] && !strings.Contains(line, "/>"):
		closer = "/" + name
	case line[0] == '{':
		closer = "}"
	case name != "" && !strings.HasPrefix(line, "< "):
		closer = ">"
	}
	if strings.Contains(line[1:], closer) {
		return ""
	}
	return closer
}

// isDelimiterRow reports whether a line is the row of dashes below a table's heading.
func isDelimiterRow(line string) bool {
	return strings.Trim(line, "|-: \t>\r\n") == "" && strings.Contains(line, "|") && strings.Contains(line, "-")
}

// isLinkDefinition reports whether a line is like "[name]: address". A footnote is prose.
func isLinkDefinition(line string) bool {
	if line[0] != '[' || strings.HasPrefix(line, "[^") {
		return false
	}
	_, after, _ := strings.Cut(line, "]")
	return strings.HasPrefix(after, ":")
}

func hasAnyPrefix(s string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(s, prefix) {
			return true
		}
	}
	return false
}
