package problem

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// A List is every problem that an operation found. It is also an error.
type List []Problem

// From returns the problems in err. Any other error is one of kind Failed.
func From(err error) List {
	if err == nil {
		return nil
	}
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if one, ok := errors.AsType[Problem](err); ok {
		return List{one}
	}
	return List{{Kind: Failed, Message: err.Error()}}
}

// Add appends problems to l.
func (l *List) Add(problems ...Problem) { *l = append(*l, problems...) }

// Sorted returns l by exit code, then by place, without repeats. It is never nil.
// Every list passes through here before it is shown, so this also names a fault of the disk.
func (l List) Sorted() List {
	sorted := make(List, len(l))
	for i, p := range l {
		sorted[i] = p.withDiskFault()
	}
	slices.SortFunc(sorted, func(a, b Problem) int {
		return cmp.Or(
			cmp.Compare(a.Kind.ExitCode(), b.Kind.ExitCode()),
			cmp.Compare(a.Path, b.Path),
			cmp.Compare(a.Line, b.Line),
			cmp.Compare(a.Field, b.Field),
			cmp.Compare(a.Message, b.Message),
			cmp.Compare(a.Hint, b.Hint),
		)
	})
	return slices.Compact(sorted)
}

// Err returns l, sorted, as an error, or nil if it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l.Sorted()
}

// Kind returns the kind with the lowest exit code in l, or "" if l is empty.
func (l List) Kind() Kind {
	var kind Kind
	for _, p := range l {
		if kind == "" || p.Kind.ExitCode() < kind.ExitCode() {
			kind = p.Kind
		}
	}
	return kind
}

// Error returns one line for each problem.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, p := range l {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}
