package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Text returns s as a string. It is quoted wherever a reader could retype or
// alter it, and several lines become block text where that is exact.
func Text(s string) Literal { return value.TextLiteral(s) }

// YAML returns the value that source spells, for a record in any format. Empty source is null.
func YAML(source string) (Literal, error) {
	f, err := readFile("", []byte(source), syntax.FragmentLimits(source))
	switch {
	case err != nil:
		return Literal{}, err
	case f.parsed.Documents > 1:
		return Literal{}, syntax.Invalid(f.parsed.SecondLine, "a value cannot hold several YAML documents").Try("remove the --- line")
	case f.parsed.Documents == 0:
		return value.LiteralOf(&Value{Kind: Null}), nil
	}
	return value.SourceLiteral(source, f.record.Root), nil
}

// An Assignment gives a field a value.
type Assignment struct {
	Field Field
	Value Literal
}

// ParseAssignment reads FIELD=TEXT or FIELD:=YAML.
func ParseAssignment(arg string) (Assignment, error) {
	field, rest, _ := value.CutField(arg, "=") // if there is no field, rest is empty
	if text, ok := strings.CutPrefix(rest, "="); ok {
		return Assignment{field, Text(text)}, nil
	}
	source, ok := strings.CutPrefix(rest, ":=")
	if !ok {
		return Assignment{}, problem.New(problem.Usage, "%q is not FIELD=TEXT or FIELD:=YAML", arg).
			Try(value.FieldHint + ", then = and its value")
	}
	literal, err := YAML(source)
	if err != nil {
		return Assignment{}, problem.New(problem.Usage, "%s", problem.From(err)[0].Message).In(field.String(), 0).
			Try("to set it as text, write %s", problem.Shell(field.String()+"="+source))
	}
	return Assignment{field, literal}, nil
}
