package main

import "github.com/spf13/cobra"

func init() { register(groupTools, completionCommand) }

// bareBash replaces the function that cobra's script calls where the
// bash-completion package is missing, as cobra's own still needs that package.
const bareBash = `
__stet_init_completion() {
    local line=${COMP_LINE:0:COMP_POINT}
    COMPREPLY=()
    read -ra words <<<"$line"
    [[ $line == *[[:space:]] ]] && words+=("")
    cword=$((${#words[@]} - 1))
    cur=${words[cword]} prev=${words[cword - 1]}
}
`

func completionCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Long:  "Print a script that completes commands, flags, workspaces and records in bash, zsh, fish or powershell.",
		Example: `  source <(stet completion bash)
  stet completion zsh > "${fpath[1]}/_stet"
  stet completion fish > ~/.config/fish/completions/stet.fish`,
		Args:              checkArgs,
		ValidArgsFunction: byPosition(oneOf("bash", "zsh", "fish", "powershell")),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				err := root.GenBashCompletionV2(&in.text, true)
				in.text.WriteString(bareBash)
				return err
			case "zsh":
				return root.GenZshCompletion(&in.text)
			case "fish":
				return root.GenFishCompletion(&in.text, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(&in.text)
			}
			return usageError(cmd, "there are completions for bash, zsh, fish and powershell, but not for %q", args[0])
		},
	}
}
