package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// A slip is a mistyped command or flag whose meaning is plain.
type slip struct {
	problem.Problem
	typed string
	meant []string
}

// corrected gives a slip the whole command line, put right, as its hint.
func corrected(err error, args []string) error {
	s, ok := errors.AsType[slip](err)
	if !ok {
		return err
	}
	words := slices.Clone(args)
	for i, arg := range args {
		// A word after a flag may be that flag's value, so a later match is better.
		if name, value, has := strings.Cut(arg, "="); name == s.typed {
			meant := slices.Clone(s.meant)
			if has {
				meant[0] += "=" + value
			}
			words = slices.Concat(args[:i], meant, args[i+1:])
			if i == 0 || !strings.HasPrefix(args[i-1], "-") {
				break
			}
		}
	}
	for i, word := range words {
		words[i] = problem.Shell(word)
	}
	return s.Try("did you mean: stet %s", strings.Join(words, " "))
}
