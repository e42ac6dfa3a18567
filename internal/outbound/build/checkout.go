package build

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

// A checkout is a Git working tree that borrows the site's objects, so that it
// has all of live's history and takes no room for it.
type checkout struct {
	dir    string
	site   layout.Site
	origin gitremote.Remote // what relative submodule URLs start from, and where Git LFS has its files
}

func (r *run) checkout() checkout {
	config := r.queues.settings
	origin := r.queues.site.Repo()
	if config.Builds.Origin != "" {
		origin = config.Builds.Origin
	} else if config.Upstream != nil {
		origin = config.Upstream.URL
	}
	return checkout{dir: r.folder.checkout(), site: r.queues.site, origin: gitremote.New(origin)}
}

func (c checkout) gitPath(names ...string) string {
	return filepath.Join(append([]string{c.dir, ".git"}, names...)...)
}

// wasUsed reports whether Git has ever filled the checkout.
func (c checkout) wasUsed() bool {
	_, err := os.Lstat(c.gitPath("index"))
	return err == nil
}

// open makes or repairs the checkout's repository. Its settings are written each
// time: the site may have moved, and the last run may have left commands in them.
func (c checkout) open() (*repo.Repo, error) {
	if info, err := os.Lstat(c.gitPath()); err == nil && !info.IsDir() {
		if err := os.Remove(c.gitPath()); err != nil {
			return nil, err
		}
	}
	for _, dir := range []string{"objects/info", "objects/pack", "refs/heads"} {
		if err := os.MkdirAll(c.gitPath(dir), 0o777); err != nil {
			return nil, err
		}
	}
	// The path is absolute, as Git LFS cannot follow a relative one.
	borrowed := filepath.Join(c.site.Repo(), "objects")
	files := map[string]string{"config": c.config(), "objects/info/alternates": filepath.ToSlash(borrowed) + "\n"}
	if !c.wasUsed() {
		files["HEAD"] = "ref: refs/heads/" + string(content.Live) + "\n"
	}
	for name, text := range files {
		if err := disk.WriteFile(c.gitPath(name), []byte(text), 0o666); err != nil {
			return nil, err
		}
	}
	return repo.Open(c.gitPath())
}

// With submodule.active, git submodule update needs no --init, and reads each URL from .gitmodules.
const baseConfig = `# Stet writes this file before every build.
[core]
	repositoryformatversion = 0
	bare = false
	autocrlf = false
[gc]
	auto = 0
[submodule]
	active = .
[remote "origin"]
	fetch = +refs/heads/*:refs/remotes/origin/*
`

// lfsConfig is what git lfs install would write. Without it, git lfs pull leaves the pointers in place.
const lfsConfig = `[filter "lfs"]
	clean = git-lfs clean -- %f
	smudge = git-lfs smudge -- %f
	process = git-lfs filter-process
	required = true
`

func (c checkout) config() string {
	quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(c.origin.AddressFrom(string(c.site)))
	text := baseConfig + "\turl = \"" + quoted + "\"\n"
	if _, err := exec.LookPath("git-lfs"); err == nil {
		text += lfsConfig
	}
	return text
}

// switchTo puts the checkout on a branch at commit. Tracked files that a hook
// has changed are written again, and untracked ones stay.
func (c checkout) switchTo(ctx context.Context, branch content.Workspace, commit repo.Hash) error {
	// Nothing else runs here, so any lock was left by a run that was killed.
	for _, locked := range []string{"index", "HEAD", "refs/heads/" + string(branch)} {
		_ = os.Remove(c.gitPath(locked + ".lock")) // git reports one that stays
	}
	cmd := gitcmd.OwnFrom(ctx, c.dir, ".git",
		"-c", "core.fsmonitor=", "-c", "core.hooksPath="+os.DevNull,
		// Fetching large files is the hook's choice.
		"-c", "filter.lfs.process=", "-c", "filter.lfs.smudge=", "-c", "filter.lfs.clean=", "-c", "filter.lfs.required=false",
		"checkout", "--quiet", "--force", "--no-recurse-submodules", "-B", string(branch), commit.String(), "--")
	_, err := gitcmd.Output(ctx, cmd)
	return err
}
