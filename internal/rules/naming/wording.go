package naming

import "strings"

// ListExtensions words the extensions for a message, as in ".yaml, .yml or .md".
func (s *Scheme) ListExtensions() string { return listWithOr(s.extensions) }

// DescribeRecords words which files are records, to follow "a record is".
func (s *Scheme) DescribeRecords() string {
	kinds := make([]string, len(s.formats))
	for i, format := range s.formats {
		kinds[i] = "a " + listWithOr(format.Extensions()) + " file"
		if format.HasBody() {
			kinds[i] += " with front matter"
		}
	}
	return strings.Join(kinds, ", or ")
}

func listWithOr(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
