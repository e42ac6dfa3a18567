package mirror

import (
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/repo"
)

// siteRepo returns a repository with one commit on each of some refs.
func siteRepo(t *testing.T, message string, refs ...repo.Ref) *repo.Repo {
	t.Helper()
	r, err := repo.Init(filepath.Join(t.TempDir(), "repo.git"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	batch, by := r.Batch(), repo.Signature{Name: "editor", Email: "editor@example.org"}
	tree, err := batch.EditTree(repo.Hash{}, map[repo.Path]repo.File{"a.yaml": {Hash: batch.AddBlob(nil), Mode: repo.Regular}})
	commit := batch.AddCommit(repo.Commit{Tree: tree, Author: by, Committer: by, Message: message})
	for _, ref := range refs {
		if err == nil {
			_, err = batch.Apply(repo.RefUpdate{Ref: ref, New: commit})
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCredentialsInAURLSignInAndAreNeverShown(t *testing.T) {
	ours, theirs := siteRepo(t, "ours", gitremote.Live), siteRepo(t, "")
	git, _ := exec.LookPath("git")
	backend := &cgi.Handler{Path: git, Args: []string{"http-backend"}, Env: []string{
		"GIT_PROJECT_ROOT=" + filepath.Dir(theirs.Dir()), "GIT_HTTP_EXPORT_ALL=1", "REMOTE_USER=backup",
	}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if name, password, _ := r.BasicAuth(); name != "backup" || password != "right/s3cret" {
			http.Error(w, "no such password as "+password, http.StatusForbidden)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	defer server.Close()
	host := strings.TrimPrefix(server.URL, "http://")

	for _, address := range []string{
		"http://backup:s3cret@" + host + "/repo.git", "http://s3cret@" + host + "/repo.git", "http://backup:a@s3cret#/x@" + host + "/repo.git",
		"http://" + host + "/repo.git?token=s3cret", "HTTP://backup:s3cret@" + host + "/repo.git",
	} {
		remote := gitremote.New(address)
		err := push(t.Context(), ours, remote, false)
		if err == nil || strings.Contains(err.Error()+remote.String(), "s3cret") || !strings.HasSuffix(remote.String(), host+"/repo.git") {
			t.Errorf("%s is shown as %s, with: %v", address, remote, err)
		}
	}
	if err := push(t.Context(), ours, gitremote.New("http://backup:right%2Fs3cret@"+host+"/repo.git"), false); err != nil {
		t.Fatal(err)
	}
	want, _ := ours.Ref(gitremote.Live)
	if got, _ := theirs.Ref(gitremote.Live); got != want {
		t.Errorf("the remote's live is at %s", got)
	}
}

func TestARemoteThatCannotPushAtomicallyIsStillServed(t *testing.T) {
	ours, theirs := siteRepo(t, "ours", gitremote.Live, "refs/stet/format"), siteRepo(t, "")
	if out, err := exec.Command("git", "--git-dir", theirs.Dir(), "config", "receive.advertiseAtomic", "false").CombinedOutput(); err != nil {
		t.Fatal(string(out))
	}
	if err := push(t.Context(), ours, gitremote.New(theirs.Dir()), false); err != nil {
		t.Fatal(err)
	}
	if refs, _ := theirs.Refs("refs/"); len(refs) != 2 {
		t.Error(refs)
	}
}

func TestARemotesOwnBranchIsNotOverwrittenByAWorkspaceOfItsName(t *testing.T) {
	ours := siteRepo(t, "ours", gitremote.Live, "refs/heads/main", "refs/stet/workspaces/main")
	theirs := siteRepo(t, "theirs", "refs/heads/main")
	before, _ := theirs.Ref("refs/heads/main")
	err := push(t.Context(), ours, gitremote.New(theirs.Dir()), false)
	if after, _ := theirs.Ref("refs/heads/main"); err == nil || after != before {
		t.Errorf("main went from %s to %s: %v", before, after, err)
	}
}
