package record

import (
	"bytes"
	"encoding/json"
	"reflect"

	"github.com/stet-content/stet/internal/format/record/value"
	"github.com/stet-content/stet/internal/format/yaml"
)

// Encode writes Stet's own state v as block YAML, by its json tags. Every string
// survives Decode exactly, even one that is not UTF-8.
func Encode[T any](v T) ([]byte, error) {
	data, err := json.Marshal(v)
	if err != nil {
		return nil, err
	}
	// Marshal writes U+FFFD for a byte that is not UTF-8. That is rare, so strings
	// are escaped only after it is seen.
	if bytes.Contains(data, []byte(`\ufffd`)) || hasByteRunes(data) {
		data, err = json.Marshal(mapStrings(reflect.ValueOf(&v), escapeBytes).Interface())
		if err != nil {
			return nil, err
		}
	}
	root, err := value.FromJSON(data)
	if err != nil {
		return nil, err
	}
	return yaml.Marshal(root), nil
}

// Decode reads what Encode wrote. It ignores fields that T does not have.
func Decode[T any](data []byte) (T, error) {
	var v T
	root, err := yaml.Unmarshal(data)
	if root == nil || err != nil {
		return v, err
	}
	asJSON := root.AppendJSON(make([]byte, 0, len(data)))
	if err := json.Unmarshal(asJSON, &v); err != nil {
		return v, err
	}
	if hasByteRunes(asJSON) {
		decoded := reflect.ValueOf(&v).Elem()
		decoded.Set(mapStrings(decoded, unescapeBytes))
	}
	return v, nil
}
