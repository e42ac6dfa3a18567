package review_test

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/workspace"
)

const lateHistory = "/history?record=late-opening"

func TestRollingBackNeedsTheRightAndTheComparisonThatWasShown(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=Second")
	do(s, "editor", workspace.Publish{Scope: spring})
	s.as("writer").get(lateHistory).want(200, "Version 2").lacks("Roll back").follow("What changed").want(200, "<ins>Second</ins>").lacks("Roll back")

	editor := s.as("editor")
	compared := editor.get(lateHistory).follow("Roll back").want(200, "<del>Second</del>", "goes live at once")
	s.setLive(late, "title=Unseen")
	compared.press("", "Roll back").want(409, "has changed since").follow("Back to the history").want(200)
	s.wantField(live, late, "title", "Unseen")

	p := editor.get(lateHistory).follow("Roll back").press("", "Roll back").want(200, "Version 1 is live again")
	s.wantField(live, late, "title", "Open late on Thursdays")
	p.follow("What changed").want(200, "<del>Unseen</del>")
	// Versions 3 and 1 are on the trunk, and 2 is a branch that joins it at 1.
	if lanes, joins := all(`<circle cx="(\d+)"`, p.body), all(`<path d="M(\d+)`, p.body); !slices.Equal(lanes, []string{"9", "27", "9"}) || !slices.Equal(joins, []string{"9", "27"}) {
		t.Errorf("dots at %v, joined from %v", lanes, joins)
	}
}

func TestAVersionThatWasNeverLiveComesBackAsADraft(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=An idea")
	do(s, "editor", workspace.Snapshot{Scope: spring, Record: late, Title: "Kept aside"})
	do(s, "editor", workspace.Discard{Scope: spring, All: true})
	s.as("editor").get(lateHistory).want(200, "Kept aside").follow("Roll back").want(200, "comes back as a draft", "<option>spring").
		press("", "Roll back", "into", "spring").want(200, "back as a draft in spring").follow("Review").want(200, "<ins>An idea</ins>")
	s.wantField(live, late, "title", "Open late on Thursdays")
}
