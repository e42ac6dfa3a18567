package replica

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/repo"
)

var newFolderHint = problem.Hintf("name a new folder for the replica: %s", problem.Stet("-C", "NEW", "serve", "--follow", "URL"))

// Options say which site follows which server.
type Options struct {
	Site layout.Site
	// URL is the primary's. Without one, a replica follows the one that it did before.
	URL   string
	Token string
	Log   *slog.Logger
}

// Open returns the replica at a site, and makes it if the folder is new or
// empty. It returns nil for a site that is no replica and is not asked to be.
func Open(ctx context.Context, o Options) (*Replica, error) {
	followed, err := settings.Primary(string(o.Site))
	if err != nil {
		return nil, err
	}
	if o.URL == "" && followed == "" {
		return nil, nil
	}
	if followed == "" && o.Site.Exists() {
		return nil, problem.New(problem.Usage, "%s is a site of its own, and following another would overwrite it", o.Site).
			Try("%s", newFolderHint)
	}
	p, err := connect(ctx, cmp.Or(o.URL, followed), o.Token)
	if err != nil {
		return nil, err
	}
	r := &Replica{site: o.Site, primary: p, log: o.Log.With("primary", p.url)}
	r.tracker.Behind(time.Now())
	switch {
	case !o.Site.Exists():
		err = r.create(ctx)
	case p.url != followed:
		err = r.savePrimaryURL()
	}
	return r, err
}

func (r *Replica) savePrimaryURL() error {
	return disk.WriteFile(filepath.Join(string(r.site), settings.PrimaryFile), []byte(r.primary.url+"\n"), 0o666)
}

// create makes the first copy. The folder is a site once repo.git is there, so
// that comes last, and a start that is cut short can simply be repeated.
func (r *Replica) create(ctx context.Context) error {
	unfinished := r.site.Repo() + ".new"
	if err := needEmpty(string(r.site)); err != nil {
		return err
	}
	now, err := r.primary.awaitState(ctx, "")
	if err != nil {
		return err
	}
	r.log.Info("making the first copy", "site", string(r.site))
	if err := r.prepareFolder(); err != nil {
		return err
	}
	if err := os.RemoveAll(unfinished); err != nil {
		return err
	}
	empty, err := repo.Init(unfinished)
	if err != nil {
		return err
	}
	empty.Close()
	if _, err := r.primary.copyTo(ctx, unfinished, now.Refs); err != nil {
		return err
	}
	if err := token.NewStore(r.site).Replace(now.Tokens); err != nil {
		return err
	}
	return disk.Rename(unfinished, r.site.Repo())
}

// prepareFolder writes all of a replica but its repository and its tokens. It keeps settings that are there.
func (r *Replica) prepareFolder() error {
	if err := disk.MkdirAll(string(r.site), 0o777); err != nil {
		return err
	}
	if err := r.savePrimaryURL(); err != nil {
		return err
	}
	if err := disk.MkdirAll(r.site.Private(), 0o700); err != nil {
		return err
	}
	if _, err := os.Stat(r.site.Settings()); errors.Is(err, fs.ErrNotExist) {
		return disk.WriteFile(r.site.Settings(), settings.Starter(), 0o600)
	}
	return nil
}

// needEmpty refuses a folder with other things in it. It accepts one that the
// operator has put settings in, or that an earlier start left unfinished.
func needEmpty(dir string) error {
	files, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	has := func(name string) bool {
		return slices.ContainsFunc(files, func(file fs.DirEntry) bool { return file.Name() == name })
	}
	meantForReplica := len(files) == 0 || has("server.yaml") || has(settings.PrimaryFile)
	if err != nil || has("live") || !meantForReplica {
		return problem.New(problem.Usage, "%s exists already, and is not an empty folder", dir).
			Try("%s", newFolderHint)
	}
	return nil
}
