package problem

import "slices"

// A Kind is a class of problem.
type Kind string

// The kinds, in the order of their exit codes.
const (
	Failed   Kind = "failed"
	Usage    Kind = "usage"
	Denied   Kind = "denied"
	Conflict Kind = "conflict"
	Invalid  Kind = "invalid"
	Stage    Kind = "stage"
	Hook     Kind = "hook"
	NotFound Kind = "not-found"
)

var byExitCode = []Kind{Failed, Usage, Denied, Conflict, Invalid, Stage, Hook, NotFound}

// Kinds returns every kind.
func Kinds() []Kind { return slices.Clone(byExitCode) }

// ExitCode returns the status that the command line exits with for k.
func (k Kind) ExitCode() int {
	i := slices.Index(byExitCode, k)
	if i < 0 {
		return 1 // a kind from a newer server counts as Failed
	}
	return i + 1
}
