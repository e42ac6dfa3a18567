package setup

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
	sample "github.com/stet-content/stet/sample-content"
)

// InitOptions has the fields of workspace.InitOptions, which documents them.
type InitOptions struct {
	From   string
	Sample bool
}

// InitResult has the fields of workspace.InitResult, which documents them.
type InitResult struct {
	txn.Report
	Site       string
	Commit     repo.Hash
	Records    int
	Assets     int
	Workspaces int
	Found      *detect.Summary
}

// Init makes a site in dir, which must be new, empty, or hold only the server.yaml
// that the site is to have. If it fails it leaves nothing behind.
func Init(ctx context.Context, dir string, o InitOptions) (InitResult, error) {
	if o.From != "" && o.Sample {
		return InitResult{}, problem.List{problem.New(problem.Usage, "a site starts from one source").Try("give either --from or --sample")}
	}
	named := dir
	dir, err := filepath.Abs(dir)
	if err != nil {
		return InitResult{}, problem.From(err)
	}
	undo, err := claimFolder(dir, named)
	if err != nil {
		return InitResult{}, problem.From(err)
	}
	result, err := initSite(ctx, layout.Site(dir), o)
	if err != nil {
		undo()
		return InitResult{}, problem.From(err).Sorted()
	}
	return result, nil
}

func initSite(ctx context.Context, at layout.Site, o InitOptions) (InitResult, error) {
	// A folder counts as a site once it has repo.git, so that is renamed into place last.
	unfinished := at.Repo() + ".new"
	imported, err := fillRepository(ctx, at, unfinished, o)
	if err != nil {
		return InitResult{}, err
	}
	for _, folder := range []string{at.Hooks(), filepath.Dir(at.Folder("any"))} {
		if err := disk.MkdirAll(folder, 0o777); err != nil {
			return InitResult{}, err
		}
	}
	if _, err = os.Lstat(at.Settings()); errors.Is(err, fs.ErrNotExist) {
		err = disk.WriteFile(at.Settings(), settings.Starter(), 0o600)
	}
	if err != nil {
		return InitResult{}, err
	}
	if err := disk.Rename(unfinished, at.Repo()); err != nil {
		return InitResult{}, err
	}
	return describeSite(ctx, at, imported)
}

// describeSite opens a new site, which writes live/, and checks its content.
func describeSite(ctx context.Context, at layout.Site, imported *importer.Importer) (InitResult, error) {
	s, err := txn.OpenSite(ctx, string(at), site.Options{})
	if err != nil {
		return InitResult{}, err
	}
	result, err := txn.Read(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (InitResult, error) {
		faults, warnings := check.Checker{Schemas: &s.Schemas}.All(ctx, tx.Live)
		tx.Report = txn.Report{Warnings: imported.Warnings, Notes: imported.Notes}
		tx.Warn(slices.Concat(faults, warnings, s.Folders.TakeHeld())...)
		names, err := s.States.Names()
		tally := tx.Live.Tally
		result := InitResult{Site: s.Dir(), Commit: tx.Live.Commit, Records: tally.Records, Assets: tally.Assets, Workspaces: len(names)}
		if imported.Generator != "" {
			result.Found = detect.Summarize(imported.Generator, tx.Live)
		}
		return result, cmp.Or(ctx.Err(), err)
	})
	return result, cmp.Or(err, s.Close())
}

// fillRepository makes a repository in dir with the site's first content, and returns what the import has to say.
func fillRepository(ctx context.Context, at layout.Site, dir string, o InitOptions) (*importer.Importer, error) {
	config, err := settings.Load(at.Settings())
	if err != nil {
		return nil, err
	}
	r, err := repo.Init(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }() // all that it holds is on disk by then
	im := importer.New(r, string(at), config.Limits)
	switch {
	case o.Sample:
		err = im.AddFiles(sample.Files())
	case o.From != "":
		err = im.AddSource(ctx, o.From)
	}
	if err != nil {
		return nil, err
	}
	by := repo.Signature{Name: "stet", Email: "stet@stet.invalid", When: time.Now()}
	batch, live, err := im.Finish(ctx, by)
	if err != nil {
		return nil, err
	}
	format, err := formatOf(batch, live)
	if err != nil {
		return nil, err
	}
	updates, err := site.RaiseFormat(r, batch, format, by) // a backup brings its own
	if err != nil {
		return nil, err
	}
	_, err = batch.Apply(append(updates, repo.RefUpdate{Ref: draft.Branch(content.Live), New: live})...)
	return im, err
}

// formatOf returns the storage format that a site needs to start with a commit.
func formatOf(objects repo.Reader, live repo.Hash) (site.Format, error) {
	commit, err := objects.Commit(live)
	if err != nil {
		return 0, err
	}
	keptIDs, err := objects.Lookup(commit.Tree, content.IDsPath)
	if keptIDs.IsZero() {
		return site.Format1, err
	}
	return site.Format2, err
}
