package report

import (
	"time"

	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Build is the latest run of the hook build on live, or of preview on a workspace.
type Build struct {
	// State is "queued", "running", "succeeded" or "failed".
	State BuildState `json:"state"`
	// A queued build has none of these three. One that runs has its duration so far.
	Commit   repo.Hash  `json:"commit,omitzero"`
	Started  *time.Time `json:"started,omitempty"`
	Duration float64    `json:"duration_seconds,omitempty"`
	// Outdated says that the drafts have changed since the preview was made.
	Outdated bool `json:"outdated,omitempty"`

	// The rest is only for users who may read everything. Log has the last lines.
	URL   string `json:"url,omitempty"`
	Error string `json:"error,omitempty"`
	Log   string `json:"log,omitempty"`
}

// A BuildState says how far a build has come.
type BuildState = build.State

// Took returns the duration, rounded for people to read.
func (b Build) Took() time.Duration {
	took := time.Duration(b.Duration * float64(time.Second))
	if took < time.Second {
		return took.Round(time.Millisecond)
	}
	return took.Round(100 * time.Millisecond)
}

func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }

// SeesBuilds reports whether the user may be told a build's address. A build is of the whole site.
func SeesBuilds(tx *txn.Tx) bool { return tx.ReadsAll && tx.Guard.User != "" }

// SeesBuildLogs is SeesBuilds for the log, which is not for the outsiders whom preview links are sent to.
func SeesBuildLogs(tx *txn.Tx) bool { return SeesBuilds(tx) && tx.Session.Preview == "" }

// BuildOf describes the build of live or of a workspace. It returns nil if
// there is no hook for it, or the workspace has had no preview.
func BuildOf(w *txn.Workspace) *Build {
	tx := w.Tx
	if !tx.Site.Builds.HasHook(w.Name()) {
		return nil
	}
	record := tx.Site.Builds.Record(w.Name())
	// Nothing is written when live moves: it is enough that its build is of another commit.
	liveHasMoved := w.IsLive() && record.Source.Live != tx.Live.Commit
	waits := record.Pending || liveHasMoved
	b := &Build{State: record.State, Commit: record.Commit, Started: &record.Started, Duration: seconds(record.Duration)}
	switch {
	case record.State == build.Running:
		b.Duration = seconds(time.Since(record.Started))
	case waits:
		b = &Build{State: build.Queued}
		record.Error, record.Tail = "", ""
	case record.State == "":
		return nil
	case !w.IsLive():
		b.Outdated = record.Source.Drafts != draft.DigestOf(w.State.Drafts)
	}
	isLinksOwn := tx.Session.Preview == "" || tx.Session.Preview == w.Name()
	if SeesBuilds(tx) && isLinksOwn {
		b.URL = record.URL
	}
	if SeesBuildLogs(tx) {
		b.Error, b.Log = record.Error, record.Tail
	}
	return b
}

// PreviewURL returns the address of a draft's record in its workspace's preview.
// It is "" for a delete, if the preview has no address or lacks the draft, if the
// record's type has no url, or if the user may not read everything.
func PreviewURL(w *txn.Workspace, d *draft.Draft) string {
	if d.Work.IsZero() || !SeesBuilds(w.Tx) {
		return ""
	}
	record := w.Tx.Site.Builds.Record(w.Name())
	return policy.JoinRoute(record.URL, record.Routes[d.Path()])
}
