package main

import (
	"github.com/spf13/cobra"
)

func init() { register(groupTools, completionCommand) }

func completionCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Long:  "Print a script that completes commands, flags, workspaces and records in bash, zsh, fish or powershell.",
		Example: `  source <(stet completion bash)
  stet completion zsh > "${fpath[1]}/_stet"
  stet completion fish > ~/.config/fish/completions/stet.fish`,
		Args:              arguments,
		ValidArgsFunction: positions(oneOf("bash", "zsh", "fish", "powershell")),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(&in.text, true)
			case "zsh":
				return root.GenZshCompletion(&in.text)
			case "fish":
				return root.GenFishCompletion(&in.text, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(&in.text)
			}
			return misuse(cmd, "there are completions for bash, zsh, fish and powershell, but not for %q", args[0])
		},
	}
}
