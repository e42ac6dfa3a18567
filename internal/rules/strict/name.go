package strict

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

const (
	maxListed = 12  // more names than this would bury the hint
	maxTyped  = 100 // no name is longer, and comparing costs time
)

// OneOf reads one of names. what is the word for them in a fault, such as "scope".
func OneOf[S ~string](n Node, what string, names []S) (S, bool) {
	text, ok := n.Text()
	if !ok {
		return "", false
	}
	if !slices.Contains(names, S(text)) {
		n.Report(Unknown(what, S(text), names))
		return "", false
	}
	return S(text), true
}

// SomeOf reads a list of names, leaving out any that is unknown.
func SomeOf[S ~string](n Node, what string, names []S) []S {
	var chosen []S
	for _, item := range n.Items() {
		if name, ok := OneOf(item, what, names); ok {
			chosen = append(chosen, name)
		}
	}
	return chosen
}

// Unknown says that typed is none of names, and which of them is nearest.
func Unknown[S ~string](what string, typed S, names []S) problem.Problem {
	if len(typed) > maxTyped {
		typed = S(strings.ToValidUTF8(string(typed[:maxTyped]), "")) + "…"
	}
	p := problem.New(problem.Invalid, "unknown %s %q", what, typed)
	nearest, near := problem.Nearest(typed, names)
	switch {
	case len(names) == 0:
		return p.Try("no %s is declared: declare it, or remove this", what)
	case near:
		return p.Try("did you mean %q?", nearest)
	case len(names) > maxListed:
		return p.Try("the nearest is %q", nearest)
	}
	listed := make([]string, len(names))
	for i, name := range names {
		listed[i] = string(name)
	}
	return p.Try("the nearest is %q; use one of %s", nearest, strings.Join(listed, ", "))
}
