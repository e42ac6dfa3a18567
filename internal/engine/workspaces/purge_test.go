package workspaces_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/outbound/journal"
)

var purge = workspaces.DeleteRequest{Name: testsite.Workspace, Force: true, Purge: true}

func gitIn(t *testing.T, s *site.Site, args ...string) string {
	t.Helper()
	out, err := gitcmd.Run(t.Context(), s.Layout.Repo(), args...)
	testsite.Check(t, err)
	return string(out)
}

// traces lists the files of the site that have word in their names or content, and says so if an object has it.
func traces(t *testing.T, s *site.Site, word string) (found []string) {
	t.Helper()
	if strings.Contains(gitIn(t, s, "cat-file", "--batch-all-objects", "--batch"), word) {
		found = append(found, "an object")
	}
	testsite.Check(t, filepath.WalkDir(s.Dir(), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := os.ReadFile(path)
		if bytes.Contains(data, []byte(word)) || strings.Contains(path, word) {
			found = append(found, path)
		}
		return err
	}))
	return found
}

func TestAPurgeErasesWhatOnlyTheWorkspaceHeld(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, testsite.Files{"a.yaml": "title: A\n"})
	admin := testsite.Admin(s)
	must := func(_ any, err error) {
		t.Helper()
		testsite.Check(t, err)
	}
	gitIn(t, s, "config", "core.logAllRefUpdates", "always")

	// An earlier workspace of the name had it, in a pack and a reflog by now, and set a file aside.
	testsite.Save(t, s, "a.yaml", "title: A\nkey: HUSH\n")
	gitIn(t, s, "update-ref", "--create-reflog", "refs/tags/seen", "spring")
	gitIn(t, s, "update-ref", "refs/tags/seen", "live")
	gitIn(t, s, "gc", "-q")
	must(workspaces.Open(t.Context(), admin, workspaces.OpenRequest{Name: testsite.Workspace}))
	folder := s.Layout.Folder(testsite.Workspace)
	testsite.Check(t, os.WriteFile(filepath.Join(folder, ".env"), []byte("HUSH"), 0o666))
	must(workspaces.Delete(t.Context(), admin, workspaces.DeleteRequest{Name: testsite.Workspace, Force: true}))

	// This one has it in a file's name, and shares one file with live and one with another workspace.
	must(workspaces.Create(t.Context(), admin, workspaces.CreateRequest{Name: testsite.Workspace}))
	testsite.Save(t, s, "HUSH.yaml", "key: HUSH\n")
	testsite.Save(t, s, "public.yaml", "title: Public\n")
	testsite.Save(t, s, "shared.yaml", "title: Shared\n")
	must(publish.Run(t.Context(), admin, publish.Request{Scope: testsite.Scope, Records: []request.Selector{"public.yaml"}}))
	must(workspaces.Create(t.Context(), admin, workspaces.CreateRequest{Name: "spring-2"}))
	other := request.Scope{Workspace: "spring-2"}
	must(records.Save(t.Context(), admin, records.SaveRequest{Scope: other, Record: "shared.yaml", Content: new([]byte("title: Shared\n"))}))
	otherAside := filepath.Join(s.Layout.SetAside(), "2027-03-01T090000Z-spring-2-123")
	testsite.Check(t, os.MkdirAll(otherAside, 0o777))
	if before := traces(t, s, "HUSH"); len(before) < 4 {
		t.Fatalf("the test has left too few traces: %v", before)
	}
	position := s.Outbox.Last()

	result, err := workspaces.Delete(t.Context(), admin, purge)
	testsite.Check(t, err)
	if left := traces(t, s, "HUSH"); len(left) > 0 {
		t.Errorf("the secret is still in %v", left)
	}
	want := "[{refs/heads/live [public.yaml]} {refs/stet/workspaces/spring-2 [shared.yaml]}]"
	if got := fmt.Sprint(result.Purged.Reachable); got != want {
		t.Errorf("still reachable: %s, want %s", got, want)
	}
	must(os.Stat(otherAside))
	gitIn(t, s, "fsck", "--strict")
	must(publish.Run(t.Context(), admin, publish.Request{Scope: other}))
	for position != s.Outbox.Last() {
		var events []journal.Event
		events, position, err = s.Outbox.Read(position)
		testsite.Check(t, err)
		for _, e := range events {
			if e.Type == journal.Missed {
				t.Error("a reader of the journal finds a gap")
			}
		}
	}
}

func TestAPurgeIsRefused(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	testsite.Save(t, s, "a.yaml", "key: HUSH\n")
	remote := testsite.Admin(s)
	remote.User, remote.Remote = "admin", true
	refused := func(why string, session txn.Session, r workspaces.DeleteRequest, want problem.Kind) {
		t.Helper()
		_, err := workspaces.Delete(t.Context(), session, r)
		if kind := problem.From(err).Kind(); kind != want || len(testsite.Drafts(t, s)) != 1 {
			t.Errorf("%s: got %q (%v), want %q and the draft kept", why, kind, err, want)
		}
	}
	refused("no admin", txn.Operator(s, "editor"), purge, problem.Denied)
	refused("from afar", remote, purge, problem.Usage)
	refused("drafts", testsite.Admin(s), workspaces.DeleteRequest{Name: testsite.Workspace, Purge: true}, problem.Usage)
	refused("another name", testsite.Admin(s), workspaces.DeleteRequest{Name: "sprung", Purge: true}, problem.NotFound)
	s.Running.Store(true)
	refused("a daemon", testsite.Admin(s), purge, problem.Usage)
}
