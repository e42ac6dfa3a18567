//go:build unix

package review_test

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func TestAPreviewIsLinkedAndItsLogStaysText(t *testing.T) {
	s := newSite(t, "stet.yaml", `format: 1
users: {admin: {admin: true}, editor: {}}
grants: [{to: editor, allow: [read, edit], path: /news}]
types: {article: {match: "news/**", url: "/news/{slug}/"}}
`)
	const hook = "#!/bin/sh\necho '<x-hostile>'\necho https://example.org/$STET_BUILD/\n"
	servertest.Write(t, filepath.Join(s.Site.Hooks(), "build"), hook, 0o755)
	servertest.Write(t, filepath.Join(s.Site.Hooks(), "preview"), hook, 0o755)
	s.setLive(late, "title=Later")
	s.set(launch, "title=Open")
	s.step("editor", workspace.Submit, "")
	for _, scope := range []workspace.Scope{live, spring} {
		deadline := time.Now().Add(time.Minute)
		for do(s, "admin", workspace.ShowBuild{Scope: scope}).Build.URL == "" && time.Now().Before(deadline) {
			time.Sleep(10 * time.Millisecond)
		}
	}

	s.as("admin").get(springPage).want(200, "Built in", `href="https://example.org/spring/news/launch/"`, "&lt;x-hostile&gt;").lacks("<x-hostile")
	s.as("admin").get("/").want(200, "Built in", `href="https://example.org/live/"`)
	for _, address := range []string{springPage, "/"} {
		s.as("editor").get(address).want(200, "Built in").lacks("example.org", "hostile")
	}
}
