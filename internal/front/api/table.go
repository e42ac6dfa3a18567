package api

import (
	"slices"

	"github.com/stet-content/stet/workspace"
)

// operations is the table of commands. One line here gives a request its
// route, its place in the client and its entry in the OpenAPI description.
var operations = []*Operation{
	reads[workspace.Show]("show", Published, "Read a record or an asset"),
	reads[workspace.List]("ls", Published, "List a folder"),
	reads[workspace.Lookup]("lookup", Published, "Find records by a unique field"),
	reads[workspace.GetStatus]("status", Readers, "List a workspace's changes, or the workspaces"),
	reads[workspace.Diff]("diff", Readers, "Compare drafts or versions, field by field"),
	reads[workspace.ListTranslations]("translations", Users, "List the translations that are missing or out of date"),
	reads[workspace.WhoAmI]("whoami", Readers, "Say whom the token stands for"),
	reads[GetLimits]("limits", Users, "Give the limits on records, assets and pushes"),
	reads[workspace.Can]("can", Users, "Say whether a user has a right, and why"),
	reads[workspace.Check]("check", Users, "Check all content"),
	reads[workspace.Health]("health", Users, "Count content and report on background work"),
	reads[workspace.Doctor]("doctor", Users, "Check the repository, caches, hooks and watch limits; for admins"),

	reads[workspace.ListWorkspaces]("workspace-list", Users, "List the workspaces"),
	writes[workspace.CreateWorkspace]("workspace-create", "Make a workspace"),
	writes[workspace.OpenWorkspace]("workspace-open", "Give a workspace a folder; for the operator only"),
	writes[workspace.CloseWorkspace]("workspace-close", "Save and remove a workspace's folder"),
	writes[workspace.UpdateWorkspace]("workspace-update", "Merge live into a workspace"),
	writes[workspace.DeleteWorkspace]("workspace-delete", "Delete a workspace"),

	writes[workspace.New]("new", "Make a record"),
	writes[workspace.Set]("set", "Set or remove fields"),
	writes[workspace.Move]("mv", "Move a record or a page"),
	writes[workspace.Copy]("cp", "Copy a record or a page"),
	writes[workspace.Remove]("rm", "Mark a record for deletion"),
	writes[workspace.Translate]("translate", "Start a translation"),
	writes[workspace.Discard]("discard", "Drop drafts"),
	reads[workspace.ShowMerge]("show-merge", Users, "Read a record in conflict, merged and with markers"),
	writes[workspace.Resolve]("resolve", "Settle a conflict"),
	writes[workspace.Save]("save", "Save a version, with any action"),
	writes[workspace.Review]("review", "Submit, approve, reject, withdraw, make ready or schedule"),
	writes[workspace.AddComment]("comment", "Comment on a draft, reply, or suggest a change"),
	reads[workspace.ListComments]("comments", Users, "List the comments on drafts, or on a record's versions"),
	writes[workspace.AcceptSuggestion]("accept", "Merge a comment's suggestion into its draft"),
	writes[workspace.Publish]("publish", "Merge drafts into live"),
	writes[workspace.Unpublish]("unpublish", "Take a record off live, and keep it as a draft"),
	writes[workspace.StartBuild]("build", "Queue a workspace's preview, or another build of live"),
	reads[workspace.ShowBuild]("show-build", Users, "Give a build's state, its log, or a record's address in it"),
	writes[workspace.Sync]("sync", "Take in new commits from the upstream"),
	// This is for the hook of a push over a file path. Others push to /repo.git,
	// where git first checks that the commit is whole and well formed.
	operatorOnly(writes[workspace.Push]("push", "Save a commit that Git has received; for the operator only")),

	reads[workspace.Log]("log", Users, "List the site's publishes, or a record's versions"),
	writes[workspace.Rollback]("rollback", "Bring back an old version of a record"),
	writes[workspace.Revert]("revert", "Undo a whole publish"),
	writes[workspace.Snapshot]("snapshot", "Name the current state of a record, or of all"),
	writes[workspace.Forget]("forget", "Take an old version out of a record's log; for admins"),
	reads[workspace.Trash]("trash", Users, "List deleted records"),
	writes[workspace.Restore]("restore", "Bring back a deleted record, or discarded drafts"),

	reads[ListTokens]("token-list", Users, "List tokens, previews, sign-ins and invitations"),
	reads[Replicate]("replicate", Users, "Give a replica the refs and the tokens' hashes; for admins"),
	writes[CreateToken]("token-create", "Make a token"),
	writes[RevokeToken]("token-revoke", "End a token, a preview, a sign-in or an invitation"),
	writes[Invite]("invite", "Make a link that signs a user in to the review page; for admins"),
	writes[CreatePreview]("preview", "Make a link that reads one workspace"),
}

// serverStatus is GET /status. It is not a command.
var serverStatus = reads[ServerStatus]("server-status", Open, "Report on the server; with a token, on its workspaces too")

// Operations returns every command.
func Operations() []*Operation { return slices.Clone(operations) }
