package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, buildCommand) }

const (
	waitUsage      = "wait for the daemon to finish the build, and fail if it does"
	buildPollEvery = 200 * time.Millisecond
)

func buildCommand(in *invocation) *cobra.Command {
	var (
		show workspace.ShowBuild
		wait bool
	)
	cmd := &cobra.Command{
		Use:   "build",
		Short: "Run the build or preview hook, or show its log",
		Long: `Run hooks/build on live or, in a workspace, hooks/preview on live with the
workspace's drafts. The daemon runs it in the background. With no daemon, it runs
at once and the command waits for it.

The daemon builds live by itself whenever live moves, and a workspace on submit.`,
		Example:           "  stet build\n  stet build -w spring --wait\n  stet build --log\n  stet build -w spring --url news/launch.yaml",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			show.Scope = s.scope
			switch {
			case show.Log:
				return send(s, show, terminal.BuildLog)
			case show.Record != "":
				return send(s, show, func(t *terminal.Terminal, r workspace.BuildResult) { t.Line("%s", r.RecordURL) })
			}
			return runBuild(s, wait)
		}),
	}
	cmd.Flags().BoolVar(&wait, "wait", false, waitUsage)
	cmd.Flags().BoolVar(&show.Log, "log", false, "build nothing, and print the latest run's log")
	cmd.Flags().StringVar((*string)(&show.Record), "url", "", "build nothing, and print the address of `RECORD` in the build")
	return cmd
}

// runBuild asks for a build of what the session is in. Waiting is done here, so
// that no request stays open for as long as a build takes.
func runBuild(s *session, wait bool) error {
	result, err := client.Do(s.ctx, s.client, workspace.StartBuild{Workspace: s.scope.Workspace})
	for err == nil && wait && isUnfinished(result.Build) {
		progress.Report(s.ctx, "the build is "+string(result.Build.State), 0, 0)
		if !backoff.Wait(s.ctx, buildPollEvery) {
			return s.ctx.Err()
		}
		var now workspace.BuildResult
		now, err = client.Do(s.ctx, s.client, workspace.ShowBuild{Scope: s.scope})
		result.Build = now.Build
	}
	s.setResult(result, func() { terminal.Built(s.term, result) })
	if err != nil || result.Build.State != build.Failed {
		return err
	}
	s.showIfRefused = true
	failure := problem.New(problem.Hook, "%s", cmp.Or(result.Build.Error, "the build failed"))
	if result.Build.Error == "" {
		return failure.Try("someone who may read the whole site can see why")
	}
	return failure.Try("for the whole log, run: %s", terminal.BuildLogCommand(result.Workspace))
}

func isUnfinished(b workspace.Build) bool { return b.State == build.Queued || b.State == build.Running }
