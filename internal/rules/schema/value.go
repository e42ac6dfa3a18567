package schema

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/format/record"
)

// jsonValue returns v in the form that the validator takes.
func jsonValue(v *record.Value) any {
	switch v.Kind {
	case record.Null:
		return nil
	case record.Bool:
		return strings.EqualFold(v.Text, "true")
	case record.Number:
		return jsonNumber(v.Text)
	case record.List:
		items := make([]any, len(v.Items))
		for i, item := range v.Items {
			items[i] = jsonValue(item)
		}
		return items
	case record.Map:
		fields := make(map[string]any, len(v.Pairs))
		for _, pair := range v.Pairs {
			fields[pair.Key] = jsonValue(pair.Value)
		}
		return fields
	}
	return v.Text
}

// notQuantity matches what looks like a number but is judged as text: a code
// with a leading zero, or a hash with a vast exponent. The validator computes
// with exact fractions, and would stall or panic on 1e999999999.
var notQuantity = regexp.MustCompile(`^[-+]?(0[0-9_]|[0-9._]+[eE][-+]?0*[1-9][0-9]{3})`)

// jsonNumber also reads the spellings that YAML has and JSON lacks, such as .5 and 0x1F.
func jsonNumber(text string) any {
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

// normalizeNumbers passes the numbers in decoded JSON through jsonNumber, as those in YAML are.
func normalizeNumbers(data any) any {
	switch v := data.(type) {
	case map[string]any:
		for key, item := range v {
			v[key] = normalizeNumbers(item)
		}
	case []any:
		for i, item := range v {
			v[i] = normalizeNumbers(item)
		}
	case json.Number:
		return jsonNumber(string(v))
	}
	return data
}
