package record

import "github.com/stet-content/stet/internal/base/content"

// A FormatName is what a policy calls a file format.
type FormatName string

// The formats.
const (
	FormatYAML     FormatName = "yaml"
	FormatMarkdown FormatName = "markdown"
)

// FormatOf returns the format that the extension of path stands for, in any letter case.
func FormatOf(path content.Path) (name FormatName, ok bool) {
	switch {
	case path.IsYAML():
		return FormatYAML, true
	case path.IsMarkdown():
		return FormatMarkdown, true
	}
	return "", false
}

// HasBody reports whether files in the format have a body below their front matter.
func (name FormatName) HasBody() bool { return name == FormatMarkdown }

// Detect reports whether data has a place for fields in the format, valid or not.
// Any YAML file has one, and a Markdown file only if it has front matter.
func (name FormatName) Detect(data []byte) bool {
	return name == FormatYAML || (name == FormatMarkdown && IsRecord("page.md", data))
}
