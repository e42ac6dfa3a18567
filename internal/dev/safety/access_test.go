package safety

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

func TestAForgottenVersionComesBackByNoRoute(t *testing.T) {
	n := newNewsroom(t)
	n.set(w, "a", "body=SECRET")
	discarded := undoOf(do(n, n.editor, workspace.DeleteWorkspace{Name: "w", Force: true}).Undo)
	bringBack := workspace.CreateWorkspace{Name: "w", From: discarded}
	do(n, n.editor, bringBack)
	do(n, n.editor, workspace.Publish{Scope: w})
	behind := undoOf(do(n, n.editor, workspace.DeleteWorkspace{Name: "w"}).Undo)
	scrub := n.publish("a", "body=clean")
	do(n, n.admin, workspace.Forget{Record: "a", Version: "2"})

	refused(n, n.editor, workspace.Revert{Commit: scrub}, "forgotten")
	for _, from := range []workspace.Revision{discarded, behind} {
		do(n, n.editor, workspace.CreateWorkspace{Name: "w", From: from})
		if text := n.read("workspaces/w/news/a.yaml"); strings.Contains(text, "SECRET") {
			t.Errorf("the workspace came back with %q", text)
		}
		do(n, n.editor, workspace.DeleteWorkspace{Name: "w", Force: true})
	}
}

func TestTheTrashDoesNotHoldAForgottenVersion(t *testing.T) {
	n := newNewsroom(t)
	n.publish("a", "body=SECRET")
	do(n, n.editor, workspace.Remove{Scope: other, Record: "a"})
	deletion := do(n, n.editor, workspace.Publish{Scope: other}).Commit
	do(n, n.admin, workspace.Forget{Record: "a", Version: "2"})

	refused(n, n.editor, workspace.Revert{Commit: workspace.Revision(deletion.String())}, "forgotten")
	do(n, n.editor, workspace.UpdateWorkspace{Name: "w"})
	n.warns(do(n, n.editor, workspace.Restore{Scope: w, Record: "a"}).Warnings, "an earlier one comes back", true)
	if text := n.read("workspaces/w/news/a.yaml"); !strings.Contains(text, "first") {
		t.Errorf("the trash gave %q", text)
	}
}

func TestAPreviewLinkHasNoCommentsAndEndsWithItsWorkspace(t *testing.T) {
	n := newNewsroom(t)
	n.set(w, "a", "title=new")
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Submit, Message: "between us"})
	link := do(n, n.editor, api.CreatePreview{Workspace: "w"})
	if !strings.Contains(strings.Join(link.Notes, " "), "anyone with this link can read all of workspace w") {
		t.Errorf("the notes are %q", link.Notes)
	}
	if seen := do(n, n.editor.Preview("w"), workspace.GetStatus{Scope: w}).Changes[0].Comments; len(seen) > 0 {
		t.Errorf("a preview shows %v", seen)
	}
	do(n, n.editor, workspace.DeleteWorkspace{Name: "w", Force: true})
	if left := do(n, n.editor, api.ListTokens{}).Tokens; len(left) > 0 {
		t.Errorf("the link is left: %v", left)
	}
}

func TestAMoveThatOpensHistoryWarns(t *testing.T) {
	n := newNewsroom(t)
	const words = "old versions readable too, by: editor, counsel"
	n.warns(do(n, n.admin, workspace.Move{Scope: other, Record: "b", Dest: "/blog/b.yaml"}).Warnings, "old versions", false)
	n.warns(do(n, n.admin, workspace.Move{Scope: other, Record: "pay", Dest: "/news/pay.yaml"}).Warnings, words, true)
	n.warns(do(n, n.admin, workspace.Publish{Scope: other}).Warnings, words, true)
}

func TestOnlyAnAdminSnapshotsTheRoot(t *testing.T) {
	n := newNewsroom(t)
	refused(n, n.editor, workspace.Snapshot{Record: "/"}, "only an admin")
	do(n, n.editor, workspace.Snapshot{Record: "/news"})
	do(n, n.admin, workspace.Snapshot{Record: "/"})
}
