package inspect

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// HealthResult has the fields of workspace.HealthResult, which documents them.
type HealthResult struct {
	txn.Report
	Live           LiveHealth
	Records        int
	Assets         int
	WorkspaceCount int
	Watcher        site.WatcherHealth
	Scheduler      SchedulerHealth
	Webhooks       []backoff.Health
	Mirrors        []backoff.Health
	Mail           *backoff.Health
	Build          *report.Build
	Upstream       *track.UpstreamHealth
	Workspaces     []report.Summary
}

// LiveHealth says what is published.
type LiveHealth struct {
	Commit repo.Hash `json:"commit"`
}

// SchedulerHealth says whether scheduled publishes will happen.
type SchedulerHealth struct {
	OK bool `json:"ok"`
	// Pending counts the drafts that wait for their time, and Refused those and the expiries that were refused then.
	Pending int `json:"pending"`
	Refused int `json:"refused"`
	// Next is told only to signed-in users.
	Next *time.Time `json:"next,omitempty"`
}

// Health reports on the site and its background work. It needs no user.
func Health(ctx context.Context, s txn.Session) (HealthResult, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (HealthResult, error) {
		names, err := s.Site.States.Names()
		if err != nil {
			return HealthResult{}, err
		}
		result := HealthResult{
			Live: LiveHealth{tx.Live.Commit}, Records: tx.Live.Tally.Records, Assets: tx.Live.Tally.Assets,
			WorkspaceCount: len(names), Watcher: s.Site.Folders.Health(), Scheduler: schedulerHealth(s.Site),
		}
		expiries, err := txn.Expiries(tx)
		if err != nil {
			return HealthResult{}, err
		}
		result.Scheduler.Refused += expiries.CountRefused()
		if tx.Guard.User == "" { // these two are for signed-in users
			result.Scheduler.Next = nil
			result.Watcher.Error = ""
		}
		isAdmin := tx.Guard.IsAdmin() && s.Preview == ""
		result.Webhooks, result.Mirrors = s.Site.Outbox.Health(isAdmin)
		result.Mail = s.Site.Outbox.MailHealth(isAdmin)
		result.Build = report.BuildOf(tx.LiveWorkspace())
		result.Upstream = track.Health(tx)
		workspaces, err := tx.Workspaces()
		result.Workspaces = report.Summaries(workspaces)
		return result, err
	})
}

func schedulerHealth(s *site.Site) SchedulerHealth {
	health := SchedulerHealth{OK: s.Running.Load()}
	health.Pending, health.Refused, health.Next = s.Schedule.Count()
	return health
}
