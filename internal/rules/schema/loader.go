package schema

import (
	"errors"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// origin makes URLs of the content's paths, which is how the library knows files.
const origin = "stet://content/"

func urlOf(path content.Path) string {
	return origin + (&url.URL{Path: string(path)}).EscapedPath()
}

// parseURL returns the file that a URL names and the keys in its fragment.
func parseURL(text string) (path content.Path, keys []string, ok bool) {
	u, err := url.Parse(text)
	if err != nil || !strings.HasPrefix(text, origin) {
		return "", nil, false
	}
	unescape := strings.NewReplacer("~1", "/", "~0", "~")
	for _, key := range strings.Split(u.Fragment, "/")[1:] {
		keys = append(keys, unescape.Replace(key))
	}
	path, err = content.ParsePath(u.Path)
	return path, keys, err == nil && path != ""
}

// A loader gives the compiler files from the content, and from nowhere else.
type loader struct {
	entry content.Path // the schema that the policy names
	load  func(content.Path) ([]byte, error)
	files map[content.Path]source
}

// Load implements jsonschema.URLLoader.
func (l *loader) Load(target string) (any, error) {
	path, _, ok := parseURL(target)
	if !ok {
		return nil, l.atReference(target, problem.New(problem.Invalid, "the schema refers to %q, which is not a file in the content", target).
			Try("copy that schema into the content and refer to it by its path; an $id that is a URL makes such paths URLs too, so remove it"))
	}
	text, err := l.load(path)
	if err != nil {
		return nil, l.atReference(target, problem.New(problem.Invalid, "cannot read the schema %s: %v", path, err).
			Try("add the file, or correct the path that names it"))
	}
	file, err := parseSource(path, text)
	if err != nil {
		return nil, err
	}
	l.files[path] = file
	return file.data, nil
}

// explain turns the compiler's error into problems in the schema's files.
func (l *loader) explain(err error) problem.List {
	const hint = "correct the $ref, or add what it names"
	if e, ok := errors.AsType[*jsonschema.LoadURLError](err); ok {
		return problem.From(e.Err)
	}
	if e, ok := errors.AsType[*jsonschema.SchemaValidationError](err); ok {
		path, keys, _ := parseURL(e.URL)
		return report{path: path, root: l.files[path].root, under: keys, rules: "the JSON Schema specification"}.list(e.Err)
	}
	p := problem.New(problem.Invalid, "the schema cannot be used: %s", strings.ReplaceAll(err.Error(), origin, ""))
	if e, ok := errors.AsType[*jsonschema.JSONPointerNotFoundError](err); ok {
		return problem.List{l.atReference(e.URL, p.Try(hint))}
	}
	if e, ok := errors.AsType[*jsonschema.AnchorNotFoundError](err); ok {
		return problem.List{l.atReference(e.Reference, p.Try(hint))}
	}
	return problem.List{p.At(l.entry).Try("correct the schema")}
}

// atReference places p at a reference to target, or else at the first file.
func (l *loader) atReference(target string, p problem.Problem) problem.Problem {
	for _, path := range slices.Sorted(maps.Keys(l.files)) {
		base, err := url.Parse(urlOf(path))
		if err != nil {
			continue
		}
		line := findReference(l.files[path].root, func(ref string) bool {
			to, err := base.Parse(ref)
			if err != nil {
				return false
			}
			return to.String() == target || strings.HasPrefix(to.String(), target+"#")
		})
		if line > 0 {
			return p.At(path).In("", line)
		}
	}
	return p.At(l.entry)
}

// findReference returns the line of the first wanted reference under v, or 0.
func findReference(v *record.Value, wanted func(ref string) bool) int {
	if v == nil {
		return 0
	}
	for _, pair := range v.Pairs {
		isReference := pair.Key == "$ref" || pair.Key == "$schema"
		if isReference && pair.Value.Kind == record.String && wanted(pair.Value.Text) {
			return pair.Line
		}
		if line := findReference(pair.Value, wanted); line > 0 {
			return line
		}
	}
	for _, item := range v.Items {
		if line := findReference(item, wanted); line > 0 {
			return line
		}
	}
	return 0
}
