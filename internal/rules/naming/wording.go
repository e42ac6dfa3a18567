package naming

import "strings"

// ListExtensions words the extensions for a message, as in ".yaml, .yml or .md".
func (s *recordRules) ListExtensions() string { return listWithOr(s.extensions) }

// DescribeRecords words which files are records, to follow "a record is".
func (s *recordRules) DescribeRecords() string {
	if s.content == nil {
		return "a .yaml or .yml file, or a .md file with front matter"
	}
	text := "a " + s.ListExtensions() + " file"
	if roots := s.Roots(); len(roots) > 0 {
		names := make([]string, len(roots))
		for i, root := range roots {
			names[i] = "/" + string(root)
		}
		text += " under " + listWithOr(names)
	}
	if s.HasExtension("page.html") {
		text += "; HTML needs front matter"
	}
	return text
}

func listWithOr(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
