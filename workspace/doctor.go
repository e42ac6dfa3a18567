package workspace

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/engine/githook"
	"github.com/stet-content/stet/internal/store/layout"
)

// Doctor examines the repository, caches, folders, tokens, hooks, watch limits
// and deliveries. It is for admins, and reads the whole site.
type Doctor struct{}

// A DoctorResult says what was examined. The faults are the request's error.
type DoctorResult struct {
	Report
	Checks []DoctorCheck `json:"checks"`
}

// A DoctorCheck is the verdict on one part of a site.
type DoctorCheck struct {
	Name     string `json:"name"`
	Examined string `json:"examined"`
	Problems int    `json:"problems"`
	Warnings int    `json:"warnings"`
}

// Run examines the site.
func (Doctor) Run(ctx context.Context, s Session) (DoctorResult, error) {
	_, err := read(ctx, s, func(op *operation) (DoctorResult, error) {
		if !op.guard.IsAdmin() || s.preview != "" {
			return DoctorResult{}, problem.New(problem.Denied, "only an admin can examine the site").Try("ask an admin to run: stet doctor")
		}
		return DoctorResult{}, nil
	})
	if err != nil {
		return DoctorResult{}, err
	}
	site := s.site
	repository := site.examineRepository(ctx)
	caches, folders, needed := site.examineCopies(ctx)
	watches := doctor.ExamineWatches(needed, doctor.WatchLimit(), site.folders.probeWatcher())
	return diagnosis(ctx, repository, caches, folders, doctor.ExamineTokens(site.layout), site.examineHooks(), watches, site.examineDeliveries())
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
	var faults Problems
	for _, f := range parts {
		result.Checks = append(result.Checks, DoctorCheck{string(f.Part), f.Examined, len(f.Faults), len(f.Warnings)})
		result.Warnings.Add(f.Warnings...)
		faults.Add(f.Faults...)
	}
	return result, faults.Err()
}

func (s *Site) examineRepository(ctx context.Context) doctor.Findings {
	f := doctor.ExamineRepository(ctx, s.layout)
	if len(f.Faults) > 0 && s.running.Load() && s.acquire(ctx) == nil {
		f = doctor.ExamineRepository(ctx, s.layout) // git fsck can take a write beside it for damage
		s.release()
	}
	names, err := s.states.Names()
	if err != nil {
		f.Fault(doctor.RestoreHint, "cannot list the workspaces: %v", err)
	}
	for _, name := range names {
		if _, err := s.states.Load(name); err != nil {
			f.Fault("find its last good state with git log, and point the ref at that with git update-ref",
				"refs/stet/workspaces/%s cannot be read: %v", name, err)
		}
	}
	f.Examined += "; " + doctor.Count(len(names), "workspace")
	return f
}

func (s *Site) examineHooks() doctor.Findings {
	f := doctor.ExamineHooks(s.layout)
	for _, file := range githook.Outdated(s.layout, s.settings.Limits.Push) {
		f.Fault("restart the daemon, which writes it again", "%s was changed or removed, and pushes depend on it", file)
	}
	return f
}

func (s *Site) examineDeliveries() doctor.Findings {
	webhooks, mirrors := s.outbox.Health(true)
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
