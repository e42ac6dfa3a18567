package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, workspaceCommand) }

func workspaceCommand(in *invocation) *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:        "workspace",
		Short:      "Create, list, open, close, update and delete workspaces",
		Long:       "A workspace is a branch that holds drafts. Open, it is also a folder of plain files.",
		Example:    "  stet workspace create spring\n  stet workspace list",
		SuggestFor: []string{"branch", "checkout", "switch", "pull"},
	}, workspaceCreate(in), workspaceList(in), workspaceOpen(in), workspaceClose(in), workspaceUpdate(in), workspaceDelete(in))
}

func workspaceCreate(in *invocation) *cobra.Command {
	var request workspace.CreateWorkspace
	cmd := &cobra.Command{
		Use:               "create NAME",
		Short:             "Start a workspace from live, with a folder to edit in",
		Example:           "  stet workspace create spring\n  stet workspace create import --no-folder",
		SuggestFor:        []string{"new", "add"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			request.Name = workspace.Name(args[0])
			return send(s, request, terminal.WorkspaceCreated)
		}),
	}
	cmd.Flags().BoolVar(&request.NoFolder, "no-folder", false, "make only the branch")
	cmd.Flags().StringVar((*string)(&request.From), "from", "", "bring back a deleted workspace, from the `COMMIT` that delete printed")
	return cmd
}

func workspaceList(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "list",
		Short:             "List the workspaces",
		Example:           "  stet workspace list",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			return send(s, workspace.ListWorkspaces{}, terminal.Workspaces)
		}),
	}
}

func workspaceOpen(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "open NAME [PATH...]",
		Short:             "Give a workspace a folder, holding only PATHs if any are given",
		Example:           "  stet workspace open spring\n  stet workspace open spring news press",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeWorkspaces, in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.OpenWorkspace{
				Name:  workspace.Name(args[0]),
				Paths: convertArgs[workspace.Selector](args[1:]),
			}
			return send(s, request, terminal.WorkspaceOpened)
		}),
	}
}

func workspaceClose(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "close [NAME]",
		Short:             "Save a workspace's folder and remove it; the drafts stay",
		Example:           "  stet workspace close spring",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeWorkspaces),
		RunE: in.connected(func(s *session, args []string) error {
			return send(s, workspace.CloseWorkspace{Name: s.workspaceArg(args)}, terminal.WorkspaceClosed)
		}),
	}
}

func workspaceUpdate(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "update [NAME]",
		Short:             "Merge live into a workspace",
		Example:           "  stet workspace update spring",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeWorkspaces),
		RunE: in.connected(func(s *session, args []string) error {
			return send(s, workspace.UpdateWorkspace{Name: s.workspaceArg(args)}, terminal.WorkspaceUpdated)
		}),
	}
}

func workspaceDelete(in *invocation) *cobra.Command {
	var request workspace.DeleteWorkspace
	cmd := &cobra.Command{
		Use:               "delete NAME",
		Short:             "Delete a workspace; it stays recoverable unless it is purged",
		Example:           "  stet workspace delete spring\n  stet workspace delete spring --force\n  stet workspace delete spring --force --purge",
		SuggestFor:        []string{"rm", "remove"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeWorkspaces),
		RunE: in.connected(func(s *session, args []string) error {
			request.Name = workspace.Name(args[0])
			return send(s, request, terminal.WorkspaceDeleted)
		}),
	}
	cmd.Flags().BoolVar(&request.Force, "force", false, "delete it even if it has drafts")
	cmd.Flags().BoolVar(&request.Purge, "purge", false, "erase for good what only this workspace ever held; for admins, with the daemon stopped")
	return cmd
}

// workspaceArg returns the workspace that args name, or else the current one.
func (s *session) workspaceArg(args []string) workspace.Name {
	return cmp.Or(workspace.Name(optionalArg(args, 0)), s.scope.Workspace)
}
