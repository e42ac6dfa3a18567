package terminal

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

func TestHintsAboutAWholeWorkspaceKeepTheLanguage(t *testing.T) {
	list := []workspace.Pending{{Workspace: "spring"}}
	got := transcript(t, func(term *Terminal) {
		term.SetOrigin(Origin{Lang: "de"})
		Status(term, workspace.StatusResult{Waiting: list, Rejected: list})
	})
	for _, want := range []string{"stet diff -w spring --lang de\n", "stet submit -w spring --lang de\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}
