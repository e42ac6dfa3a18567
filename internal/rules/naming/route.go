package naming

import "github.com/stet-content/stet/internal/base/content"

// Route returns the path that generators usually make a record's address from:
// that of its original with no extension or language, or its folder if it is a page's own.
func (s *Scheme) Route(path content.Path) content.Path {
	plain := s.Plain(s.OriginalPlace(s.Original(path)))
	if s.IsPageRecord(path) {
		return plain.Dir()
	}
	return withoutExt(plain)
}
