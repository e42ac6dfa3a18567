package review_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

// clashTwice gives a record's text two clashes, and an edit between them that merges.
func (s *site) clashTwice() {
	ours := strings.NewReplacer("May", "June", "three", "four", "the drawer.", "the top drawer.", "just starting", "new here")
	theirs := strings.NewReplacer("May", "April", "just starting", "a beginner")
	base := s.text(seedSwap)
	s.save(seedSwap, ours.Replace(base))
	other := workspace.Scope{Workspace: "other"}
	do(s, "editor", workspace.CreateWorkspace{Name: other.Workspace, NoFolder: true})
	do(s, "editor", workspace.Save{Scope: other, Record: seedSwap, Content: new([]byte(theirs.Replace(base)))})
	do(s, "editor", workspace.Publish{Scope: other})
}

func TestEachClashTakesASideOrNewText(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.clashTwice()
	p := s.as("editor").get(springPage)
	if forms := all(`<form class="conflict"(.*?)</form>`, p.body); len(forms) != 2 || strings.Contains(forms[0]+forms[1], "drawer.") {
		t.Fatalf("the conflicts are %q", forms)
	}
	next := p.press(seedSwap, "Use this text", "text", "Until July.\r\nOr later.").want(200, "Used your text")
	p.press(seedSwap, "Use this text", "text", "A second thought").want(409, "A second thought")
	next.press(seedSwap, "Keep live’s").want(200).lacks("Conflict in").press(seedSwap, "Publish").press("", "Publish").want(200)
	for _, want := range []string{"\nUntil July.\nOr later.\n\n## How", "the top drawer.", "a beginner"} {
		if got := s.text(seedSwap); !strings.Contains(got, want) {
			t.Errorf("live lacks %q:\n%s", want, got)
		}
	}
}

func TestALockedConflictIsNotApprovedButWithdrawnAndResolved(t *testing.T) {
	t.Parallel()
	s := newSite(t, "press/other.yaml", "title: Other\n")
	s.submitReport()
	s.set("press/other.yaml", "title=Fit")
	s.step("editor", workspace.Submit, "")
	counsel := s.as("counsel")
	before := counsel.get(springPage)
	s.setLive(report, "title=Theirs")

	before.press(report, "Approve").want(409)
	p := counsel.get(springPage).want(200, "It cannot be approved")
	if got := p.buttons(report); strings.Contains(got, "Approve") || !strings.Contains(got, "Reject") {
		t.Errorf("counsel is offered %q", got)
	}
	p.press(bulk, "Approve").want(200, "Approve 1 change")

	p = s.as("editor").get(springPage).lacks("Keep live’s").press(report, "Withdraw and resolve").press("", "Withdraw and resolve").want(200, "Settle each conflict")
	p.press(report, "Use this text", "text", "Ours and theirs").want(200).press(report, "Submit for review").want(200)
	s.wantField(spring, report, "title", "Ours and theirs")
	counsel.get(springPage).press(report, "Approve", "message", "Checked with the auditor").want(200, "Approved 1 change.", "Checked with the auditor")
}

func TestAChangeWithAnErrorIsNotOfferedForApproval(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	closed := workspace.Scope{Workspace: "campaign-a"} // where counsel is no member
	do(s, "admin", workspace.CreateWorkspace{Name: closed.Workspace, NoFolder: true})
	for _, scope := range []workspace.Scope{spring, closed} {
		do(s, "admin", workspace.Set{Scope: scope, Record: report, Set: []workspace.Assignment{"contact=nobody"}})
		do(s, "admin", workspace.Review{Scope: scope, Step: workspace.Submit})
		s.as("counsel").get("/workspaces/"+string(scope.Workspace)).want(200, "It cannot be approved", ">Reject<").lacks(">Approve<")
	}
}

func TestTicksSurvivePaging(t *testing.T) {
	t.Parallel()
	var files []string
	for i := range 30 {
		files = append(files, fmt.Sprintf("news/seed/%02d.yaml", i), "title: One of many\n")
	}
	s := newSite(t, files...)
	do(s, "admin", workspace.Copy{Scope: spring, Record: "news/seed", Dest: "news/copy"})
	s.submitReport() // on the second page
	s.as("counsel").get(springPage).want(200).press(bulk, "Approve").want(200, "Approve 1 change")

	v := s.as("editor")
	first := v.get(springPage)
	second := v.send("POST", springPage, url.Values{"turn": {"2"}, "change": {first.tick("news/copy/03.yaml")}}).want(200, "26–31 of 31", "1 on other pages")
	asked := second.press(bulk, "Publish", "change", second.tick("news/copy/27.yaml")).want(200, "Publish 2 changes")
	if back := asked.follow("Cancel"); !strings.Contains(back.part("news/copy/27.yaml"), " checked>") {
		t.Errorf("cancelling lost the tick:\n%s", back.body)
	}
	asked.press("", "Publish").want(200, "Published 2 changes.").lacks("on other pages")
	s.wantField(live, "news/copy/03.yaml", "title", "One of many")
}
