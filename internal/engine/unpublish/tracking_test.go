package unpublish_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/githost"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

// tracking returns a site that tracks a host.
func tracking(t *testing.T) (fixture, *githost.Host) {
	t.Parallel()
	host := githost.New(t, map[string]string{
		"stet.yaml": policy,
		offer:       "title: Offer\nprice: 1\n",
		german:      "title: Angebot\n",
		other:       "title: Other\n",
		notice:      "title: Notice\n",
	})
	dir := filepath.Join(t.TempDir(), "site")
	_, err := setup.Init(t.Context(), dir, setup.InitOptions{From: host.Bare, Track: true})
	testsite.Check(t, err)
	s, err := txn.OpenSite(t.Context(), dir, site.Options{})
	testsite.Check(t, err)
	t.Cleanup(func() { testsite.Check(t, s.Close()) })
	_, err = workspaces.Create(t.Context(), testsite.Admin(s), workspaces.CreateRequest{Name: testsite.Workspace, NoFolder: true})
	testsite.Check(t, err)
	return fixture{t, s, "editor"}, host
}

func TestAnUnpublishReachesTheHostAndItsEditDoesNot(t *testing.T) {
	f, host := tracking(t)
	f.save(offer, "title: Private\nprice: 1\n")
	f.save(notice, "title: Private too\n")

	f.ok(f.unpublish(offer, ""))
	f.refused(problem.Stage, f.unpublish(notice, ""))
	f.ok(f.step(workflow.Submit, "", notice))
	f.approve()
	f.ok(f.unpublish(notice, ""))

	f.wantDrafts(german, offer, notice)
	f.want(testsite.Workspace, offer, "title: Private\nprice: 1\n")
	f.want(testsite.Workspace, notice, "title: Private too\n")
	if files := host.Git("ls-tree", "-r", "--name-only", "main"); files != other+"\nstet.yaml" {
		t.Errorf("the host has:\n%s", files)
	}
	if log := host.Git("log", "--all", "-p"); strings.Contains(log, "Private") {
		t.Errorf("an edit reached the host:\n%s", log)
	}
}

func TestAnExpiryStaysPrivateAndWaitsForTheHost(t *testing.T) {
	f, host := tracking(t)
	whileHostIsDown := func(do func() error) {
		t.Helper()
		f.ok(os.Rename(host.Bare, host.Bare+".away"))
		f.refused(problem.Failed, do())
		f.ok(os.Rename(host.Bare+".away", host.Bare))
	}
	f.save(other, "title: For a while\n")
	whileHostIsDown(func() error { return f.publish(later) })
	f.wantExpiring()

	f.ok(f.publish(later))
	if told := host.Git("log", "--all", "-p") + host.Git("for-each-ref"); strings.Contains(told, "2099-") || strings.Contains(told, "refs/stet") {
		t.Errorf("the host knows of the expiry:\n%s", told)
	}
	host.Push("Rename it", map[string]string{other: "", "news/renamed.yaml": "title: For a while\n"})
	f.ok(f.publish("", offer)) // which fetches
	f.wantExpiring("news/renamed.yaml")

	whileHostIsDown(f.expire)
	f.ok(f.expire())
	f.want(content.Live, "news/renamed.yaml", "")
	f.wantDrafts("news/renamed.yaml")
	f.wantExpiring()
}
