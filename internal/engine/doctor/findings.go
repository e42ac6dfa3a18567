package doctor

import "github.com/stet-content/stet/internal/base/problem"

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
	Upstream   Part = "upstream"
)

// Findings are what is wrong with one part. Faults stop something from working;
// warnings do not.
type Findings struct {
	Part             Part
	Examined         string
	Faults, Warnings problem.List
}

// finding words a fault or a warning. The caller adds the next step.
func finding(format string, args ...any) problem.Problem {
	return problem.New(problem.Failed, format, args...)
}
