//go:build unix

package builds_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
)

// makeHost makes site.git, with a file in Git LFS, and beside it theme.git, which is its submodule.
const makeHost = `set -e
git init -q --bare site.git
git init -q theme.git
echo theme >theme.git/name
git -C theme.git add .
git -C theme.git commit -qm Theme
git init -q clone
cd clone
git remote add origin "file://$HOME/site.git"
git lfs install --local
git lfs track '*.png'
echo pixels >logo.png
echo 'title: A' >a.yaml
git -c protocol.file.allow=always submodule -q add ../theme.git theme
git add .
git commit -qm First --date 2020-01-02T12:00:00Z
git push -q origin HEAD
`

func TestATrackingSitesCheckoutHasGitDatesSubmodulesAndLargeFiles(t *testing.T) {
	if _, err := exec.LookPath("git-lfs"); err != nil {
		t.Skip("this needs git-lfs, which is not installed")
	}
	host := t.TempDir()
	t.Setenv("HOME", host)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	cmd := exec.Command("sh", "-c", "git config --global user.name developer; git config --global user.email developer@example.org\n"+makeHost)
	cmd.Dir = host
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	dir := filepath.Join(host, "site")
	_, err := setup.Init(t.Context(), dir, setup.InitOptions{From: filepath.Join(host, "site.git"), Track: true})
	testsite.Check(t, err)
	s, err := txn.OpenSite(t.Context(), dir, site.Options{})
	testsite.Check(t, err)
	t.Cleanup(func() { testsite.Check(t, s.Close()) })

	setHook(t, s, "build", `git -c protocol.file.allow=always submodule update
git lfs pull
cat theme/name logo.png
git log -1 --format=%as a.yaml`)
	for range 2 {
		if b := start(t, s, ""); !strings.HasSuffix(b.Log, "theme\npixels\n2020-01-02") {
			t.Fatalf("got %+v", b)
		}
	}

	// The daemon builds what it takes in from the host.
	serve(t, s)
	push := exec.Command("sh", "-c", "echo redrawn >logo.png && git commit -qam Second && git push -q origin HEAD")
	push.Dir = filepath.Join(host, "clone")
	testsite.Check(t, push.Run())
	s.Upstream.Wake()
	eventually(t, "the new commit is built", func() bool { return strings.Contains(show(t, testsite.Admin(s), "").Log, "redrawn") })
}
