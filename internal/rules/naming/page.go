package naming

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// Page returns the page that the file at path is on. A page is a folder, and
// its own record is on it like any other file.
func (s *Scheme) Page(path content.Path) content.Path { return path.Dir() }

// Within reports whether a rule on scope, which is a folder or one file, takes
// in the file at path. A translation is wherever its original is, as well.
func (s *Scheme) Within(path, scope content.Path) bool {
	if path.Within(scope) || s.Original(path).Within(scope) {
		return true
	}
	if s.content == nil {
		return false
	}
	// The scope may be the original under another of its names.
	isScope := func(original content.Path) bool { return original == scope }
	return s.OriginalPlace(path).Within(scope) || s.FindOriginal(path, isScope) == scope
}

// IsPageRecord reports whether path is named as its page's own record, in any language.
func (s *Scheme) IsPageRecord(path content.Path) bool {
	if !s.MayNamePageRecord(path.Name()) || !s.MayBeRecord(path) {
		return false
	}
	return slices.Contains(s.pageNames, withoutExt(s.Plain(path)).Name())
}

// IsMainPageRecord reports whether path is named as the one of a page's own
// records that speaks for the page and holds its permissions. That is the one
// in the default language.
func (s *Scheme) IsMainPageRecord(path content.Path) bool {
	return s.IsPageRecord(path) && s.Lang(path) == ""
}

// PageRank orders the names of a page's own record. The lowest is preferred.
func (s *Scheme) PageRank(path content.Path) int {
	return slices.Index(s.pageNames, withoutExt(s.Plain(path)).Name())
}

// MayNamePageRecord is a quick test that rules out most names in a folder
// before their paths are built. [Scheme.IsPageRecord] decides on the rest.
func (s *Scheme) MayNamePageRecord(name string) bool {
	for _, pageName := range s.pageNames {
		if strings.HasPrefix(name, pageName) {
			return true
		}
	}
	return false
}

// PageRecordPaths returns the usual paths of a page's main record, in order of
// preference. It is for looking up a page that cannot be listed, such as a deleted one.
func (s *Scheme) PageRecordPaths(page content.Path) []content.Path {
	var paths []content.Path
	for _, name := range s.pageNames {
		for _, ext := range s.Extensions() {
			paths = append(paths, page.Join(name+ext))
			if s.content != nil && len(s.languages) > 0 {
				paths = append(paths, withTag(page.Join(name+ext), string(s.languages[0])))
			}
		}
	}
	return paths
}
