package lookup_test

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

var files = testsite.Files{
	"news/launch.yaml":      "id: launch-id\n",
	"news/launch.de.yaml":   "title: Start\n",
	"news/events/index.md":  "---\nid: events-id\n---\n",
	"news/events/fair.yaml": "id: fair-id\n",
	"staff/salaries.yaml":   "id: salaries-id\n",
}

func TestFindReadsPathsAndIDsAndHidesWhatTheUserMayNotRead(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	const noGuess = "for the paths and IDs, run: stet ls -r"
	for _, c := range []struct {
		name     string
		user     content.User
		scope    request.Scope
		selector request.Selector
		want     content.Path
		hint     string
	}{
		{name: "a path", user: "editor", selector: "news/launch.yaml", want: "news/launch.yaml"},
		{name: "an ID", user: "editor", selector: "fair-id", want: "news/events/fair.yaml"},
		{name: "a folder", user: "editor", selector: "news/events", want: "news/events"},
		{name: "from the user's folder", user: "editor", scope: request.Scope{Dir: "news"}, selector: "launch.yaml", want: "news/launch.yaml"},
		{name: "then from the root", user: "editor", scope: request.Scope{Dir: "news/events"}, selector: "news/launch.yaml", want: "news/launch.yaml"},
		{name: "a translation", user: "editor", scope: request.Scope{Lang: "de"}, selector: "launch-id", want: "news/launch.de.yaml"},
		{name: "no translation", user: "editor", scope: request.Scope{Lang: "de"}, selector: "fair-id", hint: "to start one, run: stet translate news/events/fair.yaml de"},
		{name: "a typo", user: "editor", selector: "news/lanch.yaml", hint: "did you mean news/launch.yaml?"},
		{name: "another folder", user: "editor", selector: "fair", hint: "did you mean news/events/fair.yaml?"},
		{name: "no search for a visitor", selector: "fair", hint: noGuess},
		{name: "a hidden path", user: "editor", selector: "staff/salaries.yaml", hint: noGuess},
		{name: "a hidden ID", user: "editor", selector: "salaries-id", hint: noGuess},
		{name: "a typo of a hidden path", user: "editor", selector: "staff/salarie.yaml", hint: noGuess},
		{name: "the same for an admin", user: "admin", selector: "staff/salarie.yaml", hint: "did you mean staff/salaries.yaml?"},
	} {
		testsite.Read(t, txn.Remote(s, c.user), content.Live, func(w *txn.Workspace) {
			path, err := lookup.Find(w, c.scope, c.selector)
			hint := ""
			if err != nil {
				hint = problem.From(err)[0].Hint
			}
			if path != c.want || hint != c.hint {
				t.Errorf("%s: got %q and the hint %q, want %q and %q", c.name, path, hint, c.want, c.hint)
			}
			if path, found := lookup.TryFind(w, c.scope, c.selector); path != c.want || found != (err == nil) {
				t.Errorf("%s: TryFind gave %q, %v", c.name, path, found)
			}
		})
	}
}

func TestChooseTakesWhatMovesWithTheNamedRecord(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	for from, to := range map[request.Selector]request.Selector{"news/events": "news/agenda", "news/launch.yaml": "news/start.yaml"} {
		_, err := records.Move(t.Context(), testsite.Admin(s), records.MoveRequest{Scope: testsite.Scope, Record: from, Dest: to})
		testsite.Check(t, err)
	}
	for selector, want := range map[request.Selector][]content.Path{
		"news/agenda/index.md":  {"news/agenda/fair.yaml", "news/agenda/index.md"},
		"news/agenda/fair.yaml": {"news/agenda/fair.yaml"},
		"news/launch.yaml":      {"news/start.de.yaml", "news/start.yaml"}, // by its old path
		"staff":                 nil,
	} {
		testsite.Read(t, testsite.Admin(s), testsite.Workspace, func(w *txn.Workspace) {
			chosen, err := lookup.Choose(w, request.Scope{}, []request.Selector{selector})
			testsite.Check(t, err)
			var got []content.Path
			for _, d := range chosen.Drafts {
				got = append(got, d.Path())
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s chose %v, want %v", selector, got, want)
			}
		})
	}
}
