package syntax

import "strings"

// Moved returns a copy of e and its node, indented for another column. The entries
// under it are shared, and keep their own Indent until they are written.
func (e *Entry) Moved(indent int) *Entry {
	if e == nil {
		return nil
	}
	moved := *e
	node := *e.Node
	moved.Node = &node
	moved.Indent = indent
	if indent == e.Indent {
		return &moved
	}
	moved.Source = ""
	// These parts are whole lines in a block, but start in mid-line in brackets.
	for _, lines := range []*string{&moved.Gap, &moved.Comments, &moved.Foot, &node.Lines, &node.Opening} {
		if strings.HasSuffix(*lines, "\n") {
			*lines = Shift(*lines, e.Indent, indent)
		} else {
			*lines = shiftRest(*lines, e.Indent, indent)
		}
	}
	for _, text := range []*string{&moved.Head, &moved.Sep, &moved.Trail, &node.Props, &node.Text, &node.Closing} {
		*text = shiftRest(*text, e.Indent, indent)
	}
	return &moved
}

// At returns e for writing at a column: e itself, or else a copy that was moved there.
func (e *Entry) At(indent int) *Entry {
	if e.Indent == indent {
		return e
	}
	return e.Moved(indent)
}

// Shift moves lines from one indentation to another. Empty lines, and lines
// that are indented less, stay as they are.
func Shift(lines string, from, to int) string {
	if from == to {
		return lines
	}
	var out strings.Builder
	for line := range strings.Lines(lines) {
		if Indentation(line) >= from && line != "\n" && line != "\r\n" {
			out.WriteString(Spaces(to))
			line = line[from:]
		}
		out.WriteString(line)
	}
	return out.String()
}

// shiftRest shifts text that starts in the middle of a line.
func shiftRest(text string, from, to int) string {
	first, rest, ok := strings.Cut(text, "\n")
	if !ok {
		return text
	}
	if rest == "" || rest[len(rest)-1] == '\n' {
		// The next token starts the last line, which needs indenting too. A | stands in for it.
		shifted := Shift(rest+"|", from, to)
		return first + "\n" + shifted[:len(shifted)-1]
	}
	return first + "\n" + Shift(rest, from, to)
}

// Indentation counts the spaces that line starts with.
func Indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// LastIndent returns the indentation with which a gap ends. It reports false if the gap has no line end.
func LastIndent(gap string) (indent string, ok bool) {
	i := strings.LastIndexByte(gap, '\n')
	if i < 0 {
		return "", false
	}
	line := gap[i+1:]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))], true
}

// Spaces returns n spaces.
func Spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }
