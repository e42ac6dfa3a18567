package review_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

func TestTheOverviewHasOneRowForEachWaitingWorkspace(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, name := range []string{"a", "b", "c", "d"} {
		s.save("press/"+name+".yaml", "title: Release "+name+"\n")
	}
	s.step("admin", workspace.Submit, "For the spring fair")
	other := workspace.Scope{Workspace: "other"}
	do(s, "editor", workspace.CreateWorkspace{Name: other.Workspace, NoFolder: true})
	do(s, "editor", workspace.Set{Scope: other, Record: report, Set: []workspace.Assignment{"title=Up"}})
	do(s, "editor", workspace.Review{Scope: other, Step: workspace.Submit})

	rows := all(`<li class="waiting">(.*?)</li>`, s.as("counsel").get("/").body)
	if len(rows) != 2 {
		t.Fatalf("the rows are %q", rows)
	}
	for _, want := range [][]string{{">spring<", "To review <b>4<", "For the spring fair", "Release c", "and 1 more", "since <time"}, {">other<", "Sample Editor", ">Up<"}} {
		row := rows[slices.IndexFunc(rows, func(row string) bool { return strings.Contains(row, want[0]) })]
		for _, text := range want {
			if !strings.Contains(row, text) {
				t.Errorf("a row lacks %q:\n%s", text, row)
			}
		}
	}
}

func TestARecordIsFoundByItsTitle(t *testing.T) {
	t.Parallel()
	s := newSite(t, "guides/a.md", "---\ndate: 1\n---\n# The Café Menu\n", "news/merger/index.yaml", "title: Secret café\n_access: {inherit: false}\n")
	s.save("news/b.yaml", "title: A new cafe\n")
	v := s.as("editor")
	p := v.get("/search?q=CAFE").want(200, "The Café Menu", "Draft in spring").lacks("Secret", "merger")
	p.follow("The Café Menu").want(200, "Version 1")
	p.follow("A new cafe").want(200, "Submit for review")
	v.get("/search?q=menu+caf").want(200, "The Café Menu").lacks("A new cafe")
	v.get("/search?q=nothing+such").want(200, "No record has")
	s.as("admin").get("/search?q=cafe").want(200, "Secret café")
	s.stranger().get("/search?q=cafe").want(401)
}

func TestADeletedRecordIsRestoredFromTheTrash(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	do(s, "editor", workspace.Remove{Scope: spring, Record: seedSwap})
	do(s, "editor", workspace.Publish{Scope: spring})

	s.as("counsel").get("/trash").press("", "Restore").want(403)
	if got := do(s, "admin", workspace.ListWorkspaces{}).Workspaces; len(got) != 1 {
		t.Errorf("a refusal left the workspaces %v", got)
	}
	p := s.as("editor").get("/").follow("Trash").want(200, "The seed swap is back", "deleted by Sample Editor")
	p.press("", "Restore", "into", "spring").want(200, "back as a draft")
	s.wantStatus(seedSwap, "draft")
	p.press("", "Restore").want(200, "restored-").press(seedSwap, "Publish").press("", "Publish").want(200).get("/trash").want(200, "nothing here")
	s.wantField(live, "seed-swap", "title", "The seed swap is back")
}

func TestAPublishIsUndoneByWhoeverMay(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=A mistake")
	do(s, "editor", workspace.Publish{Scope: spring, Message: "Too soon"})
	s.setLive(late, "summary=A later change")
	open := func(user workspace.User) page {
		return s.as(user).get("/").follow("<bdi>Too soon").want(200, "A mistake")
	}

	open("writer").press("", "Undo this publish").want(403)
	s.wantField(live, late, "title", "A mistake")
	open("editor").press("", "Undo this publish", "message", "Not yet").want(200, "Undid 1 change", "Not yet")
	s.wantField(live, late, "title", "Open late on Thursdays")
	s.wantField(live, late, "summary", "A later change")
}
