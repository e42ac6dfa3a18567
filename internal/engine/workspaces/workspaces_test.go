package workspaces_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

func TestADeleteNeedsForceAndTheRightAndCanBeUndone(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	admin := testsite.Admin(s)
	testsite.Save(t, s, "news/a.yaml", "id: a\n")
	for _, c := range []struct {
		user  content.User
		force bool
		want  problem.Kind
	}{
		{"admin", false, problem.Usage},
		{"editor", false, problem.Denied},
		{"editor", true, problem.Denied},
	} {
		_, err := workspaces.Delete(t.Context(), txn.Remote(s, c.user), workspaces.DeleteRequest{Name: testsite.Workspace, Force: c.force})
		if refusals := problem.From(err); len(refusals) != 1 || refusals.Kind() != c.want {
			t.Errorf("%s with force %v got %v, want one problem of kind %s", c.user, c.force, err, c.want)
		}
	}

	deleted, err := workspaces.Delete(t.Context(), admin, workspaces.DeleteRequest{Name: testsite.Workspace, Force: true})
	testsite.Check(t, err)
	if list, err := workspaces.List(t.Context(), admin); err != nil || len(list.Workspaces) != 0 {
		t.Fatalf("after the delete there are %v, and the error %v", list.Workspaces, err)
	}
	_, from, _ := strings.Cut(deleted.Undo, "--from ")
	_, err = workspaces.Create(t.Context(), admin, workspaces.CreateRequest{Name: testsite.Workspace, From: request.Revision(from)})
	testsite.Check(t, err)
	if got := testsite.Drafts(t, s); !slices.Equal(got, []content.Path{"news/a.yaml"}) {
		t.Errorf("%q brought back the drafts %v", deleted.Undo, got)
	}
}

func TestClosingAFolderSavesItFirst(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	admin := testsite.Admin(s)
	opened, err := workspaces.Open(t.Context(), admin, workspaces.OpenRequest{Name: testsite.Workspace})
	testsite.Check(t, err)
	testsite.Check(t, os.WriteFile(filepath.Join(opened.Workspace.Folder, "a.yaml"), []byte("id: a\n"), 0o666))

	_, err = workspaces.Close(t.Context(), admin, workspaces.CloseRequest{Name: testsite.Workspace})
	testsite.Check(t, err)
	if _, err := os.Stat(opened.Workspace.Folder); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the folder is still there: %v", err)
	}
	if got := testsite.Drafts(t, s); !slices.Equal(got, []content.Path{"a.yaml"}) {
		t.Errorf("the workspace has the drafts %v, want the file that was in its folder", got)
	}
}
