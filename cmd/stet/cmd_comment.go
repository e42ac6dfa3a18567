package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() {
	register(groupWorkflow, commentCommand)
	register(groupWorkflow, commentsCommand)
	register(groupWorkflow, acceptCommand)
}

func commentCommand(in *invocation) *cobra.Command {
	var request workspace.AddComment
	var suggestion string
	cmd := &cobra.Command{
		Use:   "comment RECORD",
		Short: "Comment on a draft, or suggest a change to it",
		Long: `Comment on a draft, one of its fields or a passage. A comment decides nothing.
--line and --quote look in --field, or else in the page's body.
A suggestion replaces the passage, or else the field's whole value.`,
		Example: `  stet comment news/launch.yaml -m 'Is the date final?'
  stet comment news/launch.yaml --field title --suggest 'Doors open' -m 'Shorter'`,
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
	}
	cmd.RunE = in.connected(func(s *session, args []string) error {
		request.Scope = s.scope
		request.Record = workspace.Selector(args[0])
		if cmd.Flags().Changed("suggest") {
			request.Suggest = &suggestion
		}
		return send(s, request, terminal.Commented)
	})
	flags := cmd.Flags()
	flags.StringVarP(&request.Message, "message", "m", "", "the comment, as `TEXT`")
	flags.StringVar((*string)(&request.Field), "field", "", "comment on `FIELD`")
	flags.IntVar(&request.Line, "line", 0, "comment on the paragraph at line `N` of the field or the body")
	flags.StringVar(&request.Quote, "quote", "", "comment on the passage that reads `TEXT`")
	flags.StringVar(&suggestion, "suggest", "", "suggest `VALUE` in its place, for an editor to accept")
	flags.StringVar((*string)(&request.ReplyTo), "reply", "", "answer the comment `ID`")
	flags.StringVar((*string)(&request.Expect), "expect", "", expectUsage)
	return cmd
}

func commentsCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "comments [RECORD]",
		Short: "Read the comments on drafts",
		Long: `Read the comments on a workspace's drafts or, on live, on those of every workspace.
For a record with no draft here, read those on all its versions, published ones too.`,
		Example:           "  stet comments\n  stet comments news/launch.yaml",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.ListComments{Scope: s.scope}
			if len(args) > 0 {
				request.Record = workspace.Selector(args[0])
			}
			return send(s, request, terminal.Comments)
		}),
	}
}

func acceptCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "accept RECORD ID",
		Short: "Accept a comment's suggestion",
		Long: `Merge the suggestion of the comment ID into its draft, even while a stage locks that.
It is an edit, so the draft goes back to its first stage. stet comments lists the IDs.`,
		Example:           "  stet accept news/launch.yaml 3f9a1c07",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.AcceptSuggestion{Scope: s.scope, Record: workspace.Selector(args[0]), Comment: workspace.CommentID(args[1])}
			return send(s, request, terminal.Edited("saved"))
		}),
	}
}
