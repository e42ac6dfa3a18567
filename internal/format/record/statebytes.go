package record

import (
	"bytes"
	"reflect"
	"strings"
	"unicode/utf8"
)

// Neither JSON nor YAML can hold a byte that is not UTF-8. In state files each
// such byte is a private-use character, and so is each byte of a real character
// from that range.
const firstByteRune = 0x10FE00

func isByteRune(r rune) bool { return r >= firstByteRune && r <= firstByteRune+0xff }

func hasByteRunes(text []byte) bool {
	const lead = 0xf4 // their first byte in UTF-8, which is quick to look for
	return bytes.IndexByte(text, lead) >= 0 && bytes.ContainsFunc(text, isByteRune)
}

func escapeBytes(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		notUTF8 := r == utf8.RuneError && size == 1
		if notUTF8 || isByteRune(r) {
			for i := range size {
				out.WriteRune(firstByteRune + rune(text[i]))
			}
		} else {
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

func unescapeBytes(text string) string {
	var out strings.Builder
	for _, r := range text {
		if isByteRune(r) {
			out.WriteByte(byte(r - firstByteRune))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// mapStrings returns a copy of v in which change has rewritten every exported string.
func mapStrings(v reflect.Value, change func(string) string) reflect.Value {
	out := reflect.New(v.Type()).Elem()
	out.Set(v)
	if !v.IsZero() {
		rewriteStrings(out, change)
	}
	return out
}

// rewriteStrings changes v in place, but copies whatever v only refers to.
func rewriteStrings(v reflect.Value, change func(string) string) {
	switch v.Kind() {
	case reflect.String:
		v.SetString(change(v.String()))
	case reflect.Pointer:
		v.Set(mapStrings(v.Elem(), change).Addr())
	case reflect.Interface:
		v.Set(mapStrings(v.Elem(), change))
	case reflect.Struct:
		for _, field := range v.Fields() {
			if field.CanSet() {
				field.Set(mapStrings(field, change))
			} else if field.Kind() == reflect.Struct { // embedded, its fields may be exported
				rewriteStrings(field, change)
			}
		}
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		}
		for i := range v.Len() {
			v.Index(i).Set(mapStrings(v.Index(i), change))
		}
	case reflect.Map:
		entries := reflect.MakeMapWithSize(v.Type(), v.Len())
		for key, value := range v.Seq2() {
			entries.SetMapIndex(mapStrings(key, change), mapStrings(value, change))
		}
		v.Set(entries)
	}
}
