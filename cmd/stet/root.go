package main

import (
	"cmp"
	"os"

	"github.com/spf13/cobra"
)

// A group is a heading in the list of commands.
type group string

const (
	groupSite     group = "Sites and workspaces"
	groupRead     group = "Reading"
	groupEdit     group = "Editing"
	groupWorkflow group = "Review and publishing"
	groupHistory  group = "History"
	groupTools    group = "Tools"
)

var groups = []group{groupSite, groupRead, groupEdit, groupWorkflow, groupHistory, groupTools}

var commands = map[group][]func(*invocation) *cobra.Command{}

// register adds a command. Each command's file calls it from init.
func register(g group, command func(*invocation) *cobra.Command) {
	commands[g] = append(commands[g], command)
}

func rootCommand(in *invocation) *cobra.Command {
	root := parentCommand(&cobra.Command{
		Use:   "stet",
		Short: "Version content kept as files in Git",
		Long: `Stet versions content kept as files in Git. Edit plain files in a workspace,
then publish: they are merged into live field by field, past its permissions
and review stages.`,
		Example: `  stet init site --sample
  stet -C site workspace create spring
  cd site/workspaces/spring
  stet set news/launch.yaml title='Doors open'
  stet publish`,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		PersistentPreRun:  func(*cobra.Command, []string) { in.flagsParsed = true },
	})
	var version bool
	root.Flags().BoolVar(&version, "version", false, "print Stet's version")
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		if version {
			reportVersion(in)
			return nil
		}
		return cmd.Help()
	}
	root.SetFlagErrorFunc(flagError)
	root.SetHelpCommand(helpCommand())
	addGlobalFlags(root, in)
	for _, g := range groups {
		if len(commands[g]) > 0 {
			root.AddGroup(&cobra.Group{ID: string(g), Title: string(g) + ":"})
		}
		for _, command := range commands[g] {
			cmd := command(in)
			cmd.GroupID = string(g)
			root.AddCommand(cmd)
		}
	}
	return root
}

// globals are the options that every command takes.
type globals struct {
	dir       string
	as        string
	json      bool
	workspace string
	lang      string
	server    string
}

func addGlobalFlags(root *cobra.Command, in *invocation) {
	flags := root.PersistentFlags()
	flags.StringVarP(&in.dir, "directory", "C", "", "find the site as if started in `DIR`")
	flags.StringVar(&in.as, "as", "", "act as `USER` (or STET_USER; default: the policy's first admin)")
	flags.BoolVar(&in.json, "json", false, "print one JSON object")
	flags.StringVarP(&in.workspace, "workspace", "w", "", "work in the workspace `NAME` (default: the one you stand in)")
	flags.StringVar(&in.lang, "lang", "", "work in one language, `LANG`")
	flags.StringVar(&in.server, "server", "", "use the daemon at `URL`, with STET_TOKEN (or STET_SERVER)")
	completeFlag(root, "workspace", in.completeWorkspaces)
}

func (g globals) startDir() string  { return cmp.Or(g.dir, ".") }
func (g globals) user() string      { return cmp.Or(g.as, os.Getenv("STET_USER")) }
func (g globals) serverURL() string { return cmp.Or(g.server, os.Getenv("STET_SERVER")) }
