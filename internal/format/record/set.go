package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// Set gives f a value and changes no other byte. It makes the maps that are
// missing on the way, and appends to a list at the index that is its length. A
// new top-level id goes first, and any other new field last.
func Set(path content.Path, data []byte, f Field, v Literal, limits content.Limits) ([]byte, error) {
	if err := v.check(); err != nil {
		return nil, problem.From(err)[0].At(path).In(f.String(), 0)
	}
	out, err := set(path, data, f, v, limits, false)
	if err != nil {
		return set(path, data, f, v, limits, true)
	}
	return out, nil
}

func set(path content.Path, data []byte, f Field, v Literal, limits content.Limits, plainly bool) ([]byte, error) {
	d, err := openField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.namesBody(f) {
		return d.withBody(v.Value().String())
	}
	if d.record.Root.At(f).Equal(v.Value()) {
		return data, nil
	}
	p, err := d.reach(f)
	if err != nil {
		return nil, err
	}
	n := v.node(p, plainly)
	if !written(n).Equal(v.Value()) {
		return nil, invalid(0, "the value cannot be written here exactly").At(path).In(f.String(), 0).Try("edit the file itself")
	}
	p.hold(n)
	return d.edited(f)
}

// Unset removes f. The comment lines above it stay.
func Unset(path content.Path, data []byte, f Field, limits content.Limits) ([]byte, error) {
	d, err := openField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.namesBody(f) {
		return d.withBody("")
	}
	if d.record.Root.At(f) == nil {
		return nil, missing(d.record.Root, f).At(path)
	}
	last := f[len(f)-1]
	p, err := d.reach(f[:len(f)-1])
	if err != nil {
		return nil, err
	}
	p.unfold(last)
	at := p.position(last)
	if at < 0 {
		return nil, invalid(0, "the field is inherited through <<").At(path).In(f.String(), p.entry.Line).
			Try("unset it where it is written, or set it to null here")
	}
	p.entry.Remove(at)
	return d.edited(f)
}

func openField(path content.Path, data []byte, f Field, limits content.Limits) (document, error) {
	if len(f) == 0 {
		return document{}, problem.New(problem.Usage, "no field is named").At(path).Try(fieldHint)
	}
	return openDocument(path, data, limits)
}

func (d document) namesBody(f Field) bool { return d.path.IsMarkdown() && f.isBody() }

func (d document) withBody(body string) ([]byte, error) {
	d.body = strings.ReplaceAll(body, "\r\n", "\n")
	if d.body != "" || d.record.Body != "" {
		d.form.Unended = d.body != "" && !strings.HasSuffix(d.body, "\n")
	}
	if d.form.Unended && d.body != "" {
		d.body += "\n"
	}
	if d.open == "" {
		d.open, d.close = "---\n", "---\n"
	}
	return d.edited(Key(BodyField))
}

// edited returns the bytes of d after a change to f.
func (d document) edited(f Field) ([]byte, error) {
	data, err := d.verified()
	if err != nil {
		fault := problem.From(err)[0]
		fault.Field, fault.Message = f.String(), "not changed, since then "+fault.Message
		return nil, fault
	}
	return data, nil
}

// missing says that f is absent, and names the nearest field that is not.
func missing(root *Value, f Field) problem.Problem {
	fault := problem.New(problem.NotFound, "no such field").In(f.String(), 0)
	depth := 0
	for root.step(f[depth]) != nil {
		root = root.step(f[depth])
		depth++
	}
	nearest := f[:depth]
	keys := make([]string, len(root.Pairs))
	for i, p := range root.Pairs {
		keys[i] = p.Key
	}
	if key, _ := problem.Nearest(f[depth].Key, keys); len(keys) > 0 {
		nearest = nearest.key(key)
	} else if len(root.Items) > 0 {
		nearest = nearest.index(len(root.Items) - 1)
	}
	if len(nearest) == 0 {
		return fault.Try("the record has no fields")
	}
	return fault.Try("the nearest field is %s", problem.Shell(nearest.String()))
}
