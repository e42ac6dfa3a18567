package workspace

import (
	"context"
	"time"

	"github.com/stet-content/stet/repo"
)

// Health reports on the site and its background work. It needs no user.
type Health struct{}

// A HealthResult is the state of the site.
type HealthResult struct {
	Report
	Live           LiveHealth      `json:"live"`
	Records        int             `json:"records"`
	Assets         int             `json:"assets"`
	WorkspaceCount int             `json:"workspace_count"`
	Watcher        WatcherHealth   `json:"watcher"`
	Scheduler      SchedulerHealth `json:"scheduler"`
	Webhooks       []CopyHealth    `json:"webhooks"`
	Mirrors        []CopyHealth    `json:"mirrors"`
	// Workspaces lists those that a signed-in user may see.
	Workspaces []Summary `json:"workspaces,omitempty"`
}

// LiveHealth says what is published.
type LiveHealth struct {
	Commit repo.Hash `json:"commit"`
}

// WatcherHealth says how edits in folders are noticed.
type WatcherHealth struct {
	OK bool `json:"ok"`
	// Mode is "events", "polling", or "off" without a daemon.
	Mode      string `json:"mode"`
	Folders   int    `json:"folders"`
	Watches   int    `json:"watches"`
	Overflows int    `json:"overflows"`
	Error     string `json:"error,omitempty"`
}

// SchedulerHealth says whether scheduled publishes will happen.
type SchedulerHealth struct {
	OK bool `json:"ok"`
	// Pending counts the drafts that wait for their time, and Refused those that were refused then.
	Pending int `json:"pending"`
	Refused int `json:"refused"`
	// Next is told only to signed-in users.
	Next *time.Time `json:"next,omitempty"`
}

// Run reports the site's health.
func (Health) Run(ctx context.Context, s Session) (HealthResult, error) {
	return read(ctx, s, func(op *operation) (HealthResult, error) {
		names, err := s.site.states.Names()
		if err != nil {
			return HealthResult{}, err
		}
		result := HealthResult{
			Live: LiveHealth{op.live.Commit}, Records: op.live.Tally.Records, Assets: op.live.Tally.Assets,
			WorkspaceCount: len(names), Watcher: s.site.folders.health(), Scheduler: s.site.schedule.health(),
		}
		if result.Scheduler.OK = s.site.running.Load(); op.guard.User == "" {
			result.Scheduler.Next, result.Watcher.Error = nil, ""
		}
		result.Webhooks, result.Mirrors = s.site.outbox.Health(op.guard.IsAdmin() && s.preview == "")
		branches, err := op.branches()
		result.Workspaces = summaries(branches)
		return result, err
	})
}
