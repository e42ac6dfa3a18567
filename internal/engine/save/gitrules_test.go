package save_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/settings"
)

func TestOnlyATrackingSiteConvertsLineEnds(t *testing.T) {
	for upstream, want := range map[*settings.Upstream]string{nil: "title: B\r\n", {}: "title: B\n"} {
		s := testsite.New(t, testsite.Files{".gitattributes": "* text=auto\n", "a.yaml": "title: A\n"})
		s.Settings.Upstream = upstream
		testsite.Save(t, s, "a.yaml", "title: A\r\n")
		if drafts := testsite.Drafts(t, s); s.Tracks() && len(drafts) > 0 {
			t.Errorf("line ends alone made the drafts %v", drafts)
		}
		testsite.Save(t, s, "b.yaml", "title: B\r\n")
		testsite.Read(t, testsite.Admin(s), testsite.Workspace, func(w *txn.Workspace) {
			if got := string(w.Work.Data(w.Work.File("b.yaml"))); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

func TestAFileThatGitFsckRejectsIsNotSaved(t *testing.T) {
	s := testsite.New(t, nil)
	text := []byte("[submodule \"../theme\"]\n\tpath = theme\n")
	_, err := records.Save(t.Context(), testsite.Admin(s), records.SaveRequest{Scope: testsite.Scope, Record: ".gitmodules", Content: &text})
	if err == nil || !strings.Contains(err.Error(), ".gitmodules:2") {
		t.Errorf("got %v", err)
	}
}
