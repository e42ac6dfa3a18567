package value

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/problem"
)

// BodyField stands for the body below front matter, wherever a field is named.
const BodyField = "$body"

// A Field is the path to a value: seo.title, tags[0] or "26.0".note.
type Field []Segment

// A Segment is a map's key or a list's index.
type Segment struct {
	Key     string
	Index   int
	IsIndex bool
}

// Key returns the top-level field with that name.
func Key(name string) Field { return Field{{Key: name}} }

// ParseField reads a field as users write it.
func ParseField(text string) (Field, error) {
	f, rest, ok := CutField(text, "")
	if !ok || rest != "" {
		return nil, problem.New(problem.Usage, "%q is not a field", text).Try(FieldHint)
	}
	return f, nil
}

// maxFields bounds a list of fields, since each is looked up in every record of a listing.
const maxFields = 100

// ParseFields reads fields with commas between them. Empty text has none.
func ParseFields(text string) ([]Field, error) {
	var fields []Field
	for rest, more := text, text != ""; more; {
		f, after, ok := CutField(strings.TrimLeft(rest, " "), ",")
		rest, more = strings.CutPrefix(after, ",")
		isStray := !more && rest != ""
		if !ok || isStray {
			return nil, problem.New(problem.Usage, "%.80q is not a list of fields", text).Try(FieldHint + ", with commas between them")
		}
		if len(fields) == maxFields {
			return nil, problem.New(problem.Usage, "more than %d fields are named", maxFields).Try("name fewer, or the map that holds them")
		}
		fields = append(fields, f)
	}
	return fields, nil
}

// FieldHint tells users how to write a field.
const FieldHint = `write a field as title, seo.title, tags[0] or '"26.0".note'`

// CutField reads a field from the start of text. A bare key ends at any of stops.
func CutField(text, stops string) (f Field, rest string, ok bool) {
	for {
		var segment Segment
		switch {
		case strings.HasPrefix(text, "["):
			segment, text, ok = cutIndex(text[1:])
		case len(f) == 0:
			segment, text, ok = cutKey(text, stops)
		case strings.HasPrefix(text, "."):
			segment, text, ok = cutKey(text[1:], stops)
		default:
			return f, text, true
		}
		if !ok {
			return nil, "", false
		}
		f = append(f, segment)
	}
}

func cutIndex(text string) (Segment, string, bool) {
	digits, rest, closed := strings.Cut(text, "]")
	i, err := strconv.ParseUint(digits, 10, 31)
	return Segment{Index: int(i), IsIndex: true}, rest, closed && err == nil
}

func cutKey(text, stops string) (Segment, string, bool) {
	if strings.HasPrefix(text, `"`) {
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			return Segment{}, "", false
		}
		key, err := strconv.Unquote(quoted)
		return Segment{Key: key}, text[len(quoted):], err == nil
	}
	end := strings.IndexAny(text, `.[]"`+stops)
	if end < 0 {
		end = len(text)
	} else if end > 0 && strings.HasPrefix(text[end-1:], ":=") {
		end-- // the colon belongs to the assignment, as in tags:=[a]
	}
	return Segment{Key: text[:end]}, text[end:], end > 0
}

// String returns f as ParseField reads it.
func (f Field) String() string {
	var out []byte
	for i, segment := range f {
		switch {
		case segment.IsIndex:
			out = append(out, '[')
			out = strconv.AppendInt(out, int64(segment.Index), 10)
			out = append(out, ']')
		case isBareKey(segment.Key):
			out = append(appendSeparator(out, i, "."), segment.Key...)
		default:
			out = strconv.AppendQuote(appendSeparator(out, i, "."), segment.Key)
		}
	}
	return string(out)
}

// isBareKey reports whether ParseField reads key back without quotes.
func isBareKey(key string) bool {
	if key == "" || key != strings.TrimSpace(key) {
		return false
	}
	if strings.HasSuffix(key, ":") || strings.ContainsAny(key, `.[]"=`) {
		return false
	}
	return !strings.ContainsFunc(key, func(r rune) bool { return !unicode.IsPrint(r) })
}

// HasPrefix reports whether f is g or lies under it.
func (f Field) HasPrefix(g Field) bool { return len(f) >= len(g) && slices.Equal(f[:len(g)], g) }

// With returns the field one segment below f. It shares no memory that f could change.
func (f Field) With(s Segment) Field { return append(slices.Clip(f), s) }

// Key returns the field with that name in the map at f.
func (f Field) Key(key string) Field { return f.With(Segment{Key: key}) }

// Index returns the field of item i in the list at f.
func (f Field) Index(i int) Field { return f.With(Segment{Index: i, IsIndex: true}) }

// IsBody reports whether f is BodyField.
func (f Field) IsBody() bool { return len(f) == 1 && f[0] == Segment{Key: BodyField} }
