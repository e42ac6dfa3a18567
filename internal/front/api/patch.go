package api

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/workspace"
)

// DecodePatch turns a JSON merge patch (RFC 7396) of a record's fields into
// what set takes, in the order that they were written.
func DecodePatch(data []byte, set *workspace.Set) error {
	if err := checkJSON(data); err != nil {
		return err
	}
	if bytes.TrimSpace(data)[0] != '{' {
		return problem.New(problem.Usage, "a patch must be a JSON object").Try(`send the fields to change, as in {"title": "New", "draft": null}`)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	set.IgnoreMissing = true
	return patchField(decoder, nil, set)
}

// patchField reads the value for one field. An object is followed down to its
// leaves, so that the fields beside them are left as they are.
func patchField(decoder *json.Decoder, field record.Field, set *workspace.Set) error {
	first, err := decoder.Token()
	if err != nil {
		return err
	}
	switch first {
	case nil:
		set.Unset = append(set.Unset, workspace.Field(field.String()))
		return nil
	case json.Delim('{'):
		return patchObject(decoder, field, set)
	case json.Delim('['):
		items := []json.RawMessage{}
		for decoder.More() {
			var item json.RawMessage
			if err := decoder.Decode(&item); err != nil {
				return err
			}
			items = append(items, item)
		}
		if _, err := decoder.Token(); err != nil {
			return err
		}
		first = items
	}
	if text, ok := first.(string); ok {
		set.Set = append(set.Set, workspace.Assignment(field.String()+"="+text))
		return nil
	}
	compact, err := json.Marshal(first)
	set.Set = append(set.Set, workspace.Assignment(field.String()+":="+asYAML(compact)))
	return err
}

func patchObject(decoder *json.Decoder, field record.Field, set *workspace.Set) error {
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		if err := patchField(decoder, slices.Concat(field, record.Key(key.(string))), set); err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

// asYAML quotes JSON's strings afresh, as JSON allows characters in them that YAML does not.
func asYAML(compact []byte) string {
	return string(jsonString.ReplaceAllFunc(compact, func(quoted []byte) []byte {
		var text string
		_ = json.Unmarshal(quoted, &text) // the whole was valid JSON
		return strconv.AppendQuote(nil, text)
	}))
}
