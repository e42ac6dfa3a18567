package gitremote

import (
	"encoding/base64"
	"errors"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/repo"
)

func TestCredentialsAreTakenOutOfAnAddress(t *testing.T) {
	basic := func(text string) string { return "Basic " + base64.StdEncoding.EncodeToString([]byte(text)) }
	for _, test := range []struct{ address, forGit, display, authorization string }{
		{"/backup/site.git", "/backup/site.git", "/backup/site.git", ""},
		{"git@example.org:site.git", "git@example.org:site.git", "git@example.org:site.git", ""},
		{"ssh://git@example.org/site.git", "ssh://git@example.org/site.git", "ssh://example.org/site.git", ""},
		{"https://bot:s3cret@example.org/s.git", "https://example.org/s.git", "https://example.org/s.git", basic("bot:s3cret")},
		{"https://bot:s3cret%2F@example.org/s.git", "https://example.org/s.git", "https://example.org/s.git", basic("bot:s3cret/")},
		{"https://bot:a@s3cret@example.org/s.git", "https://example.org/s.git", "https://example.org/s.git", basic("bot:a@s3cret")},
		{"https://example.org/s.git?key=s3cret", "https://example.org/s.git?key=s3cret", "https://example.org/s.git", ""},
	} {
		r := New(test.address)
		if r.address != test.forGit || r.String() != test.display || r.authorization != test.authorization {
			t.Errorf("%s: got %q, %q, %q", test.address, r.address, r, r.authorization)
		}
		if logged := r.redact("cannot reach " + test.address); strings.Contains(logged, "s3cret") {
			t.Errorf("%s: the log has %q", test.address, logged)
		}
	}
}

// newRepo returns a repository with two commits, of which the second is the first's child.
func newRepo(t *testing.T, refs ...repo.Ref) (r *repo.Repo, first, second repo.Hash) {
	t.Helper()
	r, err := repo.Init(filepath.Join(t.TempDir(), "repo.git"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	batch, by := r.Batch(), repo.Signature{Name: "editor", Email: "editor@example.org"}
	tree, err := batch.EditTree(repo.Hash{}, map[repo.Path]repo.File{"a.yaml": {Hash: batch.AddBlob(nil), Mode: repo.Regular}})
	first = batch.AddCommit(repo.Commit{Tree: tree, Author: by, Committer: by, Message: "first"})
	second = batch.AddCommit(repo.Commit{Tree: tree, Parents: []repo.Hash{first}, Author: by, Committer: by, Message: "second"})
	for _, ref := range refs {
		if err == nil {
			_, err = batch.Apply(repo.RefUpdate{Ref: ref, New: second})
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return r, first, second
}

func TestACopyGetsOnlyBranchesAndStetsOwnRefs(t *testing.T) {
	r, _, tip := newRepo(t, Live, "refs/heads/spring", "refs/stet/history", "refs/tags/v1")
	want := Refs{Live: tip, "refs/heads/spring": tip, "refs/stet/history": tip}
	if got, err := OfSite(r); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestLiveOnlyContinuesForwards(t *testing.T) {
	r, first, second := newRepo(t, Live)
	for _, test := range []struct {
		name      string
		old, next repo.Hash
		want      bool
	}{
		{"from nothing", repo.Hash{}, first, true},
		{"unchanged", first, first, true},
		{"forwards", first, second, true},
		{"backwards", second, first, false},
		{"from an unknown commit", repo.HashBlob([]byte("unknown")), second, false},
	} {
		if got, err := Continues(r, test.old, test.next); err != nil || got != test.want {
			t.Errorf("%s: got %v, %v", test.name, got, err)
		}
	}
}

func TestARemoteWithoutAtomicPushesIsRecognized(t *testing.T) {
	ours, _, tip := newRepo(t, Live)
	theirs, _, _ := newRepo(t)
	if _, err := gitcmd.Run(t.Context(), theirs.Dir(), "--git-dir=.", "config", "receive.advertiseAtomic", "false"); err != nil {
		t.Fatal(err)
	}
	remote := New(theirs.Dir())
	if _, err := remote.Run(t.Context(), ours, "", []string{"push", "--atomic"}, string(Live)); !errors.Is(err, ErrNoAtomicPush) {
		t.Fatalf("an atomic push: %v", err)
	}
	if _, err := remote.Run(t.Context(), ours, "", []string{"push"}, string(Live)); err != nil {
		t.Fatal(err)
	}
	if refs, err := remote.Refs(t.Context(), ours); err != nil || refs[Live] != tip {
		t.Errorf("got %v, %v", refs, err)
	}
}
