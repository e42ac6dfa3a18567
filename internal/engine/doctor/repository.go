package doctor

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/layout"
)

// restoreHint is the next step for damage to the repository.
var restoreHint = problem.Hintf("keep this site for its folders, and make another from a backup or a mirror: %s",
	problem.Stet("init", "NEW", "--from", "BACKUP.git"))

// staleLockAge is far longer than git or Stet holds the lock of a ref.
const staleLockAge = time.Minute

// examineGit has git read every object and follow every ref.
func examineGit(ctx context.Context, site layout.Site) Findings {
	f := Findings{Part: Repository, Examined: "git fsck, HEAD and locks"}
	if version, err := gitcmd.Run(ctx, string(site), "version"); err != nil {
		f.Faults.Add(finding("git cannot be run, so nothing can be pushed, packed or verified: %v", err).
			Try("install Git, and put git on the PATH"))
	} else {
		f.checkVersion(strings.TrimSpace(string(version)))
		f.checkObjects(ctx, site)
	}
	headPath := filepath.Join(site.Repo(), "HEAD")
	head, _ := os.ReadFile(headPath)
	if strings.TrimSpace(string(head)) != "ref: refs/heads/live" {
		f.Warnings.Add(finding("HEAD does not name live, so a clone does not start there").
			Try("run: echo 'ref: refs/heads/live' > %s", problem.Shell(headPath)))
	}
	f.checkLocks(site)
	return f
}

func (f *Findings) checkVersion(version string) {
	var major, minor int
	if _, err := fmt.Sscanf(version, "git version %d.%d", &major, &minor); err != nil {
		return
	}
	olderThan := func(wanted ...int) bool { return slices.Compare([]int{major, minor}, wanted) < 0 }
	const hint = "install Git 2.36 or newer"
	switch {
	case olderThan(2, 32): // which brought repack --geometric
		f.Faults.Add(finding("%s is too old: Stet needs 2.32 or newer", version).Try(hint))
	case olderThan(2, 36): // which brought core.fsync
		f.Warnings.Add(finding("%s is too old to sync all that a push or packing writes", version).Try(hint))
	}
}

// malformedObject matches fsck's complaint about an object that is whole but badly formed, as old histories have.
var malformedObject = regexp.MustCompile(`^(error|warning) in (commit|tag|tree|blob) [0-9a-f]+: `)

func (f *Findings) checkObjects(ctx context.Context, site layout.Site) {
	out, err := gitcmd.Own(ctx, site.Repo(), "fsck", "--no-dangling", "--no-progress", "--no-reflogs").CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		if err != nil {
			f.Faults.Add(finding("git fsck did not finish: %v", err).
				Try("run stet doctor again"))
		}
		return
	}
	var malformed, broken []string
	for line := range strings.Lines(string(out)) {
		line = strings.TrimSpace(line)
		if malformedObject.MatchString(line) {
			malformed = append(malformed, line)
		} else if !strings.HasPrefix(line, "notice:") {
			broken = append(broken, line)
		}
	}
	if len(broken) == 0 && len(malformed) > 0 {
		f.Warnings.Add(finding("the history has badly formed objects: %s", firstLines(malformed)).
			Try("Stet is not affected; if a mirror refuses them, see fsck.skipList in git help config"))
		return
	}
	f.Faults.Add(finding("the repository is damaged; git fsck says: %s", firstLines(broken)).
		Try("%s", restoreHint))
}

func firstLines(lines []string) string {
	const maxLines = 3
	if len(lines) > maxLines {
		return strings.Join(lines[:maxLines], "; ") + "; and " + problem.Count(len(lines)-maxLines, "more line")
	}
	return strings.Join(lines, "; ")
}

func (f *Findings) checkLocks(site layout.Site) {
	locks, _ := filepath.Glob(filepath.Join(site.Repo(), "*.lock"))
	// fsck reports a folder of refs that cannot be read.
	_ = filepath.WalkDir(filepath.Join(site.Repo(), "refs"), func(path string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(path, ".lock") {
			locks = append(locks, path)
		}
		return nil
	})
	for _, lock := range locks {
		if info, err := os.Stat(lock); err == nil && time.Since(info.ModTime()) > staleLockAge {
			f.Warnings.Add(finding("a program left the lock %s behind", lock).
				Try("if no git is running there, run: rm %s", problem.Shell(lock)))
		}
	}
}

// examineRepository is examineGit for an open site, and also reads each workspace's state.
func examineRepository(ctx context.Context, s *site.Site) Findings {
	f := examineGit(ctx, s.Layout)
	if len(f.Faults) > 0 && s.Running.Load() && s.Acquire(ctx) == nil {
		// git fsck can mistake a concurrent write for damage, so ask again while writes wait.
		f = examineGit(ctx, s.Layout)
		s.Release()
	}
	names, err := s.States.Names()
	if err != nil {
		f.Faults.Add(finding("cannot list the workspaces: %v", err).
			Try("%s", restoreHint))
	}
	for _, name := range names {
		if _, err := s.States.Load(name); err != nil {
			f.Faults.Add(finding("refs/stet/workspaces/%s cannot be read: %v", name, err).
				Try("find its last good state with git log, and point the ref at that with git update-ref"))
		}
	}
	f.Examined += "; " + problem.Count(len(names), "workspace")
	return f
}
