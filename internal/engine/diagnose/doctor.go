package diagnose

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/engine/githook"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/layout"
)

// DoctorResult has the fields of workspace.DoctorResult, which documents them.
type DoctorResult struct {
	txn.Report
	Checks []DoctorCheck
}

// A DoctorCheck is the verdict on one part of a site.
type DoctorCheck struct {
	Name     string `json:"name"`
	Examined string `json:"examined"`
	Problems int    `json:"problems"`
	Warnings int    `json:"warnings"`
}

// Doctor examines the site.
func Doctor(ctx context.Context, s txn.Session) (DoctorResult, error) {
	_, err := txn.Read(ctx, s, func(tx *txn.Tx) (DoctorResult, error) {
		if !tx.Guard.IsAdmin() || s.Preview != "" {
			return DoctorResult{}, problem.New(problem.Denied, "only an admin can examine the site").Try("ask an admin to run: stet doctor")
		}
		return DoctorResult{}, nil
	})
	if err != nil {
		return DoctorResult{}, err
	}
	site := s.Site
	repository := examineRepository(ctx, site)
	caches, folders, needed := examineCopies(ctx, site)
	watches := doctor.ExamineWatches(needed, doctor.WatchLimit(), site.Folders.ProbeWatcher())
	return diagnosis(ctx, repository, caches, folders, doctor.ExamineTokens(site.Layout), examineHooks(site), watches, examineDeliveries(site))
}

// DoctorUnopened examines what it can of the site in dir, which Open or a request refused with cause.
func DoctorUnopened(ctx context.Context, dir string, cause error) (DoctorResult, error) {
	repository := doctor.ExamineRepository(ctx, layout.Site(dir))
	for _, p := range problem.From(cause) {
		p.Message, p.Hint = "the site cannot be used: "+p.Message, cmp.Or(p.Hint, "mend that, then run stet doctor again")
		repository.Faults.Add(p)
	}
	return diagnosis(ctx, repository, doctor.ExamineHooks(layout.Site(dir)))
}

func diagnosis(ctx context.Context, parts ...doctor.Findings) (result DoctorResult, err error) {
	if ctx.Err() != nil {
		return result, problem.From(ctx.Err())
	}
	var faults problem.List
	for _, f := range parts {
		result.Checks = append(result.Checks, DoctorCheck{string(f.Part), f.Examined, len(f.Faults), len(f.Warnings)})
		result.Warnings.Add(f.Warnings...)
		faults.Add(f.Faults...)
	}
	return result, faults.Err()
}

func examineRepository(ctx context.Context, s *site.Site) doctor.Findings {
	f := doctor.ExamineRepository(ctx, s.Layout)
	if len(f.Faults) > 0 && s.Running.Load() && s.Acquire(ctx) == nil {
		f = doctor.ExamineRepository(ctx, s.Layout) // git fsck can take a write beside it for damage
		s.Release()
	}
	names, err := s.States.Names()
	if err != nil {
		f.Fault(doctor.RestoreHint, "cannot list the workspaces: %v", err)
	}
	for _, name := range names {
		if _, err := s.States.Load(name); err != nil {
			f.Fault("find its last good state with git log, and point the ref at that with git update-ref",
				"refs/stet/workspaces/%s cannot be read: %v", name, err)
		}
	}
	f.Examined += "; " + doctor.Count(len(names), "workspace")
	return f
}

func examineHooks(s *site.Site) doctor.Findings {
	f := doctor.ExamineHooks(s.Layout)
	for _, file := range githook.Outdated(s.Layout, s.Settings.Limits.Push) {
		f.Fault("restart the daemon, which writes it again", "%s was changed or removed, and pushes depend on it", file)
	}
	return f
}

func examineDeliveries(s *site.Site) doctor.Findings {
	webhooks, mirrors := s.Outbox.Health(true)
	f := doctor.Findings{Part: doctor.Deliveries, Examined: doctor.Count(len(webhooks), "webhook") + ", " + doctor.Count(len(mirrors), "mirror")}
	examine := func(kind string, all []backoff.Health) {
		for _, h := range all {
			if h.Error != "" {
				f.Warn("check the receiver, and its url in server.yaml; the daemon keeps trying", "the %s %s is failing: %s", kind, h.URL, h.Error)
			}
		}
	}
	examine("webhook", webhooks)
	examine("mirror", mirrors)
	return f
}
