package history_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// A story publishes random changes to a small site.
type story struct {
	*testing.T
	random  *rand.Rand
	session workspace.Session
	repo    *repo.Repo
	made    int
}

var spring = workspace.Scope{Workspace: "spring"}

func must[R any](s *story, request workspace.Request[R]) R {
	s.Helper()
	result, err := request.Run(s.Context(), s.session)
	if err != nil {
		s.Fatalf("%+v: %v", request, err)
	}
	return result
}

func newStory(t *testing.T, seed uint64) *story {
	dir := filepath.Join(t.TempDir(), "site")
	if _, err := workspace.Init(t.Context(), dir, workspace.InitOptions{}); err != nil {
		t.Fatal(err)
	}
	site, err := workspace.Open(t.Context(), dir, workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { site.Close() })
	objects, err := repo.Open(filepath.Join(dir, "repo.git"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { objects.Close() })
	s := &story{T: t, random: rand.New(rand.NewPCG(seed, 0)), session: site.Operator(""), repo: objects}
	must(s, workspace.CreateWorkspace{Name: spring.Workspace, NoFolder: true})
	return s
}

// files returns what a branch holds, less the policy.
func (s *story) files(branch string) map[repo.Path]repo.File {
	hash, _ := s.repo.Ref("refs/heads/" + repo.Ref(branch))
	commit, err := s.repo.Commit(hash)
	files := map[repo.Path]repo.File{}
	if err == nil {
		err = s.repo.Walk(commit.Tree, "", func(path repo.Path, file repo.File) error { files[path] = file; return nil })
	}
	if err != nil {
		s.Fatal(err)
	}
	delete(files, "stet.yaml")
	return files
}

// change makes one draft, or is refused, as a page that would move into itself is.
func (s *story) change() {
	s.made++
	paths := slices.Sorted(maps.Keys(s.files("spring")))
	var record, page repo.Path
	if len(paths) > 0 {
		record, page = paths[s.random.IntN(len(paths))], paths[s.random.IntN(len(paths))].Dir()
	}
	whole, name := record, fmt.Sprint("n", s.made)
	if strings.HasPrefix(record.Name(), "index.") {
		whole = record.Dir()
	}
	ctx, title := s.Context(), []workspace.Assignment{workspace.Assignment("title=" + name)}
	switch choice := s.random.IntN(7); {
	case choice == 0:
		must(s, workspace.New{Scope: spring, Path: workspace.Selector(string(page.Join(name).Join("index.yaml"))), Set: title})
	case choice == 1 || len(paths) < 4:
		must(s, workspace.New{Scope: spring, Path: workspace.Selector(string(page.Join(name + ".yaml"))), Set: title})
	case choice == 2:
		_, _ = workspace.Remove{Scope: spring, Record: workspace.Selector(string(whole)), Recursive: true}.Run(ctx, s.session)
	case choice == 3:
		must(s, workspace.Set{Scope: spring, Record: workspace.Selector(string(record)), Set: title})
	default:
		_, _ = workspace.Move{Scope: spring, Record: workspace.Selector(string(whole)), Dest: workspace.Selector(string(page.Join(name + whole.Ext())))}.Run(ctx, s.session)
	}
}

func TestRevertingEachPublishInTurnRetracesLive(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := newStory(t, seed)
			var before []map[repo.Path]repo.File
			var commits []repo.Hash
			for range 8 {
				was := s.files("live")
				for range 3 {
					s.change()
				}
				if published := must(s, workspace.Publish{Scope: spring}); len(published.Changes) > 0 {
					before, commits = append(before, was), append(commits, published.Commit)
				}
			}
			if len(commits) < 4 {
				t.Fatalf("only %d publishes were made", len(commits))
			}
			for i, commit := range slices.Backward(commits) {
				must(s, workspace.Revert{Commit: workspace.Revision(commit.String())})
				if diff := cmp.Diff(before[i], s.files("live")); diff != "" {
					t.Fatalf("after reverting publish %d:\n%s", i, diff)
				}
			}
		})
	}
}
