package setup

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/outbound/upstream"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// checkTracking refuses options that ask for tracking and cannot have it.
func checkTracking(o InitOptions) error {
	switch {
	case o.Track && o.From == "":
		return problem.New(problem.Usage, "--track needs the repository to track").Try("give it with --from")
	case o.Branch != "" && !o.Track:
		return problem.New(problem.Usage, "--branch names the branch to track").Try("add --track, or import a checkout of that branch")
	case o.Branch != "" && !settings.IsBranch(o.Branch):
		return problem.New(problem.Usage, "%q is not the name of a branch", o.Branch).Try("give its short name, as in --branch main")
	}
	return nil
}

// fetchUpstream makes live the hosted branch. It returns the lines that server.yaml lacks to go on tracking it.
func fetchUpstream(ctx context.Context, r *repo.Repo, im *importer.Importer, config settings.Settings, o InitOptions) (string, error) {
	address := o.From
	if _, err := os.Stat(address); err == nil {
		if address, err = filepath.Abs(address); err != nil {
			return "", err
		}
	}
	tracked := settings.NewUpstream(address, o.Branch)
	if known := config.Upstream; known != nil {
		if known.URL != address || cmp.Or(o.Branch, known.Branch) != known.Branch {
			return "", problem.New(problem.Usage, "server.yaml names another upstream").Try("give the same url and branch, or take upstream out of server.yaml")
		}
		tracked.Branch = known.Branch
	}
	tracked.Timeout = time.Hour // this fetch is of all history
	host := upstream.NewHost(*tracked, r)
	progress.Report(ctx, "fetching", 0, 0)
	tip, err := host.Fetch(ctx)
	if err != nil {
		return "", err
	}
	if tip.IsZero() {
		return "", problem.New(problem.NotFound, "the upstream %s is empty", host).
			Try("push a first commit to it; or make the site without --track, and then add upstream to its server.yaml")
	}
	if err := storeTracked(ctx, r, im, tip); err != nil || config.Upstream != nil {
		return "", err
	}
	tracked.Branch = host.Branch()
	return "\n" + tracked.YAML(), nil
}

// storeTracked makes tip live. If it has no policy, the proposed one is pinned.
func storeTracked(ctx context.Context, r *repo.Repo, im *importer.Importer, tip repo.Hash) error {
	batch, proposed, err := im.Track(ctx, tip)
	if err != nil {
		return err
	}
	by := signature()
	line := tracking.Plain(r)
	line.MarkImported()
	line.Add(tip, tracking.Note{Hosted: true, InForce: tracking.InForce{Policy: proposed}})
	notes, err := line.Stage(batch, by, tip)
	if err != nil {
		return err
	}
	updates, err := site.RaiseFormat(r, batch, site.Format2, by)
	if err != nil {
		return err
	}
	_, err = batch.Apply(append(updates, notes, repo.RefUpdate{Ref: gitremote.Live, New: tip})...)
	return err
}

// writeSettings gives a new site its server.yaml, or the one that it has more lines.
func writeSettings(at layout.Site, more string) error {
	data, err := os.ReadFile(at.Settings())
	switch {
	case errors.Is(err, fs.ErrNotExist):
		data = settings.Starter()
	case err != nil || more == "":
		return err
	}
	if err := disk.WriteFile(at.Settings(), append(data, more...), 0o600); err != nil {
		return err
	}
	if _, err = settings.Load(at.Settings()); err != nil {
		err = errors.Join(err, disk.WriteFile(at.Settings(), data, 0o600)) // a failed init leaves it as it was
	}
	return err
}

func signature() repo.Signature {
	return repo.Signature{Name: "stet", Email: "stet@stet.invalid", When: time.Now()}
}
