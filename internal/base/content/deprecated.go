package content

import "strings"

// The public packages export Path, so these methods stay, with fixed answers.
// Stet itself asks the package naming.

// IsYAML reports whether p has a YAML extension, in any case.
//
// Deprecated: It cannot know the site's policy, which says how a file is read.
// To test an extension, use [Path.Ext].
func (p Path) IsYAML() bool {
	return strings.EqualFold(p.Ext(), ".yaml") || strings.EqualFold(p.Ext(), ".yml")
}

// IsMarkdown reports whether p has the extension .md, in any case.
//
// Deprecated: It cannot know the site's policy, which says how a file is read.
// To test an extension, use [Path.Ext].
func (p Path) IsMarkdown() bool { return strings.EqualFold(p.Ext(), ".md") }

// MayBeRecord reports whether p is named like a YAML or Markdown record. A
// Markdown file is one only if it also has front matter.
//
// Deprecated: It cannot know the site's policy, which says what is a record.
// Ask the site, by listing or showing the file.
func (p Path) MayBeRecord() bool {
	if p == PolicyPath {
		return false
	}
	return p.IsYAML() || p.IsMarkdown()
}
