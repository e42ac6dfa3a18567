package push_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

const records = 3

var spring = workspace.Scope{Workspace: "spring"}

// A scene has three people who each write their own field of every record:
// one in a clone, one by commands in the same workspace, and one on live.
type scene struct {
	t       *testing.T
	site    *workspace.Site
	clone   string
	written map[string]string // the last value, by "record field"
}

func newScene(t *testing.T) *scene {
	files := map[string]string{"stet.yaml": "format: 1\nusers: {admin: {admin: true}, pusher: {admin: true}, writer: {admin: true}}\n"}
	for i := range records {
		// The fields are far apart, so that git's own merges are clean.
		files[fmt.Sprintf("r%d.yaml", i)] = fmt.Sprintf("id: r%d\n\n\npushed: v\n\n# a\n\nsaved: v\n\n# b\n\nlive: v\n", i)
	}
	dir := servertest.NewSite(t, files)
	site, err := workspace.Open(t.Context(), string(dir), workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { site.Close() })
	s := &scene{t: t, site: site, clone: t.TempDir(), written: map[string]string{}}
	must(s, "admin", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	s.git("clone", "-q", "-b", "spring", dir.Repo(), ".")
	return s
}

func must[R any](s *scene, user workspace.User, request workspace.Request[R]) R {
	s.t.Helper()
	result, err := request.Run(s.t.Context(), s.site.Operator(user))
	if err != nil {
		s.t.Fatalf("%+v: %v", request, err)
	}
	return result
}

func (s *scene) try(args ...string) (string, error) {
	settings := []string{"-c", "user.name=pusher", "-c", "user.email=pusher@example.org", "-c", "core.fsync=none", "-c", "maintenance.auto=false"}
	out, err := gitcmd.Run(s.t.Context(), s.clone, append(settings, args...)...)
	return strings.TrimSpace(string(out)), err
}

func (s *scene) git(args ...string) string {
	s.t.Helper()
	out, err := s.try(args...)
	if err != nil {
		s.t.Fatal(err, out)
	}
	return out
}

func (s *scene) commit(id, value string) {
	path := filepath.Join(s.clone, s.git("grep", "-l", "^id: "+id))
	data, err := os.ReadFile(path)
	if err != nil {
		s.t.Fatal(err)
	}
	servertest.Write(s.t, path, regexp.MustCompile(`pushed: \w+`).ReplaceAllString(string(data), "pushed: "+value), 0o644)
	s.git("commit", "-qam", value)
	s.written[id+" pushed"] = value
}

// pull gives up where git finds a conflict, as it can in a rebase of what was published.
func (s *scene) pull(how, branch, undo string) {
	if _, err := s.try("pull", "-q", "--no-edit", how, "origin", branch); err != nil {
		s.git(undo, "--abort")
	}
}

func (s *scene) push(merge bool) error {
	bare := filepath.Join(s.site.Dir(), "repo.git")
	s.git("-C", bare, "fetch", "-q", "--no-write-fetch-head", s.clone, "spring")
	commit, _ := repo.ParseHash(s.git("rev-parse", "HEAD"))
	old, _ := repo.ParseHash(s.git("-C", bare, "rev-parse", "spring"))
	_, err := workspace.Push{Workspace: "spring", Commit: commit, Old: old, Merge: merge}.Run(s.t.Context(), s.site.Operator("pusher"))
	if err != nil && problem.From(err).Kind() != problem.Conflict {
		s.t.Fatal(err)
	}
	return err
}

func (s *scene) step(random *rand.Rand, value string) {
	id, choice := fmt.Sprint("r", random.IntN(records)), random.IntN(12)
	s.t.Log("step", value, "is", choice, "on", id)
	switch choice {
	case 0, 1:
		s.commit(id, value)
	case 2:
		must(s, "writer", workspace.Set{Scope: spring, Record: workspace.Selector(id), Set: []workspace.Assignment{workspace.Assignment("saved=" + value)}})
		s.written[id+" saved"] = value
	case 3, 4:
		must(s, "admin", workspace.Set{Live: true, Record: workspace.Selector(id), Set: []workspace.Assignment{workspace.Assignment("live=" + value)}})
		s.written[id+" live"] = value
	case 5:
		s.pull("--no-rebase", []string{"live", "spring"}[random.IntN(2)], "merge")
	case 6:
		s.pull("--no-rebase", "live", "merge")
	case 7, 8:
		if err := s.push(true); err != nil {
			s.t.Fatalf("edits of different fields conflict: %v", err)
		}
	case 9:
		s.t.Log(s.push(false)) // forced if need be, and refused if that would drop the writer's draft
	case 10:
		must(s, "admin", workspace.UpdateWorkspace{Name: "spring"})
	case 11:
		must(s, "admin", workspace.Publish{Scope: spring, Records: [][]workspace.Selector{nil, {workspace.Selector(id)}}[random.IntN(2)]})
	}
}

func TestNoOrderOfPushesPullsAndPublishesLosesAnEdit(t *testing.T) {
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	for seed := range uint64(3) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s, random := newScene(t), rand.New(rand.NewPCG(seed, 0))
			for i := range 30 {
				s.step(random, fmt.Sprint("v", i))
			}
			if err := s.push(true); err != nil {
				t.Fatal(err)
			}
			must(s, "admin", workspace.Publish{Scope: spring})
			for place, want := range s.written {
				id, field, _ := strings.Cut(place, " ")
				if got := must(s, "admin", workspace.Show{Record: workspace.Selector(id)}).Content; !strings.Contains(string(got), field+": "+want+"\n") {
					t.Errorf("%s is not %s:\n%s", place, want, got)
				}
			}
		})
	}
}
