package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/engine/mergefile"
)

func init() { register(groupTools, mergeFileCommand) }

func mergeFileCommand(in *invocation) *cobra.Command {
	var name string
	var toStdout bool
	cmd := &cobra.Command{
		Use:   "merge-file OURS BASE THEIRS",
		Short: "Merge two versions of one file by field",
		Long: `Merge into OURS what changed from BASE to THEIRS: YAML, JSON, TOML and front matter
by field, prose by word, and other text by line. It needs no site. A conflict
leaves markers and exits 4.

To have Git merge with it, put "*.yaml merge=stet" in .gitattributes and run:

  git config merge.stet.driver 'stet merge-file --name %P %A %O %B'`,
		Example: `  stet merge-file mine.yaml base.yaml theirs.yaml
  stet merge-file -p mine.yaml base.yaml theirs.yaml > merged.yaml`,
		Args: checkArgs,
		RunE: func(_ *cobra.Command, args []string) error {
			limits, err := in.siteLimits()
			if err != nil {
				return err
			}
			files := mergefile.Files{Name: name, Ours: args[0], Base: args[1], Theirs: args[2], Limits: limits}
			result, err := files.Merge(readFile)
			if err != nil {
				return err
			}
			if toStdout {
				in.showIfRefused = true
				in.setResult(result, func() { in.term.Bytes(result.Content) })
			} else if err := files.Save(result); err != nil {
				return err
			}
			return result.Err()
		},
	}
	cmd.Flags().BoolVarP(&toStdout, "stdout", "p", false, "print the result, and leave OURS as it is")
	cmd.Flags().StringVar(&name, "name", "", "the file's real `PATH`, whose extension says how to merge it")
	return cmd
}
