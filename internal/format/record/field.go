package record

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/problem"
)

// BodyField stands for a Markdown body wherever a field is named.
const BodyField = "$body"

// A Field is the way to a value: seo.title, tags[0] or "26.0".note.
type Field []Step

// A Step is a map's key or a list's index.
type Step struct {
	Key     string
	Index   int
	IsIndex bool
}

// Key returns the top-level field with that name.
func Key(name string) Field { return Field{{Key: name}} }

// ParseField reads a field as users write it.
func ParseField(text string) (Field, error) {
	f, rest, ok := cutField(text, "")
	if !ok || rest != "" {
		return nil, problem.New(problem.Usage, "%q is not a field", text).Try(fieldHint)
	}
	return f, nil
}

const fieldHint = `write a field as title, seo.title, tags[0] or '"26.0".note'`

// cutField reads a field from the start of text. A bare key ends at any of stops.
func cutField(text, stops string) (f Field, rest string, ok bool) {
	for {
		var step Step
		switch {
		case strings.HasPrefix(text, "["):
			step, text, ok = cutIndex(text[1:])
		case len(f) == 0:
			step, text, ok = cutKey(text, stops)
		case strings.HasPrefix(text, "."):
			step, text, ok = cutKey(text[1:], stops)
		default:
			return f, text, true
		}
		if !ok {
			return nil, "", false
		}
		f = append(f, step)
	}
}

func cutIndex(text string) (Step, string, bool) {
	digits, rest, closed := strings.Cut(text, "]")
	i, err := strconv.ParseUint(digits, 10, 31)
	return Step{Index: int(i), IsIndex: true}, rest, closed && err == nil
}

func cutKey(text, stops string) (Step, string, bool) {
	if strings.HasPrefix(text, `"`) {
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			return Step{}, "", false
		}
		key, err := strconv.Unquote(quoted)
		return Step{Key: key}, text[len(quoted):], err == nil
	}
	end := strings.IndexAny(text, `.[]"`+stops)
	if end < 0 {
		end = len(text)
	} else if text[end] == '=' && end > 0 && text[end-1] == ':' {
		end--
	}
	return Step{Key: text[:end]}, text[end:], end > 0
}

// String returns f as ParseField reads it.
func (f Field) String() string {
	var out []byte
	for i, step := range f {
		switch {
		case step.IsIndex:
			out = append(strconv.AppendInt(append(out, '['), int64(step.Index), 10), ']')
		case isBareKey(step.Key):
			out = append(appendSeparator(out, i, "."), step.Key...)
		default:
			out = strconv.AppendQuote(appendSeparator(out, i, "."), step.Key)
		}
	}
	return string(out)
}

func isBareKey(key string) bool {
	return key != "" && key == strings.TrimSpace(key) && !strings.HasSuffix(key, ":") &&
		!strings.ContainsAny(key, `.[]"=`) && !strings.ContainsFunc(key, func(r rune) bool { return !unicode.IsPrint(r) })
}

// HasPrefix reports whether f is g or lies under it.
func (f Field) HasPrefix(g Field) bool { return len(f) >= len(g) && slices.Equal(f[:len(g)], g) }

func (f Field) with(s Step) Field    { return append(slices.Clip(f), s) }
func (f Field) key(key string) Field { return f.with(Step{Key: key}) }
func (f Field) index(i int) Field    { return f.with(Step{Index: i, IsIndex: true}) }
func (f Field) isBody() bool         { return len(f) == 1 && f[0] == Step{Key: BodyField} }
