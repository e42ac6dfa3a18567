// Package doctor examines a site, and says what to do about each fault. Each
// Part has a file. The checks of the repository and the hooks also work on a site
// that does not open.
package doctor

import (
	"context"
	"sync"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/layout"
)

// Result has the fields of workspace.DoctorResult, which documents them.
type Result struct {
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

// Run examines every part of a site. It is for admins.
func Run(ctx context.Context, s txn.Session) (Result, error) {
	if err := needAdmin(ctx, s); err != nil {
		return Result{}, err
	}
	repository := examineRepository(ctx, s.Site)
	caches, folders, watchesNeeded := examineCopies(ctx, s.Site)
	watches := examineWatches(watchesNeeded, watchLimit(), s.Site.Folders.ProbeWatcher())
	parts := []Findings{repository, caches, folders, examineTokens(s.Site.Layout), examineHooks(s.Site), watches, examineDeliveries(s.Site)}
	if s.Site.Tracks() {
		parts = append(parts, examineUpstream(ctx, s.Site))
	}
	return summarize(ctx, parts...)
}

func needAdmin(ctx context.Context, s txn.Session) error {
	_, err := txn.Read(ctx, s, func(tx *txn.Tx) (Result, error) {
		if !tx.Guard.IsAdmin() || s.Preview != "" {
			return Result{}, problem.New(problem.Denied, "only an admin can examine the site").
				Try("ask an admin to run: %s", problem.Stet("doctor").ByOthers())
		}
		return Result{}, nil
	})
	return err
}

// RunUnopened examines what it can of the site in dir, which Open or a request refused with cause.
func RunUnopened(ctx context.Context, dir string, cause error) (Result, error) {
	repository := examineGit(ctx, layout.Site(dir))
	for _, p := range problem.From(cause) {
		p.Message = "the site cannot be used: " + p.Message
		if p.Hint == "" {
			p = p.Try("mend that, then run stet doctor again")
		}
		repository.Faults.Add(p)
	}
	return summarize(ctx, repository, examinePrograms(layout.Site(dir)))
}

func summarize(ctx context.Context, parts ...Findings) (result Result, err error) {
	if ctx.Err() != nil {
		return result, problem.From(ctx.Err())
	}
	var faults problem.List
	for _, f := range parts {
		result.Checks = append(result.Checks, DoctorCheck{Name: string(f.Part), Examined: f.Examined, Problems: len(f.Faults), Warnings: len(f.Warnings)})
		result.Warnings.Add(f.Warnings...)
		faults.Add(f.Faults...)
	}
	return result, faults.Err()
}

// examineCopies compares the caches and the folders with the repository, and
// counts the folders to watch.
func examineCopies(ctx context.Context, s *site.Site) (caches, folders Findings, watches int) {
	caches = Findings{Part: Caches}
	folders = Findings{Part: Folders}
	err := whileWritesWait(ctx, s, func(tx *txn.Tx, resumeWrites func()) {
		folders, watches = examineFolders(tx)
		indexed := digestCache(s.Index.Cache())
		past := digestHistory(ctx, s.History, tx.Batch, tx.Live)
		resumeWrites() // building fresh caches is slow, and needs no lock
		caches = examineCaches(ctx, tx.Line, tx.Live, indexed, past)
	})
	if err != nil && len(caches.Faults) == 0 {
		caches.Faults.Add(finding("cannot examine the caches and folders: %v", err).
			Try("mend any other fault, then run stet doctor again"))
	}
	txn.RenewIndex(ctx, s)
	return caches, folders, watches
}

// whileWritesWait calls read with the write lock held, until it returns or calls resumeWrites.
func whileWritesWait(ctx context.Context, s *site.Site, read func(tx *txn.Tx, resumeWrites func())) error {
	if err := s.Acquire(ctx); err != nil {
		return err
	}
	release := sync.OnceFunc(s.Release)
	defer release()
	if err := txn.RecoverLastWrite(ctx, s); err != nil {
		return err
	}
	_, err := txn.Begin(ctx, txn.Operator(s, ""), false, func(tx *txn.Tx) error {
		read(tx, release)
		return nil
	})
	return err
}
