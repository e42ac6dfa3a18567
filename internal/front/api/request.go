package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/problem"
)

// EncodeRequest returns the JSON of one of the operation's requests.
func (o *Operation) EncodeRequest(request any) ([]byte, error) {
	request = o.CopyRequest(request)
	// A nil slice would be written as null, which means no content, not an empty file.
	content := FieldsOf(request).Content
	if content != nil && *content != nil && len(**content) == 0 {
		*content = &[]byte{}
	}
	return json.Marshal(request)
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
	refusal := problem.New(problem.Usage, "cannot read the request: %v", err)
	known := jsonFieldsOf(reflect.TypeOf(request).Elem()).names()
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
		refusal = problem.New(problem.Usage, "this cannot be a JSON %s", wrong.Value).In(key, 0)
	} else if key, found := firstUnknownKey(data, known); found {
		return unknownName("key", key, known)
	}
	return refusal.Try("see %s for what each request takes", Description.Path)
}

// firstUnknownKey searches a JSON object, as encoding/json has no error type
// that names the key. Like that package, it ignores case.
func firstUnknownKey(data []byte, known []string) (key string, found bool) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return "", false
	}
	for decoder.More() {
		token, _ := decoder.Token() // the caller has checked that data is JSON
		key, _ = token.(string)
		if !slices.ContainsFunc(known, func(name string) bool { return strings.EqualFold(name, key) }) {
			return key, true
		}
		if decoder.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	return "", false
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

// unknownName refuses a key or a parameter, and suggests the nearest of names.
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

// CheckText refuses a request with text that is not UTF-8, which JSON would
// silently alter.
func CheckText(request any) error { return checkText(reflect.ValueOf(request)) }

func checkText(v reflect.Value) error {
	v = reflect.Indirect(v)
	switch v.Kind() {
	case reflect.String:
		return needUTF8(v.String())
	case reflect.Struct:
		for _, f := range jsonFieldsOf(v.Type()) {
			if err := checkText(v.FieldByIndex(f.index)); err != nil {
				return err
			}
		}
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			return nil // a file's bytes travel as base64
		}
		for i := range v.Len() {
			if err := checkText(v.Index(i)); err != nil {
				return err
			}
		}
	}
	return nil
}

func needUTF8(text string) error {
	if !utf8.ValidString(text) {
		return problem.New(problem.Usage, "%.80q is not UTF-8", text).Try("convert it, or use a UTF-8 locale")
	}
	return nil
}
