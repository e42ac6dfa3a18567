package naming

import (
	"path"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// extensionFamilies lists the extensions among which a file can change and stay the same record.
var extensionFamilies = [][]string{{".md", ".markdown", ".mdx"}, {".yaml", ".yml"}}

// WithUsualExtension returns p with the first extension of its family, such as
// .md for .mdx. A path with any other extension is returned as it is.
func (s *Scheme) WithUsualExtension(p content.Path) content.Path {
	ext := path.Ext(string(p))
	for _, family := range extensionFamilies {
		if slices.Contains(family, strings.ToLower(ext)) {
			return p[:len(p)-len(ext)] + content.Path(family[0])
		}
	}
	return p
}

// MayRename reports whether a file at from is still the same kind of file at to.
// That holds within a family of extensions, even if only one of the two is read as a record.
func (s *Scheme) MayRename(from, to content.Path) bool {
	family := func(p content.Path) string { return path.Ext(string(s.WithUsualExtension(p))) }
	return s.SameFormat(from, to) || family(from) == family(to)
}
