package track_test

import (
	"path/filepath"
	"testing"

	"github.com/stet-content/stet/internal/dev/githost"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/store/layout"
)

func formatOf(t *testing.T, at layout.Site) string {
	t.Helper()
	return githost.Git(t, at.Repo(), "show", "refs/stet/format:format.yaml")
}

func TestTheFormatRisesWithTheFirstKeptID(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, testsite.Files{"news/launch.yaml": launch})
	publishAll := func() {
		_, err := publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope})
		check(t, err)
	}
	testsite.Save(t, s, "news/new.yaml", "title: New\n")
	publishAll()
	_, err := records.Move(t.Context(), testsite.Admin(s), records.MoveRequest{Scope: testsite.Scope, Record: "news/launch.yaml", Dest: "news/start.yaml"})
	check(t, err)
	want(t, "with a drafted move", formatOf(t, s.Layout), "format: 1")
	publishAll()
	want(t, "with a published move", formatOf(t, s.Layout), "format: 2")

	imported := filepath.Join(t.TempDir(), "imported")
	_, err = setup.Init(t.Context(), imported, setup.InitOptions{From: s.Layout.Folder("live")})
	check(t, err)
	want(t, "imported with its kept IDs", formatOf(t, layout.Site(imported)), "format: 2")
}
