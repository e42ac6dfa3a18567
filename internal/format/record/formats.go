package record

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/json"
	"github.com/stet-content/stet/internal/format/markdown"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/toml"
	"github.com/stet-content/stet/internal/format/yaml"
)

// A FormatName is what a policy calls a file format.
type FormatName string

// The formats that other packages single out.
const (
	FormatYAML     FormatName = "yaml"
	FormatMarkdown FormatName = "markdown"
	FormatMDX      FormatName = "mdx"
	FormatHTML     FormatName = "html"
	FormatJSON     FormatName = "json"
	FormatTOML     FormatName = "toml"
)

// A knownFormat is a line of the table of formats.
type knownFormat struct {
	name       FormatName
	extensions []string // the usual one first
	mediaType  string
	syntax.Format
}

// formats lists every format, in order of preference.
var formats = []knownFormat{
	{FormatYAML, []string{".yaml", ".yml"}, "application/yaml", syntax.DataFormat(yaml.Language{})},
	{FormatMarkdown, []string{".md", ".markdown"}, "text/markdown", markdown.Format{}},
	{FormatMDX, []string{".mdx"}, "text/mdx", markdown.Format{}},
	{FormatHTML, []string{".html"}, "text/html", markdown.Format{}},
	{FormatJSON, []string{".json"}, "application/json", syntax.DataFormat(json.Language{})},
	{FormatTOML, []string{".toml"}, "application/toml", syntax.DataFormat(toml.Language{})},
}

// Formats returns the name of every format, in order of preference.
func Formats() []FormatName {
	names := make([]FormatName, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// FormatOf returns the format that the extension of path stands for, in any letter case.
func FormatOf(path content.Path) (name FormatName, ok bool) {
	if f := formatByExtension(path); f != nil {
		return f.name, true
	}
	return "", false
}

// formatByExtension returns nil if no format has the extension of path.
func formatByExtension(path content.Path) *knownFormat {
	extension := path.Ext()
	for i := range formats {
		for _, known := range formats[i].extensions {
			if strings.EqualFold(extension, known) {
				return &formats[i]
			}
		}
	}
	return nil
}

// formatToRead returns the format in which a file is parsed. Settings and
// literals may have any name or none, and are YAML.
func formatToRead(path content.Path) syntax.Format {
	if f := formatByExtension(path); f != nil {
		return f.Format
	}
	return FormatYAML.lookUp().Format
}

// lookUp returns the zero knownFormat for a name that is not in the table.
func (name FormatName) lookUp() knownFormat {
	for _, f := range formats {
		if f.name == name {
			return f
		}
	}
	return knownFormat{}
}

// Extensions returns the format's extensions, with their dots and the usual one first.
func (name FormatName) Extensions() []string { return slices.Clone(name.lookUp().extensions) }

// MediaType returns the format's type for HTTP, without a character set.
func (name FormatName) MediaType() string { return name.lookUp().mediaType }

// HasBody reports whether files in the format have a body below their front matter.
func (name FormatName) HasBody() bool {
	_, ok := name.lookUp().Format.(syntax.BodyFormat)
	return ok
}

// Detect reports whether data has a place for fields in the format, valid or not.
// Any data file has one, and a page only if it has front matter.
func (name FormatName) Detect(data []byte) bool {
	format := name.lookUp().Format
	return format != nil && format.Detect(data)
}

// HasYAMLFrontMatter reports whether a page's first line is the --- of front matter.
// No other front matter makes a record under a policy without the content key.
func HasYAMLFrontMatter(data []byte) bool { return markdown.StartsWithYAML(data) }

// IsRecord reports whether a file is a record, valid or not, by its name and content alone.
func IsRecord(path content.Path, data []byte) bool {
	return path != content.PolicyPath && hasFields(path, data)
}

// hasFields reports whether any version of a file has a place for fields. If so,
// the versions are compared and merged by field.
func hasFields(path content.Path, versions ...[]byte) bool {
	f := formatByExtension(path)
	return f != nil && slices.ContainsFunc(versions, f.Detect)
}
