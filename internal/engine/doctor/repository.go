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
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
)

// RestoreHint is the next step for damage to the repository.
const RestoreHint = "keep this site for its folders, and make another from a backup or a mirror: stet init NEW --from BACKUP.git"

// staleLock is far longer than git or Stet holds the lock of a ref.
const staleLock = time.Minute

// ExamineRepository has git read every object and follow every ref.
func ExamineRepository(ctx context.Context, site layout.Site) Findings {
	f := Findings{Part: Repository, Examined: "git fsck, HEAD and locks"}
	if version, err := gitcmd.Run(ctx, string(site), "version"); err != nil {
		f.Fault("install Git, and put git on the PATH", "git cannot be run, so nothing can be pushed, packed or verified: %v", err)
	} else {
		f.checkVersion(strings.TrimSpace(string(version)))
		f.checkObjects(ctx, site)
	}
	if head, _ := os.ReadFile(filepath.Join(site.Repo(), "HEAD")); strings.TrimSpace(string(head)) != "ref: refs/heads/live" {
		f.Warn("run: echo 'ref: refs/heads/live' > "+problem.Shell(filepath.Join(site.Repo(), "HEAD")),
			"HEAD does not name live, so a clone does not start there")
	}
	f.checkLocks(site)
	return f
}

func (f *Findings) checkVersion(version string) {
	var major, minor int
	if _, err := fmt.Sscanf(version, "git version %d.%d", &major, &minor); err == nil && (major < 2 || major == 2 && minor < 36) {
		f.Warn("install Git 2.36 or newer", "%s is too old to sync all that a push or packing writes", version)
	}
}

// oddObject matches fsck's complaint about an object that is whole but badly formed, as old histories have.
var oddObject = regexp.MustCompile(`^(error|warning) in (commit|tag|tree|blob) [0-9a-f]+: `)

func (f *Findings) checkObjects(ctx context.Context, site layout.Site) {
	out, err := gitcmd.Command(ctx, site.Repo(), "--git-dir=.", "fsck", "--no-dangling", "--no-progress", "--no-reflogs").CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		if err != nil {
			f.Fault("run stet doctor again", "git fsck did not finish: %v", err)
		}
		return
	}
	var odd, broken []string
	for line := range strings.Lines(string(out)) {
		if line = strings.TrimSpace(line); oddObject.MatchString(line) {
			odd = append(odd, line)
		} else if !strings.HasPrefix(line, "notice:") {
			broken = append(broken, line)
		}
	}
	if len(broken) == 0 && len(odd) > 0 {
		f.Warn("Stet is not affected; if a mirror refuses them, see fsck.skipList in git help config",
			"the history has badly formed objects: %s", firstLines(odd))
		return
	}
	f.Fault(RestoreHint, "the repository is damaged; git fsck says: %s", firstLines(broken))
}

func firstLines(lines []string) string {
	const most = 3
	if len(lines) > most {
		return strings.Join(lines[:most], "; ") + "; and " + Count(len(lines)-most, "more line")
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
		if info, err := os.Stat(lock); err == nil && time.Since(info.ModTime()) > staleLock {
			f.Warn("if no git is running there, run: rm "+problem.Shell(lock), "a program left the lock %s behind", lock)
		}
	}
}
