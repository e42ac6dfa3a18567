package safety

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

const deskStage = "  - {name: desk, path: /news, reviewers: [legal]}\n"

func TestAnApprovedMoveDoesNotCarryInLivesLaterEdit(t *testing.T) {
	n := newNewsroom(t)
	do(n, n.editor, workspace.Move{Scope: w, Record: "a", Dest: "/press/a.yaml"})
	n.pass()
	n.publish("a", "body=later")
	refused(n, n.editor, workspace.Publish{Scope: w}, "outside stage legal")
	refused(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Approve}, "outside stage legal")

	do(n, n.editor, workspace.UpdateWorkspace{Name: "w"})
	refused(n, n.editor, workspace.Publish{Scope: w}, "needs 1 approval")
	do(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Approve})
	do(n, n.editor, workspace.Publish{Scope: w})
}

func TestAnApprovalSurvivesAnEditThatItsStageHasSeen(t *testing.T) {
	n := newNewsroom(t)
	do(n, n.editor, workspace.Move{Scope: w, Record: "p", Dest: "/news/p.yaml"})
	n.pass()
	do(n, n.admin, workspace.Set{Record: "p", Live: true, Set: []workspace.Assignment{"title=later"}})
	do(n, n.editor, workspace.UpdateWorkspace{Name: "w"})
	do(n, n.editor, workspace.Publish{Scope: w})
}

func TestSubmitApprovePublishWorksFromBehindAndWithUnstagedDrafts(t *testing.T) {
	n := newNewsroom(t)
	do(n, n.editor, workspace.Move{Scope: w, Record: "a", Dest: "/press/a.yaml"})
	n.set(w, "b", "title=unstaged")
	n.publish("a", "body=later")
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Submit})
	if shown := n.read("workspaces/w/press/a.yaml"); !strings.Contains(shown, "later") {
		t.Errorf("the reviewer is shown %q", shown)
	}
	do(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Approve})
	if published := do(n, n.editor, workspace.Publish{Scope: w}); len(published.Changes) != 2 {
		t.Errorf("published %v", published.Changes)
	}
}

func TestSubmitLocksOnlyWhatCanBecomeValidWithoutAnEdit(t *testing.T) {
	n := newNewsroom(t)
	save := func(text string) {
		do(n, n.editor, workspace.Save{Scope: w, Record: "/press/n.yaml", Content: new([]byte(text))})
	}
	for _, text := range []string{"title: a: b\n", "slug: a\n"} {
		save(text)
		refused(n, n.editor, workspace.Review{Scope: w, Step: workspace.Submit}, "not submitted")
		refused(n, n.editor, workspace.Save{Scope: w, Record: "/press/n.yaml", Action: "submit"}, "not submitted")
	}
	save("see: published-later\n")
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Submit})
}

func TestRevertBringsUnderAStageOnlyWhatWasLiveUnderIt(t *testing.T) {
	n := newNewsroom(t)
	edit := n.publish("a", "title=second")
	do(n, n.editor, workspace.Remove{Scope: other, Record: "b"})
	deletion := do(n, n.editor, workspace.Publish{Scope: other}).Commit
	do(n, n.editor, workspace.Move{Scope: other, Record: "a", Dest: "/blog/a.yaml"})
	move := do(n, n.editor, workspace.Publish{Scope: other}).Commit
	n.setPolicy(policy + deskStage)
	refused(n, n.editor, workspace.Revert{Commit: workspace.Revision(deletion.String())}, "stage desk")
	refused(n, n.editor, workspace.Revert{Commit: workspace.Revision(move.String())}, "stage desk")

	do(n, n.editor, workspace.UpdateWorkspace{Name: "w"})
	do(n, n.editor, workspace.Move{Scope: w, Record: "a", Dest: "/news/a.yaml"})
	n.pass()
	do(n, n.editor, workspace.Publish{Scope: w})
	refused(n, n.editor, workspace.Revert{Commit: edit}, "stage desk")

	n.set(w, "a", "title=third")
	n.pass()
	reviewed := do(n, n.editor, workspace.Publish{Scope: w}).Commit
	do(n, n.editor, workspace.Revert{Commit: workspace.Revision(reviewed.String())})
}

func TestAWorkspaceComesBackWithItsApprovalsOnlyOnce(t *testing.T) {
	n := newNewsroom(t)
	n.setPolicy(strings.Replace(policy, "reviewers: [legal]", "reviewers: [legal], locked: false", 1))
	n.set(w, "p", "title=approved")
	n.pass()
	remove := workspace.DeleteWorkspace{Name: "w", Force: true}
	bringBack := workspace.CreateWorkspace{Name: "w", From: undoOf(do(n, n.editor, remove).Undo)}
	do(n, n.editor, bringBack)
	do(n, n.editor, workspace.Publish{Scope: w, DryRun: true})
	do(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Reject})
	do(n, n.editor, remove)
	do(n, n.editor, bringBack)
	refused(n, n.editor, workspace.Publish{Scope: w}, "needs 1 approval")
}

func TestTheLogMarksAnEditInPlaceUnderAStage(t *testing.T) {
	n := newNewsroom(t)
	for record, want := range map[workspace.Selector]workspace.Bypass{"p": "in-place", "a": ""} {
		do(n, n.admin, workspace.Set{Record: record, Live: true, Set: []workspace.Assignment{"title=direct"}})
		ofSite := do(n, n.editor, workspace.Log{}).Publishes[0].Unreviewed
		ofRecord := do(n, n.editor, workspace.Log{Record: record}).Versions[0].Edits[0].Unreviewed
		if ofSite != want || ofRecord != want {
			t.Errorf("%s is marked %q and %q, want %q", record, ofSite, ofRecord, want)
		}
	}
}

func TestSlipsInAPolicyAreWarnedOf(t *testing.T) {
	n := newNewsroom(t)
	if warnings := do(n, n.admin, workspace.Check{}).Warnings; len(warnings) > 0 {
		t.Errorf("a sound policy has the warnings %q", warnings)
	}
	for _, c := range []struct{ old, slip, want string }{
		{"/press", "/pres", "/pres of stage legal covers no file"},
		{"allow: [read]}", "allow: [read], path: /pres}", "/pres of the grant to legal covers no file"},
		{"**/*.yaml", "**/*.yml", "of type page covers no file"},
		{"stages:", "  late: {match: news/*}\nstages:", "of type late covers no file"},
		{"/press", "/hr", "nothing can pass stage legal"},
	} {
		n.warns(n.setPolicy(strings.Replace(policy, c.old, c.slip, 1)).Warnings, c.want, true)
		n.warns(do(n, n.admin, workspace.Check{}).Warnings, c.want, true)
	}
	for key, slip := range map[string]bool{"_acess": true, "access": true, "_Access": true, "_address": false} {
		text := key + ": {inherit: false}\n"
		do(n, n.admin, workspace.Save{Scope: w, Record: "/news/index.yaml", Content: new([]byte(text))})
		n.warns(do(n, n.admin, workspace.Check{Scope: w}).Warnings, "sets no permissions", slip)
	}
	handOver := strings.NewReplacer("admin: {admin: true}", "admin: {}", "editor: {", "editor: {admin: true, ")
	n.warns(n.setPolicy(handOver.Replace(policy)).Warnings, "admin is no longer an admin", true)
}
