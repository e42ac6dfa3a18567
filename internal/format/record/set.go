package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Set gives f a value and changes no other byte. It makes the maps that are
// missing on the way, and appends to a list at the index that is its length. A
// new top-level id goes first, and any other new field last.
func Set(path content.Path, data []byte, f Field, v Literal, limits content.Limits) ([]byte, error) {
	if !v.IsValid() {
		return nil, syntax.Invalid(0, "the text is not valid UTF-8").Try("convert it to UTF-8").At(path).In(f.String(), 0)
	}
	out, err := set(path, data, f, v, limits, false)
	if err != nil {
		// The best-looking form may read differently in this place. The plain one does not.
		return set(path, data, f, v, limits, true)
	}
	return out, nil
}

func set(path content.Path, data []byte, f Field, v Literal, limits content.Limits, plain bool) ([]byte, error) {
	d, err := openForField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.isBody(f) {
		return d.withBody(v.Value().String())
	}
	if d.record.Root.At(f).Equal(v.Value()) {
		return data, nil
	}
	if language, ok := d.language().(syntax.NarrowLanguage); ok {
		if reason := lackedBy(language, v.Value()); reason != "" {
			return nil, syntax.Invalid(0, "%s", reason).At(path).In(f.String(), 0).Try("set another value, or unset the field")
		}
	}
	p, err := d.reach(f)
	if err != nil {
		return nil, err
	}
	p.language.Put(p.Place, v, plain)
	if !p.Entry.Node.Value().Equal(v.Value()) {
		return nil, syntax.Invalid(0, "the value cannot be written here exactly").At(path).In(f.String(), 0).Try("edit the file itself")
	}
	return d.finishEdit(f)
}

// lackedBy says why a language cannot hold v, or returns "".
func lackedBy(language syntax.NarrowLanguage, v *Value) string {
	if !v.IsCollection() {
		return language.Lacks(v)
	}
	for i := range v.Len() {
		if reason := lackedBy(language, v.Nth(i)); reason != "" {
			return reason
		}
	}
	return ""
}

// Unset removes f. The comment lines above it stay.
func Unset(path content.Path, data []byte, f Field, limits content.Limits) ([]byte, error) {
	d, err := openForField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.isBody(f) {
		return d.withBody("")
	}
	if d.record.Root.At(f) == nil {
		return nil, noSuchField(d.record.Root, f).At(path)
	}
	last := f[len(f)-1]
	holder, err := d.reach(f[:len(f)-1])
	if err != nil {
		return nil, err
	}
	holder.expand(last)
	at := holder.position(last)
	if at < 0 {
		// The record has the field, and yet it is not written here.
		return nil, syntax.Invalid(0, "the field is inherited through <<").At(path).In(f.String(), holder.Entry.Line).
			Try("unset it where it is written, or set it to null here")
	}
	holder.Entry.Remove(at)
	return d.finishEdit(f)
}

// openForField opens a document in which f is to be edited.
func openForField(path content.Path, data []byte, f Field, limits content.Limits) (document, error) {
	if len(f) == 0 {
		return document{}, problem.New(problem.Usage, "no field is named").At(path).Try(value.FieldHint)
	}
	return openDocument(path, data, limits)
}

// isBody reports whether f names the body. In a format without one, $body is a key like any other.
func (d document) isBody(f Field) bool { return f.IsBody() && d.hasBody() }

// withBody returns the bytes of d, which must have a body, with another one.
func (d document) withBody(body string) ([]byte, error) {
	body = strings.ReplaceAll(body, "\r\n", "\n")
	// The body decides whether the file ends with a line end, unless there was and is none.
	switch {
	case body != "":
		d.form.Unended = !strings.HasSuffix(body, "\n")
		if d.form.Unended {
			body += "\n" // encoding takes it off again
		}
	case d.record.Body != "":
		d.form.Unended = false
	}
	d.sections.Body = body
	return d.finishEdit(Key(BodyField))
}

// finishEdit returns the bytes of d after a change to f, or why it is refused.
func (d document) finishEdit(f Field) ([]byte, error) {
	data, err := d.verified()
	if err != nil {
		fault := problem.From(err)[0]
		fault.Field = f.String()
		fault.Message = "not changed, since then " + fault.Message
		return nil, fault
	}
	return data, nil
}

// noSuchField says that f is absent, and names the nearest field that is not.
func noSuchField(root *Value, f Field) problem.Problem {
	// Go down f as far as the record does.
	holder, depth := root, 0
	for holder.Child(f[depth]) != nil {
		holder = holder.Child(f[depth])
		depth++
	}
	nearest := f[:depth]
	switch {
	case len(holder.Pairs) > 0:
		keys := make([]string, len(holder.Pairs))
		for i, p := range holder.Pairs {
			keys[i] = p.Key
		}
		key, _ := problem.Nearest(f[depth].Key, keys)
		nearest = nearest.Key(key)
	case len(holder.Items) > 0:
		nearest = nearest.Index(len(holder.Items) - 1)
	}
	fault := problem.New(problem.NotFound, "no such field").In(f.String(), 0)
	if len(nearest) == 0 {
		return fault.Try("the record has no fields")
	}
	return fault.Try("the nearest field is %s", problem.Shell(nearest.String()))
}
