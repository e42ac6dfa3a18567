package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/problem"
)

// EncodeRequest returns a request's JSON.
func EncodeRequest(request any) ([]byte, error) {
	value := reflect.Indirect(reflect.ValueOf(request))
	copied := reflect.New(value.Type())
	copied.Elem().Set(value)
	// A nil slice would be written as null, which means no content, not an empty file.
	if file := Field[*[]byte](copied.Interface(), "content"); file != nil && *file != nil && len(**file) == 0 {
		*file = &[]byte{}
	}
	return json.Marshal(copied.Interface())
}

// DecodeRequest fills the struct that request points to. It refuses keys that
// it does not know: a misspelt dry_run must not publish.
func DecodeRequest(data []byte, request any) error {
	if len(bytes.TrimSpace(data)) == 0 {
		return nil
	}
	if err := checkJSON(data); err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(request)
	if err == nil {
		return nil
	}
	if quoted, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		key, _ := strconv.Unquote(quoted)
		return unknownName("key", key, shapeOf(reflect.TypeOf(request).Elem()).names())
	}
	refusal := problem.New(problem.Usage, "cannot read the request: %v", err)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
		refusal = problem.New(problem.Usage, "this cannot be a JSON %s", wrong.Value).In(key, 0)
	}
	return refusal.Try("see %s for what each request takes", Description.Path)
}

func checkJSON(data []byte) error {
	if !utf8.Valid(data) {
		return problem.New(problem.Usage, "the body is not UTF-8").Try("send JSON in UTF-8")
	}
	if json.Valid(data) {
		return nil
	}
	return problem.New(problem.Usage, "the body is not JSON: %v", json.Unmarshal(data, new(json.RawMessage))).
		Try("send one JSON object")
}

func unknownName(what, typed string, names []string) error {
	refusal := problem.New(problem.Usage, "this request takes no %s %.80q", what, typed)
	if len(names) == 0 {
		return refusal.Try("leave it out")
	}
	if nearest, near := problem.Nearest(typed[:min(len(typed), 80)], names); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("it takes %s", strings.Join(names, ", "))
}

// SetQuery sets a request's field from one of the route's query parameters.
func (r Route) SetQuery(request any, name string, values []string) error {
	if !slices.Contains(r.Query, name) {
		return unknownName("parameter", name, r.Query)
	}
	if len(values) != 1 {
		return problem.New(problem.Usage, "the parameter %s is given %d times", name, len(values)).Try("give it once")
	}
	return SetField(request, name, values[0])
}

// SetField sets a request's field, which must exist, from text in a URL.
func SetField(request any, name, text string) error {
	switch v := fieldOf(request, name); v.Kind() {
	case reflect.Bool:
		on, err := strconv.ParseBool(text)
		if err != nil && text != "" {
			return problem.New(problem.Usage, "%s cannot be %.80q", name, text).Try("write true or false")
		}
		v.SetBool(on || text == "")
	case reflect.Int:
		n, err := strconv.ParseUint(text, 10, 31)
		if err != nil {
			return problem.New(problem.Usage, "%s cannot be %.80q", name, text).Try("write a whole number")
		}
		v.SetInt(int64(n))
	default:
		v.SetString(text)
		return checkText(v)
	}
	return nil
}

// CheckText refuses a request with text that is not UTF-8, which JSON would
// silently alter.
func CheckText(request any) error { return checkText(reflect.ValueOf(request)) }

func checkText(v reflect.Value) error {
	var parts []reflect.Value
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.String:
		if !utf8.ValidString(v.String()) {
			return problem.New(problem.Usage, "%.80q is not UTF-8", v.String()).Try("convert it, or use a UTF-8 locale")
		}
	case reflect.Struct:
		for _, f := range shapeOf(v.Type()) {
			parts = append(parts, v.FieldByIndex(f.index))
		}
	case reflect.Slice:
		for i := 0; i < v.Len() && v.Type().Elem().Kind() != reflect.Uint8; i++ {
			parts = append(parts, v.Index(i))
		}
	}
	for _, part := range parts {
		if err := checkText(part); err != nil {
			return err
		}
	}
	return nil
}
