package api

import (
	"errors"
	"reflect"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// fieldOf finds a request's field by its JSON key, to check the typed accessors against.
func fieldOf(request any, key string) reflect.Value {
	value := reflect.ValueOf(request).Elem()
	keys := jsonFieldsOf(value.Type())
	return value.FieldByIndex(keys[keys.find(key)].index)
}

func TestFieldsOfKnowsEveryRequestThatNeedsIt(t *testing.T) {
	for _, op := range operations {
		keys, fields := jsonFieldsOf(op.Request), FieldsOf(op.NewRequest())
		previewMayAsk := op.Access <= Readers && keys.has("workspace")
		if previewMayAsk != (fields.Scope != nil) {
			t.Errorf("%s: FieldsOf is wrong about its scope", op.Name)
		}
		if keys.has("content") != (fields.Content != nil) {
			t.Errorf("%s: FieldsOf is wrong about its content", op.Name)
		}
		if keys.has("if_match") != (fields.IfMatch != nil) {
			t.Errorf("%s: FieldsOf is wrong about if_match", op.Name)
		}
	}
}

func TestDecodeRequestNamesTheFirstUnknownKey(t *testing.T) {
	for body, want := range map[string]string{
		`{"dry_run": true, "WORKSPACE": "a"}`:             "",
		`{"dryrun": true}`:                                `this request takes no key "dryrun"`,
		`{"Message": "a", "z": {"dry_run": 1}, "a": [1]}`: `this request takes no key "z"`,
		`{"dry_run": "yes"}`:                              "this cannot be a JSON string",
		`[]`:                                              "this cannot be a JSON array",
	} {
		refusal, _ := errors.AsType[problem.Problem](DecodeRequest([]byte(body), new(workspace.Publish)))
		if refusal.Message != want {
			t.Errorf("%s: got %q, want %q", body, refusal.Message, want)
		}
	}
}
