package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/builds"
	"github.com/stet-content/stet/internal/engine/report"
)

// A Build is the latest run of the hook build on live, or of preview on a workspace.
// [report.Build] declares its fields.
type Build = report.Build

// A BuildState is "queued", "running", "succeeded" or "failed".
type BuildState = report.BuildState

// StartBuild queues a workspace's preview or, for an admin, another build of live.
// Unless [Site.Run] is there to run it, the request does, and returns when it has ended.
// A hook that fails is no error: the result says so.
type StartBuild struct {
	Workspace Name `json:"workspace,omitempty"`
}

// ShowBuild describes the latest build of live or of a workspace.
type ShowBuild struct {
	Scope
	// Record asks for that record's address in the build, and Log for the whole
	// log instead of its last lines. Both are for users who may read everything.
	Record Selector `json:"record,omitempty"`
	Log    bool     `json:"log,omitempty"`
}

// A BuildResult says how far a build has come.
type BuildResult struct {
	Report
	Workspace Name   `json:"workspace"`
	Build     Build  `json:"build"`
	RecordURL string `json:"record_url,omitempty"`
}

// Run queues the build.
func (r StartBuild) Run(ctx context.Context, s Session) (BuildResult, error) {
	result, err := builds.Start(ctx, s.engine, builds.StartRequest(r))
	return BuildResult(result), err
}

// Run describes the build.
func (r ShowBuild) Run(ctx context.Context, s Session) (BuildResult, error) {
	result, err := builds.Show(ctx, s.engine, builds.ShowRequest(r))
	return BuildResult(result), err
}
