package track

import (
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/tracking"
)

// UpstreamHealth says whether live is following the hosted branch.
type UpstreamHealth struct {
	// URL has no credentials. It, Branch and Error are told only to admins.
	URL    string `json:"url,omitempty"`
	Branch string `json:"branch,omitempty"`
	// OK is false if the last sync failed, or no daemon is running to make one.
	OK bool `json:"ok"`
	// Lag is how long syncs have been failing.
	Lag      float64    `json:"lag_seconds"`
	Failures int        `json:"failures"`
	Error    string     `json:"error,omitempty"`
	Synced   *time.Time `json:"synced,omitempty"`
	// Rewritten says that syncing and publishing wait for a reset.
	Rewritten bool `json:"rewritten"`
	// PolicyPinned says that the branch has no valid policy, so the last valid one is in force.
	PolicyPinned bool `json:"policy_pinned"`
	// InFlight says that a publish waits for the host's answer.
	InFlight bool `json:"in_flight"`
}

// Health reports on the upstream without asking it. It returns nil if the site tracks none.
func Health(tx *txn.Tx) *UpstreamHealth {
	if !tx.Site.Tracks() {
		return nil
	}
	link := tx.Site.Upstream
	isAdmin := tx.Guard.IsAdmin() && tx.Session.Preview == ""
	syncs := link.Tracker.Health(link.String()).For(isAdmin)
	health := &UpstreamHealth{
		URL:          syncs.URL,
		OK:           syncs.OK,
		Lag:          syncs.Lag,
		Failures:     syncs.Failures,
		Error:        syncs.Error,
		Rewritten:    link.IsRewritten(),
		PolicyPinned: !tx.Live.Pinned.IsZero(),
		InFlight:     inFlight(tx) != nil,
	}
	if isAdmin {
		health.Branch = tx.Site.Settings.Upstream.Branch
	}
	if at := link.SyncedAt().UTC(); !at.IsZero() {
		health.Synced = &at
	}
	return health
}

func inFlight(tx *txn.Tx) *tracking.Push {
	push, _ := tracking.InFlight(tx.Site.Repo) // the next save or sync reports a fault
	return push
}

// Warnings lists what a signed-in user should know about the upstream, without asking it.
func Warnings(tx *txn.Tx) problem.List {
	if tx.Guard.User == "" || tx.Session.Preview != "" {
		return nil
	}
	warnings := pinnedPolicy(tx)
	if !tx.Site.Tracks() {
		return warnings
	}
	link := tx.Site.Upstream
	if link.IsRewritten() {
		warnings.Add(txn.Rewritten())
	} else if syncs := link.Tracker.Health(""); syncs.Failures > 0 {
		warnings.Add(problem.New(problem.Failed, "the last sync with the upstream failed, so live may be behind it").
			Try("for the reason, run: %s", problem.Stet("sync")))
	}
	if push := inFlight(tx); push != nil {
		warnings.Add(problem.New(problem.Failed, "it is not known yet whether the upstream took the publish %s", push.Commit.Short()).
			Try("to find out, run: %s", problem.Stet("sync")))
	}
	return warnings
}

// pinnedPolicy warns if the policy in force is not live's own.
func pinnedPolicy(tx *txn.Tx) problem.List {
	switch {
	case tx.Live.Pinned.IsZero():
		return nil
	case tx.Live.Has(content.PolicyPath):
		return problem.List{problem.New(problem.Invalid, "the upstream's %s is not valid, so the last valid policy stays in force", content.PolicyPath).
			Try("mend it on the host, or publish a valid one; for its faults, run: %s", problem.Stet("check"))}
	}
	warning := problem.New(problem.Invalid, "the upstream has no %s, so the last valid policy stays in force", content.PolicyPath)
	if waiting, _ := tx.Site.States.Load(Setup); waiting != nil && waiting.At(content.PolicyPath) != nil {
		return problem.List{warning.Try("it waits as a draft in workspace %s; an admin can run: %s", Setup, problem.Stet("publish", "-w", Setup).ByOthers())}
	}
	return problem.List{warning.Try("put it back on the host, or publish one; to read the one in force, run: git -C repo.git show %s", tx.Live.Pinned.Hash.Short())}
}
