package policy

import (
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A PathReference is a field whose values are the paths of other files.
type PathReference struct {
	Field record.Field
	Root  content.Path // where a value with a leading slash starts
}

func (t *Type) readReferences(n strict.Node) {
	for _, item := range n.Items() {
		if !item.Is(record.Map) {
			t.References = append(t.References, readField(item))
			continue
		}
		item.Only("field", "by", "root")
		field := readField(item.Get("field").Required("cover"))
		by, known := strict.OneOf(item.Get("by"), "value", []string{"id", "path"})
		if by == "path" {
			t.PathReferences = append(t.PathReferences, PathReference{Field: field, Root: readPath(item.Get("root"))})
			continue
		}
		byID := known || !item.Get("by").Present()
		if byID && item.Get("root").Present() {
			item.Get("root").Fault("add by: path, or remove root", "only a reference by path has a root")
		}
		t.References = append(t.References, field)
	}
}

var urlStart = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+.-]*:|//)`)

// cutQuery parts a value into its path and its query or fragment, as in icons.svg#home.
func cutQuery(value string) (name, query string) {
	if at := strings.IndexAny(value, "?#"); at >= 0 {
		return value[:at], value[at:]
	}
	return value, ""
}

// Target returns the path that a value names in the record at from. It reports
// false for a URL, which is not checked. A path that leaves the content starts with "..".
func (r PathReference) Target(from content.Path, value string) (target content.Path, ok bool) {
	name, _ := cutQuery(value)
	if strings.TrimSpace(name) == "" || urlStart.MatchString(name) {
		return "", false
	}
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	start := from.Dir()
	if strings.HasPrefix(name, "/") {
		start = r.Root
	}
	joined := path.Join(".", string(start), name)
	if joined == "." {
		return "", false
	}
	return content.Path(joined), true
}

// Retarget returns the value that names target in the record at from, written as old was.
func (r PathReference) Retarget(from, target content.Path, old string) string {
	oldName, query := cutQuery(old)
	var name string
	if strings.HasPrefix(oldName, "/") && target.Within(r.Root) {
		name = "/" + string(target.Rebase(r.Root, ""))
	} else {
		name = relativePath(from.Dir(), target)
	}
	if strings.HasPrefix(oldName, "./") && !strings.HasPrefix(name, "../") {
		name = "./" + name
	}
	if strings.HasSuffix(oldName, "/") && !strings.HasSuffix(name, "/") {
		name += "/"
	}
	if strings.Contains(oldName, "%") || strings.ContainsAny(name, "?#%") {
		name = (&url.URL{Path: name}).EscapedPath()
	}
	if urlStart.MatchString(name) {
		name = "./" + name // a colon in its first name would make it a URL
	}
	return name + query
}

func relativePath(folder, target content.Path) string {
	up := ""
	for !target.Within(folder) {
		folder = folder.Dir()
		up += "../"
	}
	return path.Clean(up + string(target.Rebase(folder, "")))
}
