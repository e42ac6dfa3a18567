package terminal

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/workspace"
)

// shortValue is the most characters of a value that are read at a glance.
const shortValue = 80

// fewLines is the most lines of a text that are worth showing three times.
const fewLines = 6

func isLong(value *string) bool {
	if value == nil {
		return false
	}
	return strings.Contains(*value, "\n") || utf8.RuneCountInString(*value) > shortValue
}

// Conflicts prints each conflict's field with its three values.
func (t *Terminal) Conflicts(conflicts []workspace.Conflict) {
	for _, c := range conflicts {
		if c.Field == "" {
			t.out.line(span{red, "  conflict"}, plain.of("  %s  %s", c.Path, fileLabel(c)))
		} else {
			t.out.line(span{red, "  conflict"}, plain.of("  %s  %s", c.Path, c.Field))
		}
		printSides(t.out.line, "    ", c)
	}
}

func fileLabel(c workspace.Conflict) string {
	if c.Clashes != nil {
		return "its text"
	}
	return "the whole file"
}

// printSides prints with line all that taking a side would replace: the clashes
// of a conflict, or else its three values. Of a long value it prints only what
// each side changed.
func printSides(line func(...span), indent string, c workspace.Conflict) {
	for i, clash := range c.Clashes.All() {
		unit := "line"
		if clash.Items {
			unit = "item"
		}
		line(faint.of("%sclash %d, at its %s %d", indent, i+1, unit, clash.Line))
		// In three long lines that are nearly the same, nobody would find the words that clash.
		inAllThree := clash.Base != "" && clash.Live != "" && clash.Workspace != ""
		if inAllThree && !clash.Items && slices.ContainsFunc(lines(clash.Base), isLongLine) {
			printEdits(line, indent, clash.Base, clash.Live, clash.Workspace)
			continue
		}
		printValues(line, indent, linesOrNone(clash.Base), linesOrNone(clash.Live), linesOrNone(clash.Workspace))
	}
	isBinary := c.Field == "" && c.Live == nil && c.Workspace == nil
	if c.Clashes != nil || isBinary {
		return
	}
	if c.Base != nil && c.Live != nil && c.Workspace != nil && strings.Count(*c.Base, "\n") > fewLines {
		printEdits(line, indent, *c.Base, *c.Live, *c.Workspace)
		return
	}
	printValues(line, indent, c.Base, c.Live, c.Workspace)
}

func isLongLine(line string) bool { return utf8.RuneCountInString(line) > shortValue }

// printEdits prints what each side changed in a text, with the words picked out.
func printEdits(line func(...span), indent, base, live, inWorkspace string) {
	diff := diffPrinter{line: line}
	line(span{faint, indent + "base to live"})
	diff.longEdit(base, live)
	line(span{faint, indent + "base to workspace"})
	diff.longEdit(base, inWorkspace)
}

func linesOrNone(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func printValues(line func(...span), indent string, base, live, inWorkspace *string) {
	for _, side := range []struct {
		label string
		value *string
	}{{"base       ", base}, {"live       ", live}, {"workspace  ", inWorkspace}} {
		label := span{faint, indent + side.label}
		if side.value == nil {
			line(label, span{faint, "(none)"})
			continue
		}
		for _, text := range lines(quoteBlank(*side.value)) {
			line(label, span{text: text})
			label.text = strings.Repeat(" ", len(label.text))
		}
	}
}

// quoteBlank quotes a one-line value whose ends would not be seen.
func quoteBlank(value string) string {
	padded := !strings.Contains(value, "\n") && strings.TrimSpace(value) != value
	if value == "" || padded {
		return `"` + value + `"`
	}
	return value
}
