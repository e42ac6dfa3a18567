package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// A typoError is a mistyped command or flag whose meaning is plain.
type typoError struct {
	problem.Problem
	typed string
	meant []string
}

// withCorrection gives a typoError the whole command line, put right, as its
// hint. It returns any other error as it is.
func withCorrection(err error, args []string) error {
	typo, ok := errors.AsType[typoError](err)
	if !ok {
		return err
	}
	corrected := args
	for i, arg := range args {
		name, value, hasValue := strings.Cut(arg, "=")
		if name != typo.typed {
			continue
		}
		meant := slices.Clone(typo.meant)
		if hasValue {
			meant[0] += "=" + value
		}
		corrected = slices.Concat(args[:i], meant, args[i+1:])
		// A word after a flag may be that flag's value, so a later match is better.
		followsFlag := i > 0 && strings.HasPrefix(args[i-1], "-")
		if !followsFlag {
			break
		}
	}
	return typo.Try("did you mean: %s", problem.Command{Args: corrected})
}
