package naming

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// MayBeRecord reports whether path is named like a record. Every other file is
// an asset, or the policy.
func (s *Scheme) MayBeRecord(path content.Path) bool {
	return path.MayBeRecord()
}

// IsRecord reports whether a file is a record, valid or not. The name alone
// does not always decide: Markdown without front matter is an asset.
func (s *Scheme) IsRecord(path content.Path, data []byte) bool {
	return s.MayBeRecord(path) && record.IsRecord(path, data)
}

// Extensions returns the extensions that a record may have, with their dots.
func (s *Scheme) Extensions() []string {
	return []string{".yaml", ".yml", ".md"}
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
