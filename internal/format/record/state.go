package record

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// unlimited is for text that Stet wrote itself, or has already checked.
var unlimited = content.Limits{Record: math.MaxInt64, Nesting: math.MaxInt, Aliases: 1 << 40}

// Encode writes v as block YAML, by its json tags. Every string survives
// Decode exactly, even one that is not UTF-8.
func Encode[T any](v T) ([]byte, error) {
	data, err := json.Marshal(v)
	if err == nil && (bytes.Contains(data, []byte(`\ufffd`)) || hasByteRunes(data)) {
		data, err = json.Marshal(mapStrings(reflect.ValueOf(&v), escapeBytes).Interface())
	}
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	value, err := readJSON(decoder)
	if err != nil {
		return nil, err
	}
	return value.appendBlock(nil, 0), nil
}

// Decode reads what Encode wrote. It ignores fields that T does not have.
func Decode[T any](data []byte) (T, error) {
	var v T
	root, err := readState(string(data))
	if root == nil || err != nil {
		return v, err
	}
	text := root.appendJSON(make([]byte, 0, len(data)))
	if err := json.Unmarshal(text, &v); err != nil {
		return v, err
	}
	if hasByteRunes(text) {
		reflect.ValueOf(&v).Elem().Set(mapStrings(reflect.ValueOf(&v).Elem(), unescapeBytes))
	}
	return v, nil
}

// readState returns nil for an empty text.
func readState(text string) (*Value, error) {
	if root := quickRead(text, unlimited.Nesting); root != nil {
		return root, nil
	}
	nodes, faults := parseYAML(text, unlimited)
	if faults != nil || len(nodes) == 0 {
		return nil, faults.Err()
	}
	limits := unlimited
	limits.Aliases = content.DefaultLimits().Aliases + int64(len(text))
	root, faults := resolve(nodes, limits)
	return root, faults.Err()
}

// appendBlock writes v at a column that out has already reached.
func (v *Value) appendBlock(out []byte, column int) []byte {
	indent := syntax.Spaces(column)
	for i, item := range v.Items {
		out = item.appendBlock(append(appendSeparator(out, i, indent), "- "...), column+2)
	}
	for i, p := range v.Pairs {
		out = append(appendSeparator(out, i, indent), keyHead(p.Key, spelling{}, "\n"+indent)...)
		if len(p.Value.Items)+len(p.Value.Pairs) > 0 {
			out = append(append(append(out, '\n'), indent...), ' ')
		}
		out = p.Value.appendBlock(append(out, ' '), column+2)
	}
	switch {
	case len(v.Items)+len(v.Pairs) > 0:
		return out
	case v.Kind == String:
		return append(append(out, spelling{}.oneLine(v.Text)...), '\n')
	}
	return append(v.appendFlow(out), '\n')
}
