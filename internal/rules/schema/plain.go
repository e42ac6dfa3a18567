package schema

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/format/record"
)

// plain returns v in the form that the validator takes.
func plain(v *record.Value) any {
	switch v.Kind {
	case record.Null:
		return nil
	case record.Bool:
		return strings.EqualFold(v.Text, "true")
	case record.Number:
		return number(v.Text)
	case record.List:
		items := make([]any, len(v.Items))
		for i, item := range v.Items {
			items[i] = plain(item)
		}
		return items
	case record.Map:
		fields := make(map[string]any, len(v.Pairs))
		for _, pair := range v.Pairs {
			fields[pair.Key] = plain(pair.Value)
		}
		return fields
	}
	return v.Text
}

// notQuantity matches what looks like a number but is judged as text: a code
// with a leading zero, or a hash with a vast exponent. The validator computes
// with exact fractions, and would stall or panic on 1e999999999.
var notQuantity = regexp.MustCompile(`^[-+]?(0[0-9_]|[0-9._]+[eE][-+]?0*[1-9][0-9]{3})`)

// number also reads the spellings that YAML has and JSON lacks, such as .5 and 0x1F.
func number(text string) any {
	if notQuantity.MatchString(text) {
		return text
	}
	if json.Valid([]byte(text)) {
		return json.Number(text)
	}
	if whole, err := strconv.ParseInt(text, 0, 64); err == nil {
		return whole
	}
	if fraction, err := strconv.ParseFloat(text, 64); err == nil {
		return fraction
	}
	return text
}

// tame holds the numbers in decoded JSON to the same rule as those in YAML.
func tame(data any) any {
	switch v := data.(type) {
	case map[string]any:
		for key, item := range v {
			v[key] = tame(item)
		}
	case []any:
		for i, item := range v {
			v[i] = tame(item)
		}
	case json.Number:
		return number(string(v))
	}
	return data
}
