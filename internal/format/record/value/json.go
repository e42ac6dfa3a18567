package value

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
)

// MarshalJSON keeps the order of keys. A number that JSON cannot spell as it
// was written, such as 0123 or .inf, becomes a string.
func (v *Value) MarshalJSON() ([]byte, error) {
	return v.AppendJSON(make([]byte, 0, v.jsonSize())), nil
}

// jsonSize estimates the length of the JSON, so that its buffer seldom grows.
func (v *Value) jsonSize() int {
	if v == nil {
		return 0
	}
	size := len(v.Text) + len(v.Text)/16 + 4
	for _, item := range v.Items {
		size += item.jsonSize()
	}
	for _, p := range v.Pairs {
		size += len(p.Key) + 3 + p.Value.jsonSize()
	}
	return size
}

// AppendJSON appends what MarshalJSON returns.
func (v *Value) AppendJSON(out []byte) []byte {
	switch {
	case v == nil || v.Kind == Null:
		return append(out, "null"...)
	case v.Kind == Bool:
		return append(out, strings.ToLower(v.Text)...)
	case v.Kind == Number && json.Valid([]byte(v.Text)):
		return append(out, v.Text...)
	case v.Kind == List:
		out = append(out, '[')
		for i, item := range v.Items {
			out = item.AppendJSON(appendSeparator(out, i, ","))
		}
		return append(out, ']')
	case v.Kind == Map:
		out = append(out, '{')
		for i, p := range v.Pairs {
			out = appendJSONString(appendSeparator(out, i, ","), p.Key)
			out = p.Value.AppendJSON(append(out, ':'))
		}
		return append(out, '}')
	}
	return appendJSONString(out, v.Text)
}

func appendJSONString(out []byte, text string) []byte {
	if !utf8.ValidString(text) {
		text = strings.ToValidUTF8(text, "\uFFFD")
	}
	out = append(out, '"')
	start := 0
	for i := range len(text) {
		c := text[i]
		if c >= ' ' && c != '"' && c != '\\' {
			continue
		}
		out = append(out, text[start:i]...)
		start = i + 1
		switch {
		case c == '\n':
			out = append(out, `\n`...)
		case c < ' ':
			out = fmt.Appendf(out, `\u%04x`, c)
		default:
			out = append(out, '\\', c)
		}
	}
	return append(append(out, text[start:]...), '"')
}

// FromJSON returns the value of well-formed JSON, with its keys in order and
// its numbers as they are written.
func FromJSON(data []byte) (*Value, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return readJSON(decoder)
}

// readJSON reads the next value from a decoder that keeps numbers as text.
func readJSON(d *json.Decoder) (*Value, error) {
	token, err := d.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case string:
		return &Value{Kind: String, Text: token}, nil
	case json.Number:
		return &Value{Kind: Number, Text: string(token)}, nil
	case bool:
		return &Value{Kind: Bool, Text: fmt.Sprint(token)}, nil
	case json.Delim:
		return readJSONCollection(d, token == '{')
	}
	return &Value{Kind: Null}, nil
}

func readJSONCollection(d *json.Decoder, isMap bool) (*Value, error) {
	var parts []*Value // in a map, keys and values alternate
	for d.More() {
		part, err := readJSON(d)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	if _, err := d.Token(); err != nil { // the closing bracket
		return nil, err
	}
	if !isMap {
		return &Value{Kind: List, Items: parts}, nil
	}
	v := &Value{Kind: Map}
	for i := 0; i+1 < len(parts); i += 2 {
		v.Pairs = append(v.Pairs, Pair{Key: parts[i].Text, Value: parts[i+1]})
	}
	return v, nil
}
