package server_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func TestARememberedReplyGoesOnlyToWhoeverAskedTheSame(t *testing.T) {
	s := newScene(t)
	const merger = "GET /api/v1/records/merger"
	for _, title := range []string{"One", "Two"} {
		s.want(200, s.admin, merger, "")
		s.want(404, s.reader, merger, "")
		s.want(401, "", merger, "")

		s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "`+title+`"}`)
		for line, want := range map[string]string{launch: "Launch", launch + "?lang=de": "Start", launchDraft: title, launch + "?lang=en&workspace=spring": title} {
			if a := s.want(200, s.editor, "GET "+line, ""); a.get("fields", "title") != want {
				t.Errorf("%s: want the title %s in %s", line, want, a.body)
			}
		}
	}
}

func TestAReadSeesLiveMovedBehindTheDaemonsBack(t *testing.T) {
	s := newScene(t)
	git := func(args ...string) string {
		out, err := gitcmd.Run(t.Context(), s.Site.Repo(), args...)
		if err != nil {
			t.Fatal(err)
		}
		return strings.TrimSpace(string(out))
	}
	before := git("rev-parse", "live")
	s.want(200, s.editor, "PATCH "+launch+"?live=true", `{"title": "Later"}`)
	s.want(200, s.reader, "GET "+launch, "")
	git("-c", "core.hooksPath=none", "update-ref", "refs/heads/live", before)
	if a := s.want(200, s.reader, "GET "+launch, ""); a.get("fields", "title") != "Launch" {
		t.Error(a.body)
	}
}

// Each step publishes one file. The cached replies are compared with those to a URL that is never cached.
func TestNoRememberedReplyOutlivesWhatItDependsOn(t *testing.T) {
	s := newScene(t)
	const team = "id: team\ntitle: Team\n"
	steps := []struct{ path, text string }{
		{"public/about.yaml", "id: about\ntitle: About us\n"},
		{"news/launch.de.yaml", "id: launch\ntitle: Beginn\nslug: start\n"},
		{"public/team/index.yaml", team},
		{"public/team/desk.yaml", "id: desk\n"},
		{"public/team/index.yaml", team + "order: 1\n"},
		{"public/team/index.yaml", team + "_access: {inherit: false}\n"},
		{"public/team/index.yaml", team + "_access: {inherit: false, grants: [{to: reader, allow: [read]}]}\n"},
		{"public/team/index.yaml", team + "_access: {inherit: false, grants: [{to: editor, allow: [read]}]}\n"},
		{"public/team/index.yaml", team},
		{"about/index.yaml", "id: other\n"},
		{"stet.yaml", strings.ReplaceAll(servertest.Policy, "public", "board")},
	}
	compare := func(after string) {
		for _, token := range []string{"", s.reader, s.editor} {
			for _, record := range []string{"about?", "public/about.yaml?", "launch?", "launch?lang=de", "desk?", "public/team?"} {
				line := "GET /api/v1/records/" + record
				got := s.ask(token, line, "")
				want := s.ask(token, line+"&workspace=live", "")
				if got.status != want.status || got.body != want.body {
					t.Errorf("after %s, %s gives %s\nwant %s", after, line, got.body, want.body)
				}
			}
		}
	}
	s.want(200, s.reader, "GET /api/v1/records/about?&workspace=live", "")
	compare("the start")
	for _, step := range steps {
		save := workspace.Save{Scope: spring, Record: workspace.Selector(step.path), Content: new([]byte(step.text))}
		servertest.Do(t, s.Site, "admin", save)
		servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring})
		compare(step.text)
	}
}
