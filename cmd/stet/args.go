package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// checkArgs checks a command's arguments against its usage line, in which
// [NAME] is optional and NAME... repeats.
func checkArgs(cmd *cobra.Command, args []string) error {
	names := strings.Fields(cmd.Use)[1:]
	for i, name := range names {
		switch {
		case i >= len(args) && !strings.HasPrefix(name, "["):
			return usageError(cmd, "%s needs %s", cmd.CommandPath(), strings.TrimSuffix(name, "..."))
		case i < len(args) && args[i] == "":
			return usageError(cmd, "the %s given to %s is empty", strings.Trim(name, "[]."), cmd.CommandPath())
		}
	}
	if len(args) > len(names) && !strings.Contains(cmd.Use, "...") {
		return usageError(cmd, "%s does not expect the argument %q", cmd.CommandPath(), args[len(names)])
	}
	// An unset shell variable must not come to mean the whole site.
	if slices.Contains(args, "") {
		return usageError(cmd, "an argument given to %s is empty", cmd.CommandPath())
	}
	return nil
}

// optionalArg returns the argument at i, or "" if it was left out.
func optionalArg(args []string, i int) string {
	if i < len(args) {
		return args[i]
	}
	return ""
}

// convertArgs gives arguments the type that a request takes them as.
func convertArgs[S ~string](args []string) (typed []S) {
	for _, arg := range args {
		typed = append(typed, S(arg))
	}
	return typed
}
