package api

import "testing"

func TestEveryRequiredKeyHasAnExample(t *testing.T) {
	for _, op := range operations {
		for key, value := range exampleRequest(op.Request) {
			if value == nil {
				t.Errorf("%s: add an example of %s to examples", op.Name, key)
			}
		}
	}
}
