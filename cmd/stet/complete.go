package main

import (
	"context"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/workspace"
)

// completionTimeout is how long the tab key waits for a busy site.
const completionTimeout = 2 * time.Second

// completeFlag sets how a flag's value is completed. It panics if cmd has no such flag.
func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err)
	}
}

func oneOf[S ~string](words ...S) cobra.CompletionFunc {
	choices := make([]string, len(words))
	for i, word := range words {
		choices[i] = string(word)
	}
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// byPosition completes each argument in its own way, and none after the last.
func byPosition(completers ...cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) >= len(completers) {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return completers[len(args)](cmd, args, typed)
	}
}

func (in *invocation) completeWorkspaces(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return in.candidates(typed, func(s *session) (names []string) {
		result, _ := client.Do(s.ctx, s.client, workspace.ListWorkspaces{})
		for _, w := range result.Workspaces {
			names = append(names, string(w.Name))
		}
		return names
	})
}

// completeRecords completes a path, one folder at a time.
func (in *invocation) completeRecords(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	folder := typed[:strings.LastIndexByte(typed, '/')+1]
	return in.candidates(typed, func(s *session) (names []string) {
		result, _ := listAll(s, workspace.List{Scope: s.scope, Folder: workspace.Selector(folder)})
		for _, entry := range result.Entries {
			name := folder + entry.Path.Name()
			if entry.Kind == "page" {
				name += "/"
			}
			names = append(names, name)
		}
		return names
	})
}

// candidates returns the names from list that start with typed. It ignores
// failures, as a shell has nowhere to show them.
func (in *invocation) candidates(typed string, list func(*session) []string) ([]string, cobra.ShellCompDirective) {
	directive := cobra.ShellCompDirectiveNoFileComp
	ctx, cancel := context.WithTimeout(context.Background(), completionTimeout)
	defer cancel()
	s, err := in.connect(ctx)
	if err != nil {
		return nil, directive
	}
	defer s.close()
	var matches []string
	for _, name := range list(s) {
		if strings.HasPrefix(name, typed) && !strings.ContainsFunc(name, unicode.IsControl) {
			matches = append(matches, name)
		}
	}
	if len(matches) == 1 && strings.HasSuffix(matches[0], "/") {
		directive |= cobra.ShellCompDirectiveNoSpace
	}
	return matches, directive
}
