package server_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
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
