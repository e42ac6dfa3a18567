package client

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// A clone is a Git checkout whose origin is a Stet server, or a site on this machine.
type clone struct {
	top    string
	origin string
	site   layout.Site // "" if origin is a server
	scope  workspace.Scope
}

// findClone returns the clone that dir is in, unless the site at place is nearer.
func findClone(ctx context.Context, dir string, place layout.Position) (clone, bool) {
	top, inside, ok := checkoutAround(dir)
	if !ok {
		return clone{}, false
	}
	// A site inside a checkout is nearer, unless it is the checkout's content:
	// that must not be taken for a site, or its hooks would run.
	if place.Site != "" && isInside(top, string(place.Site)) {
		isContent := mentionsServer(top) && git(ctx, string(place.Site), "ls-files", "repo.git/HEAD") != ""
		if !isContent {
			return clone{}, false
		}
	}
	origin := git(ctx, top, "remote", "get-url", "origin")
	site := siteAt(top, origin)
	if site == "" && !isServerRepo(origin) {
		return clone{}, false
	}
	branch := strings.TrimPrefix(git(ctx, top, "symbolic-ref", "--quiet", "HEAD"), "refs/heads/")
	return clone{top: top, origin: origin, site: site, scope: scopeOf(content.Workspace(branch), inside)}, true
}

func isInside(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// isServerRepo reports whether origin looks like the URL of a Stet server's repository.
func isServerRepo(origin string) bool {
	_, err := parseServer(origin)
	return err == nil && strings.HasSuffix(strings.TrimRight(origin, "/"), repoPath)
}

// siteAt returns the site whose repository is at the path origin, if there is one.
func siteAt(top, origin string) layout.Site {
	path := filepath.Clean(strings.TrimPrefix(origin, "file://"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(top, path)
	}
	site := layout.Site(filepath.Dir(path))
	// Any bare repository may be called repo.git. Only a site's has been set up for pushes.
	if _, err := os.Stat(filepath.Join(path, "stet.config")); err != nil || site.Repo() != path {
		return ""
	}
	return site
}

// checkoutAround finds the top of the work tree without starting git, which
// would take longer than most commands do.
func checkoutAround(dir string) (top string, inside content.Path, ok bool) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	for top = dir; err == nil; top = filepath.Dir(top) {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			return top, content.Path(strings.Trim(filepath.ToSlash(strings.TrimPrefix(dir, top)), "/")), true
		}
		if top == filepath.Dir(top) {
			break
		}
	}
	return "", "", false
}

// mentionsServer is false if a checkout's settings rule out a Stet origin.
func mentionsServer(top string) bool {
	config, err := os.ReadFile(filepath.Join(top, ".git", "config"))
	return err != nil || strings.Contains(string(config), "repo.git")
}

// git returns one line of git's output, or "" if it fails.
func git(ctx context.Context, dir string, args ...string) string {
	out, err := gitcmd.Run(ctx, dir, args...)
	if err != nil {
		return ""
	}
	return strings.TrimRight(string(out), "\r\n")
}

// transport returns the transport to origin. It leaves o.Token out: nothing says that it was meant for this server.
func (c clone) transport(ctx context.Context, o Options) (transport, error) {
	if c.site != "" {
		return cloneTransport{newLocal(c.site, o), c}, nil
	}
	o.Server, o.Token = c.origin, ""
	r, err := newRemote(ctx, o)
	if err != nil {
		return nil, err
	}
	r.signInHint = "set a credential helper (git config credential.helper store) and run git fetch, with the token as the password; " +
		"or set both STET_TOKEN and STET_SERVER=" + problem.Shell(r.base)
	return cloneTransport{r, c}, nil
}
