package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/front/server/servertest"
)

func runGit(t testing.TB, dir string, args ...string) {
	t.Helper()
	if _, err := gitcmd.Run(t.Context(), dir, append([]string{"-c", "user.name=editor", "-c", "user.email=editor@example.org"}, args...)...); err != nil {
		t.Error(err)
	}
}

func cloneAsAdmin(t testing.TB, d *servertest.Daemon) string {
	t.Helper()
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	dir := t.TempDir()
	runGit(t, dir, "clone", "-q", strings.Replace(d.URL, "://", "://git:"+servertest.Token(t, d.Site, "admin")+"@", 1)+"/repo.git", ".")
	return dir
}

func TestPushesAtOnceToOneWorkspaceAllGoLive(t *testing.T) {
	const pushers = 4
	d := servertest.Start(t, servertest.NewSite(t, servertest.Files()))
	clone := cloneAsAdmin(t, d)
	for i := range pushers {
		runGit(t, clone, "switch", "-qc", fmt.Sprint("own-", i), "live")
		servertest.Write(t, filepath.Join(clone, "public", fmt.Sprint(i, ".yaml")), fmt.Sprintf("id: own-%d\n", i), 0o644)
		runGit(t, clone, "add", "-A")
		runGit(t, clone, "commit", "-qm", "Add")
	}
	var pushes sync.WaitGroup
	for i := range pushers {
		pushes.Go(func() { runGit(t, clone, "push", "origin", fmt.Sprintf("own-%d:refs/publish/spring", i)) })
	}
	pushes.Wait()
	for i := range pushers {
		if _, err := os.Stat(filepath.Join(d.Site.Folder("live"), "public", fmt.Sprint(i, ".yaml"))); err != nil {
			t.Error(err)
		}
	}
}

// BenchmarkPush compares the push of one edit, over HTTP and with every check,
// with the same push to a bare repository over a file path.
func BenchmarkPush(b *testing.B) {
	for _, records := range []int{100, 10_000} {
		b.Run(fmt.Sprint(records), func(b *testing.B) {
			files := servertest.Files()
			for i := range records {
				files[fmt.Sprintf("public/%d/%d.yaml", i/100, i)] = fmt.Sprintf("id: record-%d\n", i)
			}
			clone, bare := cloneAsAdmin(b, servertest.Start(b, servertest.NewSite(b, files))), b.TempDir()
			runGit(b, clone, "clone", "-q", "--bare", "-c", "core.fsync=all", ".", bare)
			took := map[string]time.Duration{}
			for i := 0; b.Loop(); i++ {
				servertest.Write(b, filepath.Join(clone, "public", "about.yaml"), fmt.Sprintf("id: about\ntitle: Take %d\n", i), 0o644)
				runGit(b, clone, "commit", "-qm", "Retitle", "public/about.yaml")
				for _, remote := range []string{"origin", bare} {
					began := time.Now()
					runGit(b, clone, "push", "-q", remote, "HEAD:spring")
					took[remote] += time.Since(began)
				}
			}
			b.ReportMetric(float64(took["origin"])/float64(took[bare]), "times-git")
		})
	}
}
