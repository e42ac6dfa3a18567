package syntax

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Invalid returns a fault on a line of the file being read. Line 0 is the whole file.
func Invalid(line int, format string, args ...any) problem.Problem {
	return problem.New(problem.Invalid, format, args...).In("", line)
}

// TooDeep returns the fault for values that are nested past the limit.
func TooDeep(line int, limits content.Limits) problem.Problem {
	return Invalid(line, "nesting is deeper than the limit of %d", limits.Nesting).
		Try("flatten the record, or raise limits.nesting in server.yaml")
}

// AppendDuplicates appends a fault for each key that occurs twice in one map, up to a limit.
func AppendDuplicates(faults problem.List, pairs []value.Pair) problem.List {
	const mostReported = 20
	const worthAMap = 16 // with fewer keys, searching is faster than allocating
	var seen map[string]int
	if len(pairs) > worthAMap {
		seen = make(map[string]int, len(pairs))
	}
	for i, p := range pairs {
		first, repeated := seen[p.Key]
		if seen == nil {
			first = slices.IndexFunc(pairs[:i], func(q value.Pair) bool { return q.Key == p.Key })
			repeated = first >= 0
		} else if !repeated {
			seen[p.Key] = i
		}
		if repeated && len(faults) < mostReported {
			faults.Add(Invalid(p.Line, "duplicate key %q, first used on line %d", p.Key, pairs[first].Line).
				Try("remove or rename one of the two"))
		}
	}
	return faults
}

// PastingFault looks, where reading stopped, for what copying from a web page, a
// chat or a word processor leaves in the fields.
func PastingFault(s Sections, offset int, language string) (fault problem.Problem, found bool) {
	line := s.LineAt(offset)
	rest := s.Fields[offset:]
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "```"):
		return Invalid(line, "invalid %s: a Markdown code fence is left in the file", language).Try("delete the ``` lines"), true
	case first == '\u00a0':
		return Invalid(line, "invalid %s: a no-break space (U+00A0) stands for a space", language).Try("retype the line's spaces"), true
	case strings.ContainsRune("“”„‘’", first):
		return Invalid(line, "invalid %s: the curly quote %c stands for a straight one", language, first).Try(`retype it as "`), true
	}
	return problem.Problem{}, false
}

// ByteCount words a limit for a message.
func ByteCount(n int64) string {
	const mebibyte = 1 << 20
	if n > 0 && n%mebibyte == 0 {
		return fmt.Sprintf("%d MiB", n/mebibyte)
	}
	return fmt.Sprintf("%d bytes", n)
}

// LineAt returns the number of the line that holds an offset in text.
func LineAt(text string, offset int) int {
	return 1 + strings.Count(text[:max(offset, 0)], "\n")
}

// FragmentLimits returns the limits for text that is no record: a literal, whose
// record is held to the site's limits later, or Stet's own state. Only the
// expansion of aliases is bounded.
func FragmentLimits(text string) content.Limits {
	return content.Limits{
		Record:  math.MaxInt64,
		Nesting: math.MaxInt,
		Aliases: content.DefaultLimits().Aliases + int64(len(text)),
	}
}
