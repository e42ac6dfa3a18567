package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/stet-content/stet/internal/base/problem"
)

// misuse is a wrong call, with the command's first example as its hint.
func misuse(cmd *cobra.Command, format string, args ...any) problem.Problem {
	example := cmd.CommandPath()
	for line := range strings.Lines(cmd.Example) {
		if strings.Contains(line, "stet ") && strings.Contains(line, " "+cmd.Name()) {
			example = strings.TrimSpace(line)
			break
		}
	}
	return problem.New(problem.Usage, format, args...).Try("for example: %s\nfor more, run: %s --help", example, cmd.CommandPath())
}

// arguments checks a command's arguments against its usage line, in which
// [NAME] is optional and NAME... repeats.
func arguments(cmd *cobra.Command, args []string) error {
	names := strings.Fields(cmd.Use)[1:]
	for i, name := range names {
		switch {
		case i >= len(args) && !strings.HasPrefix(name, "["):
			return misuse(cmd, "%s needs %s", cmd.CommandPath(), strings.TrimSuffix(name, "..."))
		case i < len(args) && args[i] == "":
			return misuse(cmd, "the %s given to %s is empty", strings.Trim(name, "[]."), cmd.CommandPath())
		}
	}
	if len(args) > len(names) && !strings.Contains(cmd.Use, "...") {
		return misuse(cmd, "%s does not expect the argument %q", cmd.CommandPath(), args[len(names)])
	}
	// An unset shell variable must not come to mean the whole site.
	if slices.Contains(args, "") {
		return misuse(cmd, "an argument given to %s is empty", cmd.CommandPath())
	}
	return nil
}

// parentCommand completes a command that only holds others.
func parentCommand(cmd *cobra.Command, children ...*cobra.Command) *cobra.Command {
	cmd.AddCommand(children...)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return unknownCommand(cmd, args[0])
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return misuse(cmd, "%s needs one of: %s", cmd.CommandPath(), strings.Join(commandNames(cmd), ", "))
	}
	return cmd
}

func commandNames(parent *cobra.Command) (names []string) {
	for _, cmd := range parent.Commands() {
		if cmd.IsAvailableCommand() {
			names = append(names, cmd.Name())
		}
	}
	return names
}

func unknownCommand(parent *cobra.Command, typed string) error {
	unknown := problem.New(problem.Usage, "%s has no command %q", parent.CommandPath(), typed)
	if typed == "add" && !parent.HasParent() {
		return unknown.Try("files in a workspace's folder need no add; to see the changes, run: stet status")
	}
	for _, cmd := range parent.Commands() {
		if slices.Contains(cmd.SuggestFor, typed) {
			return slip{unknown, typed, []string{cmd.Name()}}
		}
	}
	for _, cmd := range slices.Backward(parent.Commands()) { // workspace before token
		if slices.Contains(commandNames(cmd), typed) {
			return slip{unknown, typed, []string{cmd.Name(), typed}}
		}
	}
	if name, near := problem.Nearest(typed, commandNames(parent)); near {
		return slip{unknown, typed, []string{name}}
	}
	return unknown.Try("for the commands, run: %s --help", parent.CommandPath())
}

func flagError(cmd *cobra.Command, err error) error {
	if args := cmd.Flags().Args(); cmd.HasSubCommands() && len(args) > 0 {
		return unknownCommand(cmd, args[0])
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return misuse(cmd, "%v", err)
	}
	if unknown.GetSpecifiedShortnames() != "" {
		return misuse(cmd, "%s has no flag -%s", cmd.CommandPath(), unknown.GetSpecifiedName())
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	wrong := misuse(cmd, "%s has no flag --%s", cmd.CommandPath(), unknown.GetSpecifiedName())
	if name, near := problem.Nearest(unknown.GetSpecifiedName(), names); near {
		return slip{wrong, "--" + unknown.GetSpecifiedName(), []string{"--" + name}}
	}
	return wrong
}

// optional returns the argument at i, or "" if it was left out.
func optional(args []string, i int) string {
	if i < len(args) {
		return args[i]
	}
	return ""
}

// each gives arguments the type that a request takes them as.
func each[S ~string](args []string) (typed []S) {
	for _, arg := range args {
		typed = append(typed, S(arg))
	}
	return typed
}
