package policy

import (
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A urlPart is a piece of a type's url: literal text, and then a {placeholder}, if any.
type urlPart struct {
	text        string
	placeholder record.Field
}

func readURL(n strict.Node) []urlPart {
	const hint = `write the path from the build's address, with fields in braces, as in "/news/{slug}/"`
	if n.Is(record.Map) { // which is what YAML makes of url: {slug}
		n.Fault(hint, "the url needs quotes around it")
		return nil
	}
	rest, ok := n.Text()
	if !ok {
		return nil
	}
	if rest == "" || strings.Contains(rest, "://") {
		n.Fault(hint, "%q is not a path", rest)
		return nil
	}
	var parts []urlPart
	for rest != "" {
		text, after, opens := strings.Cut(rest, "{")
		name, after, closes := strings.Cut(after, "}")
		if opens != closes || strings.Contains(text, "}") || strings.Contains(name, "{") {
			n.Fault(hint, "the braces in the url do not pair up")
			return nil
		}
		part := urlPart{text: text}
		if opens {
			field, err := record.ParseField(name)
			if err != nil || len(field) == 0 || field.IsBody() {
				n.Fault(hint, "{%s} does not name a field", name)
				return nil
			}
			part.placeholder = field
		}
		parts = append(parts, part)
		rest = after
	}
	return parts
}

// HasURL reports whether the type says where its records are in a build.
func (t *Type) HasURL() bool { return len(t.url) > 0 }

// A Routed is a record, as far as its address depends on it.
type Routed struct {
	Path content.Path
	ID   content.ID
	// Fields are its own and then, for a translation, its original's.
	Fields []*record.Value
}

// Route fills in the url of a record's type. It returns "" if the type has
// none, or the record lacks a value that it needs.
func (p *Policy) Route(r Routed) string {
	var route strings.Builder
	for _, part := range p.TypeOf(r.Path).url {
		route.WriteString(part.text)
		if part.placeholder == nil {
			continue
		}
		value, ok := r.text(part.placeholder)
		if !ok {
			value, ok = p.impliedValue(r, part.placeholder.String())
		}
		segments := strings.Split(value, "/")
		if !ok || slices.Contains(segments, "..") {
			return ""
		}
		for i, segment := range segments {
			segments[i] = url.PathEscape(segment)
		}
		route.WriteString(strings.Join(segments, "/"))
	}
	return route.String()
}

// text returns the value of a field that holds a scalar.
func (r Routed) text(field record.Field) (string, bool) {
	for _, root := range r.Fields {
		value := root.At(field)
		if value != nil && !value.IsCollection() && value.Kind != record.Null && value.Text != "" {
			return value.Text, true
		}
	}
	return "", false
}

// impliedValue returns what a placeholder stands for in a record that has no such field.
func (p *Policy) impliedValue(r Routed, name string) (string, bool) {
	route := p.Names.Route(r.Path)
	slug := route.Name()
	day, rest, isDated := cutDate(slug)
	if isDated && strings.HasPrefix(rest, "-") {
		slug = rest[1:] // as in Jekyll's 2027-03-01-launch.md
	}
	if text, ok := r.text(record.Key("date")); ok {
		day, _, isDated = cutDate(text)
	}
	switch name {
	case "slug":
		return slug, true
	case "name":
		return route.Name(), true
	case "path":
		return p.belowPattern(r.Path, route), true
	case "id":
		return string(r.ID), true
	case "lang":
		return string(p.Names.Lang(r.Path)), true
	case "year":
		return day.Format("2006"), isDated
	case "month":
		return day.Format("01"), isDated
	case "day":
		return day.Format("02"), isDated
	}
	return "", false
}

// cutDate reads the date that text starts with.
func cutDate(text string) (day time.Time, rest string, ok bool) {
	end := min(len(text), len(time.DateOnly))
	day, err := time.Parse(time.DateOnly, text[:end])
	return day, text[end:], err == nil
}

// belowPattern returns the part of a record's route below the folder that its type's pattern names.
func (p *Policy) belowPattern(path, route content.Path) string {
	patterns := p.TypeOf(path).match
	m := patterns[slices.IndexFunc(patterns, p.matcherOf(path))]
	folder := content.Path(m.prefix)
	namesFolder := m.prefix == m.glob && route.Within(folder)
	if !namesFolder {
		folder = content.Path(m.prefix[:max(strings.LastIndexByte(m.prefix, '/'), 0)])
	}
	return strings.TrimPrefix(strings.TrimPrefix(string(route), string(folder)), "/")
}

// JoinRoute returns the address of the record at route, in a build whose address is base.
// It returns "" if either is "". The query of base stays, as it may be what opens the build.
func JoinRoute(base, route string) string {
	address, err := url.Parse(base)
	if err != nil || base == "" || route == "" {
		return ""
	}
	// With two slashes at its start, as after an empty {lang}, it would name a host.
	tail, err := url.Parse("/" + strings.TrimLeft(route, "/"))
	if err != nil {
		return ""
	}
	address = address.JoinPath(tail.EscapedPath())
	address.RawQuery = strings.Trim(address.RawQuery+"&"+tail.RawQuery, "&")
	address.Fragment, address.RawFragment = tail.Fragment, tail.RawFragment
	return address.String()
}
