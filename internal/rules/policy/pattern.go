package policy

import (
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A pattern is one of a type's "match" values.
type pattern struct {
	glob   string
	prefix string // the part before the first wildcard, to rule paths out cheaply
}

func newPattern(text string) pattern {
	glob := strings.TrimLeft(strings.TrimPrefix(text, "./"), "/")
	if glob == "" || strings.HasSuffix(glob, "/") {
		glob += "**"
	}
	if at := strings.IndexAny(glob, `*?[{\`); at >= 0 {
		return pattern{glob: glob, prefix: glob[:at]}
	}
	return pattern{glob: glob, prefix: glob}
}

func (m pattern) matches(path content.Path) bool {
	if m.prefix == m.glob {
		// Without a wildcard, it names one file or a whole folder.
		return path.Within(content.Path(m.glob))
	}
	if !strings.HasPrefix(string(path), m.prefix) {
		return false
	}
	return doublestar.MatchUnvalidated(m.glob, string(path))
}

func readPatterns(n strict.Node) []pattern {
	if n.IsEmptyList() {
		n.Fault("give a pattern, as in match: news/**", "the type matches nothing")
	}
	var patterns []pattern
	for _, item := range n.Items() {
		if glob := readGlob(item); glob != "" {
			patterns = append(patterns, newPattern(glob))
		}
	}
	return patterns
}

// readGlob returns "" if there is no valid pattern at n.
func readGlob(n strict.Node) string {
	glob, ok := n.Text()
	if !ok {
		return ""
	}
	if glob == "" || !doublestar.ValidatePattern(glob) {
		n.Fault("use *, **, ?, [a-z] and {a,b}, and close every bracket", "%q is not a valid pattern", glob)
		return ""
	}
	return glob
}
