package toml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// scattered is the Origin of a root whose file is not in the order of its tree,
// as when [a.b] comes after [c], far from [a].
type scattered struct {
	syntax.Origin
	lines map[string]int // of the statements, by their location's id
}

// fileOrder returns the lines of those headers, or fields of one header, that are out of order.
// The others are left out, so that a merge can still reorder them.
func fileOrder(root *syntax.Entry) map[string]int {
	lines := map[string]int{}
	note := func(siblings []*statement) {
		if slices.IsSortedFunc(siblings, func(a, b *statement) int { return cmp.Compare(a.line, b.line) }) {
			return
		}
		for _, s := range siblings {
			lines[s.id()] = s.line
		}
	}
	headers := statements(root)
	note(headers[1:])
	for _, header := range headers {
		note(header.fields)
	}
	return lines
}

// id tells a table's header from the line that an edit may have put in its place.
func (s *statement) id() string {
	if s.head != "" {
		return s.at.id + "="
	}
	return s.at.id
}

// sortAsRead puts statements back in the order of their file. Items of an array
// are known by position, so they keep the order of the tree.
func sortAsRead(siblings []*statement, lines map[string]int) {
	for i, s := range siblings {
		if line, known := lines[s.id()]; known {
			s.rank = line
		} else if i > 0 {
			s.rank = rankAfter(siblings[:i], s.at.holder, lines)
		}
	}
	slices.SortStableFunc(siblings, func(a, b *statement) int { return cmp.Compare(a.rank, b.rank) })
}

// rankAfter returns the rank that puts a new statement after all the earlier ones of its holder.
func rankAfter(earlier []*statement, holder string, lines map[string]int) int {
	rank := earlier[len(earlier)-1].rank
	for _, s := range slices.Backward(earlier) {
		if !strings.HasPrefix(s.at.id, holder) {
			break
		}
		rank = max(rank, s.rank)
		if lines[s.id()] == 0 && s.at.holder == holder {
			break // it is new too, and so is already after the rest
		}
	}
	return rank
}
