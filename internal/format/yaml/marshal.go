package yaml

import (
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Marshal writes v as a new document of block YAML, with each string on one line.
func Marshal(v *value.Value) []byte { return appendBlock(nil, v, 0) }

// appendBlock writes v at a column that out has already reached.
func appendBlock(out []byte, v *value.Value, column int) []byte {
	var quoter value.Quoter
	if v.Len() == 0 {
		if v.Kind == value.String {
			out = append(out, quoter.Quote(v.Text)...)
		} else {
			out = append(out, v.Flow()...)
		}
		return append(out, '\n')
	}
	indent := syntax.Spaces(column)
	for i := range v.Len() {
		if i > 0 {
			out = append(out, indent...)
		}
		child := v.Nth(i)
		if v.Kind == value.List {
			out = append(out, '-')
		} else {
			out = append(out, quoter.Key(v.Pairs[i].Key, "\n"+indent)...)
			if child.Len() > 0 {
				out = append(out, '\n')
				out = append(out, indent...)
				out = append(out, ' ')
			}
		}
		out = append(out, ' ')
		out = appendBlock(out, child, column+defaultOffset)
	}
	return out
}

// Unmarshal reads a document that Stet wrote itself, so no limit on size or
// nesting applies. It returns nil for an empty one.
func Unmarshal(data []byte) (*value.Value, error) {
	text := string(data)
	limits := syntax.FragmentLimits(text)
	if root := quickRead(text, limits.Nesting); root != nil {
		return root, nil
	}
	parsed, faults := Language{}.Parse(syntax.Sections{Fields: text}, limits)
	if faults != nil || parsed.Documents == 0 {
		return nil, faults.Err()
	}
	return parsed.Root, nil
}
