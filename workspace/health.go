package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/site"
)

// CopyHealth says how far behind the site a webhook, a mirror or a replica is.
// [backoff.Health] declares its fields.
type CopyHealth = backoff.Health

// Doctor examines the repository, caches, folders, tokens, hooks, watch limits
// and deliveries. It is for admins, and reads the whole site.
type Doctor struct{}

// A DoctorResult says what was examined. The faults are the request's error.
type DoctorResult struct {
	Report
	Checks []DoctorCheck `json:"checks"`
}

// A DoctorCheck is the verdict on one part of a site.
// [doctor.DoctorCheck] declares its fields.
type DoctorCheck = doctor.DoctorCheck

// Run examines the site.
func (Doctor) Run(ctx context.Context, s Session) (DoctorResult, error) {
	result, err := doctor.Run(ctx, s.engine)
	return DoctorResult(result), err
}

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
	// Mail is nil unless server.yaml names a mail server.
	Mail *CopyHealth `json:"mail,omitempty"`
	// Build is live's, if the site has the hook.
	Build *Build `json:"build,omitempty"`
	// Upstream is set if the site tracks one.
	Upstream *UpstreamHealth `json:"upstream,omitempty"`
	// Workspaces lists those that a signed-in user may see.
	Workspaces []Summary `json:"workspaces,omitempty"`
}

// LiveHealth says what is published.
// [inspect.LiveHealth] declares its fields.
type LiveHealth = inspect.LiveHealth

// WatcherHealth says how edits in folders are noticed.
// [site.WatcherHealth] declares its fields.
type WatcherHealth = site.WatcherHealth

// SchedulerHealth says whether scheduled publishes will happen.
// [inspect.SchedulerHealth] declares its fields.
type SchedulerHealth = inspect.SchedulerHealth

// Run reports the site's health.
func (Health) Run(ctx context.Context, s Session) (HealthResult, error) {
	result, err := inspect.Health(ctx, s.engine)
	return HealthResult(result), err
}

// DoctorUnopened examines what it can of the site in dir, which Open or a request refused with cause.
func DoctorUnopened(ctx context.Context, dir string, cause error) (DoctorResult, error) {
	result, err := doctor.RunUnopened(ctx, dir, cause)
	return DoctorResult(result), err
}
