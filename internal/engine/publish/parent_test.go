package publish_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/repo"
)

// A team is a site and a clone that is on the workspace's branch.
type team struct {
	*testing.T
	site  *site.Site
	clone string
}

func newTeam(t *testing.T) team {
	s := testsite.New(t, testsite.Files{"a.yaml": "title: A\n", "b.yaml": "title: B\n"})
	tm := team{T: t, site: s, clone: t.TempDir()}
	tm.git("clone", "-q", "-b", "spring", s.Layout.Repo(), ".")
	return tm
}

func (tm team) git(args ...string) string {
	tm.Helper()
	out, err := gitcmd.Run(tm.Context(), tm.clone, append([]string{"-c", "user.name=T", "-c", "user.email=t@example.org"}, args...)...)
	testsite.Check(tm.T, err)
	return strings.TrimSpace(string(out))
}

func (tm team) pull() { tm.git("pull", "-q", "--ff-only") }

// commit adds a record in the clone. Its name is the commit's subject.
func (tm team) commit(name string) {
	testsite.Check(tm.T, os.WriteFile(filepath.Join(tm.clone, name+".yaml"), []byte("title: "+name+"\n"), 0o666))
	tm.git("add", ".")
	tm.git("commit", "-qm", name)
}

func (tm team) push() {
	tm.Helper()
	tm.git("-C", tm.site.Layout.Repo(), "fetch", "-q", tm.clone, "HEAD")
	head, err := repo.ParseHash(tm.git("rev-parse", "HEAD"))
	testsite.Check(tm.T, err)
	_, err = save.Push(tm.Context(), testsite.Admin(tm.site), save.PushRequest{Workspace: testsite.Workspace, Commit: head, Merge: true})
	testsite.Check(tm.T, err)
}

// slip saves a secret, and then takes it out again.
func (tm team) slip() {
	testsite.Save(tm.T, tm.site, "a.yaml", "title: A2\nkey: SECRET\n")
	testsite.Save(tm.T, tm.site, "a.yaml", "title: A2\n")
}

func (tm team) publish() {
	tm.Helper()
	_, err := publish.Run(tm.Context(), testsite.Admin(tm.site), publish.Request{Scope: testsite.Scope, Message: "Go"})
	testsite.Check(tm.T, err)
}

func TestLiveHoldsNoSaveThatWasNotPublished(t *testing.T) {
	tests := []struct {
		name  string
		steps func(team)
		want  string // the subjects of what the last publish merged, newest first
	}{
		{"several saves", team.slip, "Go"},
		{"one save", func(tm team) { testsite.Save(tm.T, tm.site, "b.yaml", "title: B2\n") }, "Edit b.yaml"},
		{"a later publish", func(tm team) {
			tm.slip()
			tm.publish()
			testsite.Save(tm.T, tm.site, "b.yaml", "title: B2\n")
		}, "Go"},
		{"pushed commits", func(tm team) {
			tm.commit("one")
			tm.commit("two")
			tm.push()
		}, "two,one"},
		{"a push below the saves", func(tm team) {
			tm.commit("one")
			tm.push()
			tm.slip()
		}, "Go,one"},
		{"a push beside the saves", func(tm team) {
			tm.slip()
			tm.commit("one")
			tm.push()
		}, "Go,one"},
		{"a push above the saves", func(tm team) {
			tm.slip()
			tm.pull()
			tm.commit("one")
			tm.push()
		}, "Go"},
		{"a push after a publish that left saves behind", func(tm team) {
			tm.slip()
			tm.publish()
			tm.pull()
			tm.commit("one")
			tm.push()
		}, "Go"},
		{"a push above a save that is published", func(tm team) {
			testsite.Save(tm.T, tm.site, "b.yaml", "title: B2\n")
			tm.pull()
			tm.commit("one")
			tm.push()
		}, "one,Edit b.yaml"},
		{"saves that a rebase has copied", func(tm team) {
			tm.slip()
			tm.pull()
			tm.git("rebase", "-q", "--force-rebase", "origin/live")
			tm.commit("one")
			tm.push()
		}, "Go"},
		{"saves of the first release", func(tm team) {
			for _, text := range []string{"key: SECRET\n", "title: A2\n"} {
				testsite.Check(tm.T, os.WriteFile(filepath.Join(tm.clone, "a.yaml"), []byte(text), 0o666))
				tm.git("commit", "-qam", "Edit a.yaml", "--author", "admin <admin@stet.invalid>")
			}
			tm.commit("one")
			tm.push()
		}, "Go"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			tm := newTeam(t)
			test.steps(tm)
			tm.publish()
			tm.pull() // the branch is never rewound
			if history := tm.git("log", "-p", "-m", "origin/live"); strings.Contains(history, "SECRET") {
				t.Errorf("live's history has the secret:\n%s", history)
			}
			merged := tm.git("log", "--topo-order", "--format=%s", "origin/live^1..origin/live^2")
			if got := strings.ReplaceAll(merged, "\n", ","); got != test.want {
				t.Errorf("the publish merged %q, want %q", got, test.want)
			}
			if diff := tm.git("diff", "HEAD", "origin/live"); diff != "" {
				t.Errorf("the branch differs from live:\n%s", diff)
			}
		})
	}
}
