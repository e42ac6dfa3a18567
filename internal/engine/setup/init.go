package setup

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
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

// claimFolder makes dir, and returns the function that leaves it as it was
// found. Its problems call dir what the user named it.
func claimFolder(dir, named string) (undo func(), err error) {
	top := firstMissing(dir)
	if around, _ := layout.Find(filepath.Dir(top)); around.Workspace != "" {
		return nil, problem.New(problem.Usage, "%s is inside the content of the site %s", named, around.Site).Try("name a folder outside it")
	}
	entries, err := os.ReadDir(dir)
	config := layout.Site(dir).Settings()
	configured := len(entries) == 1 && entries[0].Name() == filepath.Base(config)
	if err == nil && (len(entries) == 0 || configured) {
		return func() {
			entries, _ := os.ReadDir(dir)
			for _, entry := range entries {
				if name := filepath.Join(dir, entry.Name()); !configured || name != config {
					_ = os.RemoveAll(name)
				}
			}
		}, nil
	}
	if _, statErr := os.Lstat(dir); statErr == nil {
		return nil, folderTaken(dir, named, len(entries) > 0)
	}
	if err := disk.MkdirAll(dir, 0o777); err != nil {
		return nil, problem.New(problem.Failed, "cannot make the folder %s: %v", named, cmp.Or(errors.Unwrap(err), err)).Try("name a place inside a folder that you may write to")
	}
	return func() { _ = os.RemoveAll(top) }, nil
}

func folderTaken(dir, named string, hasFiles bool) problem.Problem {
	if layout.Site(dir).Exists() {
		return problem.New(problem.Usage, "%s is a site already", named).
			Try("name a new folder, or see this site with: stet -C %s status", problem.Shell(named))
	}
	refusal := problem.New(problem.Usage, "%s exists already, and is not an empty folder", named)
	if !hasFiles {
		return refusal.Try("name a new folder")
	}
	beside := filepath.Join(named, "..", filepath.Base(dir)+"-site")
	return refusal.Try("name a new folder; to import what is there, run: stet init %s --from %s", problem.Shell(beside), problem.Shell(named))
}

// firstMissing returns the highest folder that making dir would add, or else dir.
func firstMissing(dir string) string {
	for parent := filepath.Dir(dir); parent != dir; dir, parent = parent, filepath.Dir(parent) {
		if _, err := os.Lstat(parent); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return dir
}

func initSite(ctx context.Context, at layout.Site, o InitOptions) (InitResult, error) {
	// The folder is a site once repo.git is there, so that appears whole.
	unfinished := at.Repo() + ".new"
	report, err := fillRepository(ctx, at, unfinished, o)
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
	s, err := txn.OpenSite(ctx, string(at), site.Options{})
	if err != nil {
		return InitResult{}, err
	}
	result, err := txn.Read(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (InitResult, error) {
		faults, warnings := check.Checker{Schemas: &s.Schemas}.All(ctx, tx.Live)
		tx.Report = report
		tx.Warn(append(append(faults, warnings...), s.Folders.TakeHeld()...)...)
		names, err := s.States.Names()
		tally := tx.Live.Tally
		return InitResult{Site: s.Dir(), Commit: tx.Live.Commit, Records: tally.Records, Assets: tally.Assets, Workspaces: len(names)}, cmp.Or(ctx.Err(), err)
	})
	return result, cmp.Or(err, s.Close())
}

func fillRepository(ctx context.Context, at layout.Site, dir string, o InitOptions) (txn.Report, error) {
	config, err := settings.Load(at.Settings())
	if err != nil {
		return txn.Report{}, err
	}
	r, err := repo.Init(dir)
	if err != nil {
		return txn.Report{}, err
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
		return txn.Report{}, err
	}
	by := repo.Signature{Name: "stet", Email: "stet@stet.invalid", When: time.Now()}
	batch, live, err := im.Finish(by)
	if err != nil {
		return txn.Report{}, err
	}
	updates := []repo.RefUpdate{{Ref: draft.Branch(content.Live), New: live}}
	if marked, err := r.Ref(site.FormatRef); err != nil {
		return txn.Report{}, err
	} else if marked.IsZero() {
		format, err := site.StageFormat(batch, by)
		if updates = append(updates, format); err != nil {
			return txn.Report{}, err
		}
	}
	_, err = batch.Apply(updates...)
	return txn.Report{Warnings: im.Warnings, Notes: im.Notes}, err
}
