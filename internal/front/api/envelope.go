package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"

	"github.com/stet-content/stet/internal/base/problem"
)

// An envelope is what every reply has beside its result's keys.
type envelope struct {
	OK       bool         `json:"ok"`
	Problems problem.List `json:"problems"`
}

// Encode returns the one JSON object that answers a request, without a final
// newline: ok, problems, warnings and the keys of result, which is a struct or
// nil. No list in it is null.
func Encode(result any, err error) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(envelope{err == nil, problem.From(err).Sorted()}); err != nil {
		return nil, err
	}
	out.Truncate(out.Len() - len("}\n"))

	v := reflect.Indirect(reflect.ValueOf(result))
	if !v.IsValid() {
		v = reflect.ValueOf(struct{}{})
	}
	if v.Kind() != reflect.Struct {
		return nil, fmt.Errorf("a result must be a struct, not %s", v.Type())
	}
	if !jsonFieldsOf(v.Type()).has("warnings") {
		out.WriteString(`,"warnings":[]`)
	}
	// The result's opening brace becomes the comma that joins its keys to the envelope's.
	joint := out.Len()
	if err := encoder.Encode(withoutNulls(v).Interface()); err != nil {
		return nil, err
	}
	data := out.Bytes()[:out.Len()-len("\n")]
	if string(data[joint:]) == "{}" {
		return append(data[:joint], '}'), nil
	}
	data[joint] = ','
	return data, nil
}

// withoutNulls returns a copy of v in which nil lists and maps are empty ones.
// It copies because a result may share its parts with the engine.
func withoutNulls(v reflect.Value) reflect.Value {
	t := v.Type()
	switch kind := t.Kind(); {
	case !composite(t) || marshalsItself(t):
		return v
	case kind == reflect.Pointer && !v.IsNil():
		out := reflect.New(t.Elem())
		out.Elem().Set(withoutNulls(v.Elem()))
		return out
	case kind == reflect.Struct:
		out := reflect.New(t).Elem()
		out.Set(v)
		for _, f := range jsonFieldsOf(t) {
			if composite(f.typ) {
				part := out.FieldByIndex(f.index)
				part.Set(withoutNulls(part))
			}
		}
		return out
	case kind == reflect.Slice:
		if !v.IsNil() && !composite(t.Elem()) {
			return v
		}
		out := reflect.MakeSlice(t, v.Len(), v.Len())
		for i := range v.Len() {
			out.Index(i).Set(withoutNulls(v.Index(i)))
		}
		return out
	case kind == reflect.Map:
		out := reflect.MakeMapWithSize(t, v.Len())
		for key, value := range v.Seq2() {
			out.SetMapIndex(key, withoutNulls(value))
		}
		return out
	}
	return v
}

// composite reports whether a value of type t can be or hold a nil list.
func composite(t reflect.Type) bool {
	kind := t.Kind()
	return kind == reflect.Pointer || kind == reflect.Struct || kind == reflect.Slice || kind == reflect.Map
}

// ErrNotAReply means that something other than Stet answered.
var ErrNotAReply = errors.New("the answer is not one of Stet's")

// Decode is the inverse of Encode. It fills the struct that result points to,
// and returns the reply's problems or ErrNotAReply.
func Decode(data []byte, result any) error {
	var head envelope
	if json.Unmarshal(data, &head) != nil {
		return ErrNotAReply
	}
	// Stet says ok exactly when there are no problems. Other JSON, such as {}, does not.
	if head.OK != (len(head.Problems) == 0) {
		return ErrNotAReply
	}
	if err := json.Unmarshal(data, result); err != nil {
		return fmt.Errorf("%w: %w", ErrNotAReply, err)
	}
	return head.Problems.Err()
}

// Status returns the HTTP status for a request's error.
func Status(err error) int {
	if err == nil {
		return http.StatusOK
	}
	switch problem.From(err).Kind() {
	case problem.Usage:
		return http.StatusBadRequest
	case problem.Denied:
		return http.StatusForbidden
	case problem.Conflict, problem.Stage, problem.Hook:
		return http.StatusConflict
	case problem.Invalid:
		return http.StatusUnprocessableEntity
	case problem.NotFound:
		return http.StatusNotFound
	}
	return http.StatusInternalServerError
}
