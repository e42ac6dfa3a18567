package yaml

import (
	"bytes"
	"errors"

	"gopkg.in/yaml.v3"
)

// FromJSON writes a JSON document that Stet has made as block YAML, with its keys sorted.
func FromJSON(data []byte) ([]byte, error) {
	var document any
	if err := yaml.Unmarshal(data, &document); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(document), encoder.Close())
	return out.Bytes(), err
}
