package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, tokenCommand) }

func tokenCommand(in *invocation) *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:     "token",
		Short:   "Create, list and revoke tokens",
		Long:    "A token lets one user in over HTTP: as STET_TOKEN, a bearer token, or Git's password.",
		Example: "  stet token create editor\n  stet token list",
	}, tokenCreate(in), tokenList(in), tokenRevoke(in))
}

func tokenCreate(in *invocation) *cobra.Command {
	var request api.CreateToken
	cmd := &cobra.Command{
		Use:               "create USER",
		Short:             "Print a new token for a user; it is never shown again",
		Example:           "  stet token create editor\n  stet token create editor --ttl 30d",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			request.User = workspace.User(args[0])
			return send(s, request, func(t *terminal.Terminal, r api.TokenResult) { t.Line("%s", r.Token) })
		}),
	}
	cmd.Flags().Var((*lifetime)(&request.TTL), "ttl", "expire after this long, such as 12h or 30d (default: never)")
	return cmd
}

func tokenList(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "list",
		Short:             "List tokens, preview links, sign-ins and invitations",
		Example:           "  stet token list",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			return send(s, api.ListTokens{}, terminal.Tokens)
		}),
	}
}

func tokenRevoke(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "revoke ID",
		Short:             "End a token, a preview link, a sign-in or an invitation",
		Long:              "End a token, a preview link, a sign-in or an invitation, named by its ID or by the token itself.\nThe tokens, links and sign-ins that were made with it end too.",
		Example:           "  stet token revoke 9c1f04ab",
		SuggestFor:        []string{"rm", "delete"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			return send(s, api.RevokeToken{ID: args[0]}, terminal.Revoked)
		}),
	}
}
