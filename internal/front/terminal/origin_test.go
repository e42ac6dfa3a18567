package terminal

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

func TestAHintedCommandGetsTheFlagsThatReachTheSamePlace(t *testing.T) {
	o := Origin{Dir: "my site", User: "editor", Workspace: "spring"}
	hint, stet := problem.Hintf, problem.Stet
	for _, c := range []struct {
		hint  problem.Hint
		added string
	}{
		{hint("to see the drafts, run: %s", stet("status")), " -w spring -C 'my site' --as editor"},
		{hint("run: %s", stet("submit", "-w", "autumn", "a.yaml")), " -C 'my site' --as editor"},
		{hint("run: %s", stet("set", "--live", "a.yaml", "slug=a: stet b")), " -C 'my site' --as editor"},
		{hint("run: %s", stet("set", "--live", "a.yaml", "slug=two\nlines")), " -C 'my site' --as editor"},
		{hint("run: %s", stet("workspace", "update", "spring")), " -C 'my site' --as editor"},
		{hint("ask counsel to run: %s", stet("approve").ByOthers()), " -w spring -C 'my site'"},
		{hint("an admin makes one with: %s", stet("token", "create", "editor").ByOthers()), " -C 'my site'"},
		{hint("start it with: %s", stet("serve")), " -C 'my site'"},
		{hint("make one with: %s", stet("init", "site", "--sample")), ""},
		{hint("see that site with: %s", stet("-C", "other", "status")), ""},
		{hint("move it with stet mv"), ""},
		{hint("  3f2a9c1  a title: stet rules"), ""},
		{hint("did you mean %s", "a title: stet rules"), ""},
		{hint("to set it as text, write 'a=b: stet c'"), ""},
	} {
		if got, want := c.hint.Completed(o.complete), c.hint.String()+c.added; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheCommandsOfProblemsAndResultsArePrintedWithThoseFlags(t *testing.T) {
	got := transcript(t, func(term *Terminal) {
		term.SetOrigin(Origin{Server: "http://127.0.0.1:7420", Workspace: "spring"})
		WorkspaceDeleted(term, workspace.WorkspaceResult{Undo: "stet workspace create autumn --from 3f2a9c1"})
		term.Problems(problem.List{problem.New(problem.Usage, "no").Try("run: %s", problem.Stet("status"))})
	})
	for _, want := range []string{
		"run: stet workspace create autumn --from 3f2a9c1 --server http://127.0.0.1:7420\n",
		"run: stet status -w spring --server http://127.0.0.1:7420\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}
