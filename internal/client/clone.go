package client

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/gitcmd"
	"github.com/stet-content/stet/internal/layout"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/workspace"
)

// A clone is a Git checkout whose origin is a Stet server.
type clone struct {
	origin string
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
	if site, err := filepath.Rel(top, string(place.Site)); place.Site != "" && err == nil && filepath.IsLocal(site) {
		if !mentionsServer(top) || git(ctx, string(place.Site), "ls-files", "repo.git/HEAD") == "" {
			return clone{}, false
		}
	}
	origin := git(ctx, top, "remote", "get-url", "origin")
	if _, err := parseServer(origin); err != nil || !strings.HasSuffix(strings.TrimRight(origin, "/"), repoPath) {
		return clone{}, false
	}
	branch := strings.TrimPrefix(git(ctx, top, "symbolic-ref", "--quiet", "HEAD"), "refs/heads/")
	return clone{origin, scopeOf(content.Workspace(branch), inside)}, true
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

// remote leaves o.Token out: nothing says that it was meant for this origin.
func (c clone) remote(ctx context.Context, o Options) (*remote, error) {
	o.Server, o.Token = c.origin, ""
	r, err := newRemote(ctx, o)
	if err != nil {
		return nil, err
	}
	r.signIn = "set a credential helper (git config credential.helper store) and run git fetch, with the token as the password; " +
		"or set both STET_TOKEN and STET_SERVER=" + problem.Shell(r.base)
	return r, nil
}
