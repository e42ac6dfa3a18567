package review_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

func TestEachUserIsOfferedOnlyWhatTheyMayDo(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(launch, "title=Soon")
	s.set(report, "title=Up")
	editor, writer, counsel := s.as("editor"), s.as("writer"), s.as("counsel")
	want := func(record string, buttons ...string) {
		t.Helper()
		for i, v := range []*visitor{editor, writer, counsel} {
			if got := v.get(springPage).buttons(record); got != buttons[i] {
				t.Errorf("%s: user %d is offered %q, want %q", record, i, got, buttons[i])
			}
		}
	}
	want(launch, "Publish, Schedule, Submit for review", "Submit for review", "")
	want(report, "Submit for review", "", "")
	s.step("editor", workspace.Submit, "", launch, report)
	want(launch, "Publish, Schedule, Withdraw", "Approve, Reject, Withdraw", "")
	want(report, "Withdraw", "", "Approve, Reject")

	// A form that was made for somebody else gets no further.
	address, form := counsel.get(springPage).form(report, "Approve")
	editor.send("POST", address, form).want(409)
	s.wantStatus(report, "in-review")

	counsel.send("POST", address, form).want(200, "Approved 1 change.")
	want(report, "Publish, Schedule, Withdraw", "", "Reject")
	editor.get(springPage).press(report, "Schedule").press("", "Schedule", "at", "2099-03-01T09:00").want(200, "1 Mar 2099, 09:00 UTC")
	want(report, "Publish, Schedule, Withdraw", "", "")
	editor.get("/").want(200, "1 Mar 2099, 09:00 UTC")
	editor.get(springPage).press(report, "Withdraw").press("", "Withdraw").want(200, "Withdrew 1 change.").get(springPage).lacks("Withdrew")
	s.wantStatus(report, "draft")
}

func TestARefusedFormKeepsWhatWasTyped(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.submitReport()
	s.set(launch, "title=Soon")
	asked := s.as("counsel").get(springPage).press(report, "Reject")
	asked.press("", "Reject", "message", " ").want(400, "needs a comment")
	asked.press("", "Reject", "message", strings.Repeat("x", 2<<20)).want(422, "over the limit")
	s.wantStatus(report, "in-review")
	s.step("editor", workspace.Withdraw, "", report)
	asked.press("", "Reject", "message", "A long thought").want(409, "A long thought")

	s.as("editor").get(springPage).press(launch, "Schedule").press("", "Schedule", "at", "2001-01-01T09:00", "message", "With the posters").
		want(400, "in the past", "With the posters").lacks("--at")
	s.wantStatus(launch, "draft")
}

func TestNothingIsApprovedOrPublishedThatWasNotShown(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.submitReport()
	s.set(launch, "title=Soon")
	counsel, editor := s.as("counsel").get(springPage), s.as("editor").get(springPage)
	asked := editor.press(launch, "Publish").want(200, "Publish 1 change")

	s.step("editor", workspace.Withdraw, "", report)
	s.set(report, "title=Unseen")
	s.step("editor", workspace.Submit, "", report)
	s.set(launch, "title=Unseen")
	counsel.press(report, "Approve").want(409, "has changed since")
	counsel.press(bulk, "Approve").want(409, "has changed since")
	asked.press("", "Publish").want(409, "has changed since")
	address, form := counsel.get(springPage).form(bulk, "Approve")
	form.Del("digest")
	counsel.send("POST", address, form).want(409)
	s.wantStatus(report, "in-review")
	s.wantStatus(launch, "draft")

	// An edit to another record does not void a decision about this one.
	counsel = counsel.get(springPage)
	s.set(launch, "title=Later")
	counsel.press(report, "Approve").want(200)
	s.wantStatus(report, "ready")
}

func TestApprovingAllCoversOnlyWhatTheConfirmationListed(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.submitReport()
	s.set("press", "title=Unseen")
	asked := s.as("counsel").get(springPage).press(bulk, "Approve").want(200, "Approve 1 change", "leaves out 1 change")
	s.step("editor", workspace.Submit, "")
	asked.press("", "Approve").want(409)
	s.wantStatus("press", "in-review")
}

func TestPublishingTakesTheTickedChangesOrAllThatAreNotHeld(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=Later")
	s.set("seed-swap", "title=Seeds")
	s.save(launch, strings.Replace(string(do(s, "admin", workspace.Show{Record: launch}).Content), "slug: launch", "extra: 1\nslug: big", 1))
	s.step("editor", workspace.Submit, "", late)
	p := s.as("editor").get(springPage).want(200, "Will not be published")

	p = p.press(bulk, "Publish", "change", p.tick(launch)).want(200, "slug stays “launch”").press("", "Publish").want(200, "Published 1 change.", "slug stays")
	s.wantField(live, launch, "extra", "1")
	s.wantStatus("seed-swap", "draft")
	p = p.press(bulk, "Publish").press("", "Publish", "message", "Seeds first").want(200, "Published 1 change.")
	s.wantField(live, "seed-swap", "title", "Seeds")
	s.wantStatus(late, "in-review")
	p.get("/").want(200, "Seeds first")
}

func TestAMovedPageSaysWhatGoesWithIt(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	do(s, "admin", workspace.Move{Scope: spring, Record: "guides", Dest: "help"})
	p := s.as("admin").get(springPage).want(200, "Moves here from")
	p.press("help/index.yaml", "Publish").want(200, "takes along 1 record").press("", "Publish").want(200, "Published 2 changes.", "no changes to review")
}

func TestTwoChangesAtOnePathAreBothShownAndDecidedKnowingly(t *testing.T) {
	t.Parallel()
	s := newSite(t, "press/other.yaml", "id: other\ntitle: Other\n")
	do(s, "editor", workspace.Remove{Scope: spring, Record: report})
	do(s, "editor", workspace.Move{Scope: spring, Record: "other", Dest: report})
	s.step("editor", workspace.Submit, "")
	p := s.as("counsel").get(springPage).want(200, "Moves here from", "deletes it")
	p.press(report, "Approve").want(200, "takes along 1 record").press("", "Approve").want(200, "Approved 2 changes.")
}

func TestASideIsChosenByFieldOrForEveryConflict(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, record := range []string{launch, late, "seed-swap"} {
		s.set(record, "title=Ours", "summary=Ours")
		s.setLive(record, "title=Theirs", "summary=Theirs")
	}
	s.as("counsel").get(springPage).want(200, "Conflict in", "3 changes in conflict").lacks("Keep live")
	p := s.as("editor").get(springPage).want(200, "from “<bdi>Our new catalogue is open</bdi>”").lacks(">Publish<")
	s.setLive(launch, "title=Unseen")
	p.press(launch, "Keep the workspace’s").want(409, "has changed since")

	p = p.get(springPage).press(launch, "Keep live’s").want(200, "Kept live’s side in 1 change.")
	s.wantField(spring, launch, "title", "Unseen")
	s.wantField(spring, launch, "summary", "Ours")
	p = p.press(bulk, "Keep the workspace’s").press("", "Keep the workspace’s").want(200, "side in 3 changes.").lacks("Conflict in")
	p.press(bulk, "Publish").press("", "Publish").want(200, "Published 3 changes.")
	s.wantField(live, late, "title", "Ours")
}

func TestADraftOfADeletedRecordCanBeDroppedOrKept(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=Ours")
	s.set("seed-swap", "title=Ours")
	other := workspace.Scope{Workspace: "other"}
	do(s, "editor", workspace.CreateWorkspace{Name: "other", NoFolder: true})
	do(s, "editor", workspace.Remove{Scope: other, Record: late})
	do(s, "editor", workspace.Remove{Scope: other, Record: "seed-swap"})
	do(s, "editor", workspace.Publish{Scope: other})

	p := s.as("editor").get(springPage).want(200, "has deleted").lacks("stet resolve")
	p = p.press(late, "Keep live’s").press("", "Keep live’s").want(200).lacks(late)
	p = p.press("news/seed-swap.md", "Keep the workspace’s").press("", "Keep the workspace’s").want(200)
	p.press("news/seed-swap.md", "Publish").press("", "Publish").want(200)
	s.wantField(live, "seed-swap", "title", "Ours")
}
