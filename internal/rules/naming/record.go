package naming

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// Format returns the format in which the fields of the file at path are read
// and edited. Only records and the policy have one.
func (s *Scheme) Format(path content.Path) (format record.FormatName, ok bool) {
	return record.FormatOf(path)
}

// MayBeRecord reports whether path is named like a record. Every other file is
// an asset, or the policy.
func (s *Scheme) MayBeRecord(path content.Path) bool {
	_, ok := s.Format(path)
	return ok && path != content.PolicyPath
}

// HasFields reports whether a file is a record or the policy, valid or not.
func (s *Scheme) HasFields(path content.Path, data []byte) bool {
	format, ok := s.Format(path)
	return ok && format.Detect(data)
}

// HasBody reports whether a record at path has a body below its fields.
func (s *Scheme) HasBody(path content.Path) bool {
	format, ok := s.Format(path)
	return ok && format.HasBody()
}

// SameFormat reports whether a file would be read alike at both paths. Two assets are.
func (s *Scheme) SameFormat(a, b content.Path) bool {
	formatA, _ := s.Format(a)
	formatB, _ := s.Format(b)
	return formatA == formatB
}

// IsRecord reports whether a file is a record, valid or not. The name alone
// does not always decide: Markdown without front matter is an asset.
func (s *Scheme) IsRecord(path content.Path, data []byte) bool {
	return path != content.PolicyPath && s.HasFields(path, data)
}

// Extensions returns the extensions that a record may have, with their dots and
// in order of preference. The result must not be changed.
func (s *Scheme) Extensions() []string { return s.extensions }

// UsualExtensions returns the usual extension of each format, for guessing at a
// name that was given without one.
func (s *Scheme) UsualExtensions() []string {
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
		return content.ID(withoutExt(path))
	}
	if page := s.Page(path); page != "" {
		return content.ID(page)
	}
	return rootID
}
