package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/stet-content/stet/internal/base/problem"
)

// usageError reports a wrong call, with the command's first example as its hint.
func usageError(cmd *cobra.Command, format string, args ...any) problem.Problem {
	example := cmd.CommandPath()
	for line := range strings.Lines(cmd.Example) {
		if strings.Contains(line, "stet ") && strings.Contains(line, " "+cmd.Name()) {
			example = strings.TrimSpace(line)
			break
		}
	}
	return problem.New(problem.Usage, format, args...).Try("for example: %s\nfor more, run: %s", example, helpFor(cmd))
}

// helpFor returns the command that prints cmd's help.
func helpFor(cmd *cobra.Command) problem.Command {
	return problem.Command{Args: strings.Fields(cmd.CommandPath())[1:]}.With("--help")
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
		return usageError(cmd, "%s needs one of: %s", cmd.CommandPath(), strings.Join(commandNames(cmd), ", "))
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

// unknownCommand reports a command that parent lacks, and guesses which was meant.
func unknownCommand(parent *cobra.Command, typed string) error {
	unknown := problem.New(problem.Usage, "%s has no command %q", parent.CommandPath(), typed)
	if typed == "add" && !parent.HasParent() {
		return unknown.Try("files in a workspace's folder need no add; to see the changes, run: %s", problem.Stet("status"))
	}
	for _, cmd := range parent.Commands() {
		if slices.Contains(cmd.SuggestFor, typed) {
			return typoError{unknown, typed, []string{cmd.Name()}}
		}
	}
	// It may be a subcommand without its parent. Going backward prefers workspace to token.
	for _, cmd := range slices.Backward(parent.Commands()) {
		if slices.Contains(commandNames(cmd), typed) {
			return typoError{unknown, typed, []string{cmd.Name(), typed}}
		}
	}
	if name, near := problem.Nearest(typed, commandNames(parent)); near {
		return typoError{unknown, typed, []string{name}}
	}
	return unknown.Try("for the commands, run: %s", helpFor(parent))
}

// flagError words an error from parsing flags.
func flagError(cmd *cobra.Command, err error) error {
	// After an unknown command, its flags are unknown too.
	if args := cmd.Flags().Args(); cmd.HasSubCommands() && len(args) > 0 {
		return unknownCommand(cmd, args[0])
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError(cmd, "%v", err)
	}
	if unknown.GetSpecifiedShortnames() != "" {
		return usageError(cmd, "%s has no flag -%s", cmd.CommandPath(), unknown.GetSpecifiedName())
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	wrong := usageError(cmd, "%s has no flag --%s", cmd.CommandPath(), unknown.GetSpecifiedName())
	if name, near := problem.Nearest(unknown.GetSpecifiedName(), names); near {
		return typoError{wrong, "--" + unknown.GetSpecifiedName(), []string{"--" + name}}
	}
	return wrong
}
