package syntax

import (
	"fmt"
	"math"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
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
