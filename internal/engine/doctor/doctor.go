// Package doctor examines a site, and says what to do about each fault. Its
// checks of the repository and the hooks work on a site that does not open.
package doctor

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
)

// A Part is one of the things that are examined.
type Part string

// The parts, in the order of the report.
const (
	Repository Part = "repository"
	Caches     Part = "caches"
	Folders    Part = "folders"
	Tokens     Part = "tokens"
	Hooks      Part = "hooks"
	Watches    Part = "watches"
	Deliveries Part = "deliveries"
)

// Findings are what is wrong with one part. Faults stop something from working;
// warnings do not.
type Findings struct {
	Part             Part
	Examined         string
	Faults, Warnings problem.List
}

// Fault notes a fault, and the next step.
func (f *Findings) Fault(hint, format string, args ...any) {
	f.Faults.Add(problem.New(problem.Failed, format, args...).Try("%s", hint))
}

// Warn notes a warning, and the next step.
func (f *Findings) Warn(hint, format string, args ...any) {
	f.Warnings.Add(problem.New(problem.Failed, format, args...).Try("%s", hint))
}

// Count returns a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
