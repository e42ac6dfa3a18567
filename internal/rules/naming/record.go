package naming

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// Format returns the format in which the fields of the file at path are read
// and edited. Only records and the policy have one.
func (s *recordRules) Format(path content.Path) (format record.FormatName, ok bool) {
	if path != content.PolicyPath && !s.MayBeRecord(path) {
		return "", false
	}
	return record.FormatOf(path)
}

// MayBeRecord reports whether path is named like a record, and lies where records
// do. Every other file is an asset, or the policy.
func (s *recordRules) MayBeRecord(path content.Path) bool {
	if path == content.PolicyPath || path == content.IDsPath || !s.HasExtension(path) {
		return false
	}
	return s.InRoots(path) && !slices.Contains(s.schemas, path)
}

// HasExtension reports whether path ends as a record does, in any letter case.
func (s *recordRules) HasExtension(path content.Path) bool {
	own := path.Ext()
	return slices.ContainsFunc(s.extensions, func(ext string) bool { return strings.EqualFold(ext, own) })
}

// Roots returns the only places that records can be in. With none, they can be anywhere.
func (s *recordRules) Roots() []content.Path {
	if s.content == nil {
		return nil
	}
	return s.content.Roots
}

// InRoots reports whether path, or its counterpart in the default language, lies where records can.
func (s *recordRules) InRoots(path content.Path) bool {
	roots := s.Roots()
	if len(roots) == 0 || slices.ContainsFunc(roots, path.Within) {
		return true
	}
	return slices.ContainsFunc(roots, s.OriginalPlace(path).Within)
}

// HasFields reports whether a file is a record or the policy, valid or not.
func (s *recordRules) HasFields(path content.Path, data []byte) bool {
	format, ok := s.Format(path)
	if !ok {
		return false
	}
	if s.content == nil {
		return format == record.FormatYAML || record.HasYAMLFrontMatter(data)
	}
	// HTML without front matter is a template or a finished page.
	return format != record.FormatHTML || format.Detect(data)
}

// HasBody reports whether a record at path has a body below its fields.
func (s *recordRules) HasBody(path content.Path) bool {
	format, ok := s.Format(path)
	return ok && format.HasBody()
}

// SameFormat reports whether a file would be read alike at both paths. Two assets are.
func (s *recordRules) SameFormat(a, b content.Path) bool {
	if !s.MayBeRecord(a) && !s.MayBeRecord(b) {
		return true
	}
	// A file may leave the roots or enter them.
	formatA, _ := record.FormatOf(a)
	formatB, _ := record.FormatOf(b)
	return formatA == formatB && s.HasExtension(a) == s.HasExtension(b)
}

// IsRecord reports whether a file is a record, valid or not. The name alone
// does not always decide: HTML without front matter is an asset.
func (s *recordRules) IsRecord(path content.Path, data []byte) bool {
	return path != content.PolicyPath && s.HasFields(path, data)
}

// Extensions returns the extensions that a record may have, with their dots and
// in order of preference. The result must not be changed.
func (s *recordRules) Extensions() []string { return s.extensions }

// UsualExtensions returns the usual extension of each format, for guessing at a
// name that was given without one.
func (s *recordRules) UsualExtensions() []string {
	usual := make([]string, len(s.formats))
	for i, format := range s.formats {
		usual[i] = format.Extensions()[0]
	}
	return usual
}

// rootID is the ID of the root page's record, whose folder has no name.
const rootID content.ID = "/"

// PathID returns the ID that the record at path has if it holds none: its
// page's path for a page's own record, and else its own without the extension.
func (s *Scheme) PathID(path content.Path) content.ID {
	if !s.IsPageRecord(path) {
		return content.ID(withoutExt(s.Plain(path)))
	}
	if page := s.Page(s.Original(path)); page != "" {
		return content.ID(page)
	}
	return rootID
}

// FormerIDs returns the IDs that its path may have given a file under another
// policy, by which older references and notes still know it.
func (s *Scheme) FormerIDs(path content.Path) []content.ID {
	ids := []content.ID{content.ID(path)}
	if s.content != nil && s.MayBeRecord(path) {
		ids = append(ids, content.ID(withoutExt(path)))
		if s.IsPageRecord(path) && path.Dir() != "" {
			ids = append(ids, content.ID(path.Dir()))
		}
	}
	return ids
}

// FormerPaths returns the paths that have id among their [Scheme.FormerIDs].
func (s *Scheme) FormerPaths(id content.ID) []content.Path {
	if s.content == nil {
		return nil
	}
	paths := []content.Path{content.Path(id)}
	for _, ext := range s.extensions {
		paths = append(paths, content.Path(id)+content.Path(ext))
	}
	return append(paths, s.PageRecordPaths(content.Path(id))...)
}
