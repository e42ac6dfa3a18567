package client

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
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
	if site, err := filepath.Rel(top, string(place.Site)); place.Site != "" && err == nil && filepath.IsLocal(site) {
		if !mentionsServer(top) || git(ctx, string(place.Site), "ls-files", "repo.git/HEAD") == "" {
			return clone{}, false
		}
	}
	origin := git(ctx, top, "remote", "get-url", "origin")
	site := siteAt(top, origin)
	if _, err := parseServer(origin); site == "" && (err != nil || !strings.HasSuffix(strings.TrimRight(origin, "/"), repoPath)) {
		return clone{}, false
	}
	branch := strings.TrimPrefix(git(ctx, top, "symbolic-ref", "--quiet", "HEAD"), "refs/heads/")
	return clone{top, origin, site, scopeOf(content.Workspace(branch), inside)}, true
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

// remote returns the way to origin. It leaves o.Token out: nothing says that it was meant for this one.
func (c clone) remote(ctx context.Context, o Options) (way, error) {
	if c.site != "" {
		return fromClone{newLocal(c.site, o), c}, nil
	}
	o.Server, o.Token = c.origin, ""
	r, err := newRemote(ctx, o)
	if err != nil {
		return nil, err
	}
	r.signIn = "set a credential helper (git config credential.helper store) and run git fetch, with the token as the password; " +
		"or set both STET_TOKEN and STET_SERVER=" + problem.Shell(r.base)
	return fromClone{r, c}, nil
}

// fromClone is the way to a clone's origin. Commands act on the workspace as
// origin has it, so it says when the clone holds more.
type fromClone struct {
	way
	clone clone
}

// aboutAllEdits are the operations whose users would take it that every edit is included.
var aboutAllEdits = []string{"status", "diff", "review", "publish"}

func (f fromClone) do(ctx context.Context, c call) error {
	err := f.way.do(ctx, c)
	branch := f.clone.scope.Workspace
	if branch == "" || !slices.Contains(aboutAllEdits, c.op.Name) || workspaceOf(c.request) != branch {
		return err
	}
	push := "git push -u origin " + problem.Shell(branch)
	if refusals := problem.From(err); len(refusals) == 1 && refusals[0].Kind == problem.NotFound && strings.HasSuffix(refusals[0].Message, `workspace "`+string(branch)+`"`) {
		return refusals[0].Try("this branch becomes one when it is pushed: %s", push)
	}
	warnings := api.Field[problem.List](c.result, "warnings")
	if warnings == nil || err != nil {
		return err
	}
	if git(ctx, f.clone.top, "--no-optional-locks", "status", "--porcelain") != "" {
		warnings.Add(problem.New(problem.Usage, "this leaves out the edits in your clone that are not committed").Try("commit them, and run: %s", push))
	} else if git(ctx, f.clone.top, "rev-list", "-1", "HEAD", "--not", "--remotes=origin") != "" {
		// Git does not note a push that was saved and then refused, until the next fetch.
		warnings.Add(problem.New(problem.Usage, "this leaves out any commits in your clone that are not pushed").
			Try("if your last push said that it was saved, git fetch ends this warning; otherwise run: %s", push))
	}
	return nil
}

func workspaceOf(request any) content.Workspace {
	value := reflect.Indirect(reflect.ValueOf(request))
	pointer := reflect.New(value.Type())
	pointer.Elem().Set(value)
	return *api.Field[content.Workspace](pointer.Interface(), "workspace")
}
