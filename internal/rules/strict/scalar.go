package strict

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/format/record"
)

// Text reads a scalar as it is written, and reports whether there was one. A key
// left empty is a fault: to take the default might grant more than was meant.
func (n Node) Text() (string, bool) {
	switch {
	case !n.Present():
		return "", false
	case n.Is(record.Null):
		n.mismatch("text", "give it a value, or remove it")
		return "", false
	case n.Is(record.List) || n.Is(record.Map):
		n.mismatch("text", "write a single value, in quotes if it starts with [ or {")
		return "", false
	case n.notUnicode && strings.ContainsFunc(n.value.Text, func(r rune) bool { return r > unicode.MaxASCII }):
		// A misread path would leave the real one outside its stage.
		n.Fault("save the file as UTF-8", "the file is not UTF-8, so %q may be misread", n.value.Text)
		return "", false
	}
	return n.value.Text, true
}

// Bool reads true or false.
func (n Node) Bool(otherwise bool) bool {
	if n.Is(record.Bool) {
		return strings.EqualFold(n.value.Text, "true")
	}
	if n.Present() {
		n.mismatch("true or false", "write true or false, without quotes")
	}
	return otherwise
}

// Count reads a whole number of at least one.
func (n Node) Count(otherwise int) int {
	const want, hint = "a whole number of at least 1", "write it in digits, without quotes"
	if !n.Present() {
		return otherwise
	}
	if !n.Is(record.Number) {
		n.mismatch(want, hint)
		return otherwise
	}
	count, err := strconv.ParseInt(n.value.Text, 10, 32)
	if err != nil || count < 1 {
		n.Fault("write a number such as 1 or 2", "the value must be %s, but is %s", want, n.value.Text)
		return otherwise
	}
	return int(count)
}
