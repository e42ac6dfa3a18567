package client

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// A cloneTransport reaches a clone's origin. Commands act on the workspace as
// origin has it, so this warns when the clone holds work that origin lacks.
type cloneTransport struct {
	transport
	clone clone
}

func (t cloneTransport) do(ctx context.Context, c call) error {
	err := t.transport.do(ctx, c)
	branch := t.clone.scope.Workspace
	name, report := coversAllEdits(c)
	if branch == "" || name != branch {
		return err
	}
	push := "git push -u origin " + problem.Shell(branch)
	if err != nil {
		refusals := problem.From(err)
		if len(refusals) == 1 && refusals[0].Kind == problem.NotFound && t.originLacks(ctx, branch) {
			return refusals[0].Try("this branch becomes one when it is pushed: %s", push)
		}
		return err
	}
	switch {
	case git(ctx, t.clone.top, "--no-optional-locks", "status", "--porcelain") != "":
		report.Warnings.Add(problem.New(problem.Usage, "this leaves out the edits in your clone that are not committed").
			Try("commit them, and run: %s", push))
	case git(ctx, t.clone.top, "rev-list", "-1", "HEAD", "--not", "--remotes=origin") != "":
		// Git does not note a push that was saved and then refused, until the next fetch.
		report.Warnings.Add(problem.New(problem.Usage, "this leaves out any commits in your clone that are not pushed").
			Try("if your last push said that it was saved, git fetch ends this warning; otherwise run: %s", push))
	}
	return nil
}

// coversAllEdits returns the workspace and the report of a call whose user
// would assume that it includes every edit. For other calls the name is "".
func coversAllEdits(c call) (workspace.Name, *workspace.Report) {
	switch q := c.request.(type) {
	case *workspace.GetStatus:
		return q.Workspace, &c.result.(*workspace.StatusResult).Report
	case *workspace.Diff:
		return q.Workspace, &c.result.(*workspace.DiffResult).Report
	case *workspace.Review:
		return q.Workspace, &c.result.(*workspace.EditResult).Report
	case *workspace.Publish:
		return q.Workspace, &c.result.(*workspace.PublishResult).Report
	}
	return "", nil
}

// originLacks tells a missing workspace from a missing record, which is refused
// with the same kind of problem. It asks about the workspace alone.
func (t cloneTransport) originLacks(ctx context.Context, name workspace.Name) bool {
	_, err := send(ctx, t.transport, workspace.GetStatus{Scope: workspace.Scope{Workspace: name}})
	return problem.From(err).Kind() == problem.NotFound
}
