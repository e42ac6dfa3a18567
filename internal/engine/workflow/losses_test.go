package workflow_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/rules/status"
)

// A team is a site with two workspaces, mine and theirs. Its methods fail the test on a refusal.
type team struct {
	*testing.T
	site  *site.Site
	admin txn.Session
}

var mine, theirs = testsite.Scope, request.Scope{Workspace: "theirs"}

func newTeam(t *testing.T, files testsite.Files) team {
	t.Parallel()
	s := testsite.New(t, files)
	_, err := workspaces.Create(t.Context(), testsite.Admin(s), workspaces.CreateRequest{Name: theirs.Workspace, NoFolder: true})
	testsite.Check(t, err)
	return team{t, s, testsite.Admin(s)}
}

func (t team) must(_ any, err error) {
	t.Helper()
	testsite.Check(t.T, err)
}

func (t team) save(in request.Scope, path request.Selector, text string) {
	t.Helper()
	t.must(records.Save(t.Context(), t.admin, records.SaveRequest{Scope: in, Record: path, Content: new([]byte(text))}))
}

func (t team) remove(path request.Selector) {
	t.Helper()
	t.must(records.Remove(t.Context(), t.admin, records.RemoveRequest{Scope: mine, Record: path, Recursive: true}))
}

func (t team) move(in request.Scope, from, to request.Selector) {
	t.Helper()
	t.must(records.Move(t.Context(), t.admin, records.MoveRequest{Scope: in, Record: from, Dest: to}))
}

// publish returns the warnings.
func (t team) publish(in request.Scope, chosen ...request.Selector) string {
	t.Helper()
	result, err := publish.Run(t.Context(), t.admin, publish.Request{Scope: in, Records: chosen})
	testsite.Check(t.T, err)
	var warnings []string
	for _, w := range result.Warnings {
		warnings = append(warnings, w.Error())
	}
	return strings.Join(warnings, "\n")
}

func (t team) wantLive(files testsite.Files) {
	t.Helper()
	testsite.Read(t.T, t.admin, content.Live, func(w *txn.Workspace) {
		for path, want := range files {
			got := ""
			if w.Live.Has(path) {
				got = string(w.Live.Data(w.Live.File(path)))
			}
			if got != want {
				t.Errorf("live has %q in %s, want %q", got, path, want)
			}
		}
	})
}

// undo runs a command of the form: stet restore -w NAME [RECORD] --from COMMIT.
func (t team) undo(command string) {
	t.Helper()
	words := strings.Fields(command)
	if len(words) < 6 {
		t.Fatalf("%q is no command to undo with", command)
	}
	r := versions.RestoreRequest{Scope: mine, From: request.Revision(words[len(words)-1])}
	if len(words) == 7 {
		r.Record = request.Selector(words[4])
	}
	t.must(versions.Restore(t.Context(), t.admin, r))
}

func (t team) show(path request.Selector) inspect.ShowResult {
	t.Helper()
	shown, err := inspect.Show(t.Context(), t.admin, inspect.ShowRequest{Scope: mine, Record: path})
	testsite.Check(t.T, err)
	return shown
}

func TestWarningsOfWhatADraftTakesFromLive(t *testing.T) {
	page := func(title, summary, line string) string {
		return "---\nid: a\ntitle: " + title + "\nsummary: " + summary + "\n---\n" + line + "\n\nThe end.\n"
	}
	for _, c := range []struct{ name, text, warning string }{
		{"an old buffer's field", page("again", "old", "Theirs."), `summary: the draft undoes what was published from elsewhere: "theirs" goes back to "old"`},
		{"an old buffer's line", page("again", "theirs", "Old."), `"Theirs." goes back to "Old."`},
		{"an edit of what came in", page("again", "newer", "Newer."), ""},
		{"one's own edit undone", page("old", "theirs", "Theirs."), ""},
		{"no bytes", "", "the draft empties it"},
		{"only the ID", "---\nid: a\n---\n", "the draft empties it"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newTeam(t, testsite.Files{"a.md": page("old", "old", "Old.")})
			s.save(theirs, "a.md", page("old", "theirs", "Theirs."))
			s.publish(theirs)
			s.save(mine, "a.md", page("mine", "old", "Old."))
			if warnings := s.publish(mine); warnings != "" {
				t.Errorf("a merge warns: %s", warnings)
			}
			s.save(mine, "a.md", c.text)
			got, err := inspect.Status(t.Context(), s.admin, inspect.StatusRequest{Scope: mine})
			testsite.Check(t, err)
			warned := slices.ContainsFunc(got.Warnings, func(p problem.Problem) bool { return strings.Contains(p.Error(), c.warning) })
			if warned != (c.warning != "") {
				t.Errorf("got the warnings %v, want %q", got.Warnings, c.warning)
			}
		})
	}
}

func TestAnEditInPlaceIsMergedAgainstItsSource(t *testing.T) {
	s := newTeam(t, testsite.Files{"a.yaml": "id: a\nx: 1\ny: 1\n"})
	s.save(theirs, "a", "id: a\nx: 2\ny: 1\n")
	s.publish(theirs)
	if got := s.show("a").Status; got != status.PreviouslyPublished {
		t.Errorf("a superseded copy is %s", got)
	}
	inPlace := func(text string) error {
		_, err := records.Save(t.Context(), s.admin, records.SaveRequest{Scope: mine, Record: "a", ForceCurrent: true, Content: new([]byte(text))})
		return err
	}
	if err := inPlace("id: a\nx: 3\ny: 1\n"); problem.From(err).Kind() != problem.Conflict {
		t.Errorf("got %v, want a conflict", err)
	}
	testsite.Check(t, inPlace("id: a\nx: 1\ny: 3\n"))
	s.wantLive(testsite.Files{"a.yaml": "id: a\nx: 2\ny: 3\n"})
}

func TestEachSaveComesBack(t *testing.T) {
	s := newTeam(t, testsite.Files{"a.yaml": "id: a\nx: 0\n"})
	texts := []string{"x: 1\n", "x: 2\n", "x: 3\n"}
	for _, text := range texts {
		s.save(mine, "new.yaml", text)
		s.save(mine, "a", "id: a\n"+text)
	}
	s.must(records.Discard(t.Context(), s.admin, records.DiscardRequest{Scope: mine, All: true}))
	for path, start := range map[request.Selector]string{"a.yaml": "id: a\n", "new.yaml": ""} {
		first, err := versions.Log(t.Context(), s.admin, versions.LogRequest{Scope: mine, Record: path, Saves: true, Limit: 2})
		testsite.Check(t, err)
		rest, err := versions.Log(t.Context(), s.admin, versions.LogRequest{Scope: mine, Record: path, Saves: true, After: first.Next})
		testsite.Check(t, err)
		saves := slices.Concat(first.Saves, rest.Saves)
		if len(saves) != len(texts) {
			t.Fatalf("%s has the saves %+v", path, saves)
		}
		for i, save := range saves {
			s.undo(save.Restore)
			if got, want := string(s.show(path).Content), start+texts[len(texts)-1-i]; got != want {
				t.Errorf("%s gives %q, want %q", save.Restore, got, want)
			}
		}
	}
}

func TestUndoingAResolveBringsBackTheDraftAndItsConflict(t *testing.T) {
	const path = "edited.yaml"
	s := newTeam(t, testsite.Files{"edited.yaml": "x: old\n"})
	s.save(theirs, path, "x: theirs\n")
	s.publish(theirs)
	s.save(mine, path, "x: mine\n")
	resolved, err := workflow.Resolve(t.Context(), s.admin, workflow.ResolveRequest{Scope: mine, Record: path, Take: workflow.TakeLive})
	testsite.Check(t, err)
	s.undo(resolved.Undo)
	if got := string(s.show(path).Content); got != "x: mine\n" {
		t.Errorf("the draft is %q", got)
	}
	if _, err := publish.Run(t.Context(), s.admin, publish.Request{Scope: mine}); problem.From(err).Kind() != problem.Conflict {
		t.Errorf("got %v, want the conflict again", err)
	}
}

var section = testsite.Files{
	"old/index.yaml": "id: old\n", "old/a.yaml": "id: a\n", "old/b.yaml": "id: b\n", "old/sub/index.yaml": "id: sub\n", "old/sub/c.yaml": "id: c\n",
	"news/index.yaml": "id: news\n", "img/x.png": "x",
}

func TestWhatLiveMovesOutOfAMarkedPageSurvivesUnlessItWasMarkedItself(t *testing.T) {
	s := newTeam(t, section)
	s.remove("old/b.yaml")
	s.remove("old/index.yaml")
	s.move(theirs, "a", "news/")
	s.move(theirs, "b", "news/")
	s.move(theirs, "old/sub/", "news/")
	s.publish(theirs)
	if warnings := s.publish(mine); !strings.Contains(warnings, "live has moved it to news/a.yaml") {
		t.Errorf("got the warnings %q", warnings)
	}
	s.wantLive(testsite.Files{"old/index.yaml": "", "news/a.yaml": "id: a\n", "news/b.yaml": "", "news/sub/c.yaml": "id: c\n"})
	if drafts := testsite.Drafts(t, s.site); len(drafts) > 0 {
		t.Errorf("the drafts %v are left", drafts)
	}
}

func TestAFolderThatExistsAgainSweepsNothing(t *testing.T) {
	s := newTeam(t, section)
	s.remove("img")
	s.remove("old/index.yaml")
	s.save(mine, "img/y.png", "y")
	s.save(mine, "old/index.md", "---\nid: fresh\n---\n")
	for _, path := range []request.Selector{"img/theirs.png", "old/theirs.png", "old/sub/theirs.png"} {
		s.save(theirs, path, "theirs")
	}
	s.publish(theirs)
	s.publish(mine)
	s.wantLive(testsite.Files{"img/x.png": "", "img/theirs.png": "theirs", "old/a.yaml": "", "old/theirs.png": "theirs", "old/sub/theirs.png": ""})
}

func TestDiscardingAPagesDeleteLeavesEarlierOnes(t *testing.T) {
	for _, name := range []request.Selector{"old/index.yaml", "old/"} {
		t.Run(string(name), func(t *testing.T) {
			s := newTeam(t, section)
			s.remove("old/a.yaml")
			s.remove("old/sub/index.yaml")
			s.remove("old/index.yaml")
			s.must(records.Discard(t.Context(), s.admin, records.DiscardRequest{Scope: mine, Records: []request.Selector{name}}))
			want := []content.Path{"old/a.yaml", "old/sub/c.yaml", "old/sub/index.yaml"}
			if got := testsite.Drafts(t, s.site); !slices.Equal(got, want) {
				t.Errorf("got the drafts %v, want %v", got, want)
			}
		})
	}
}

func TestANewPageGoesWithWhatIsUnderIt(t *testing.T) {
	s := newTeam(t, section)
	s.save(mine, "fair/index.yaml", "id: fair\n")
	s.save(mine, "fair/photos/stall.png", "stall")
	_, err := records.Discard(t.Context(), s.admin, records.DiscardRequest{Scope: mine, Records: []request.Selector{"fair/index.yaml"}})
	if problem.From(err).Kind() != problem.Invalid {
		t.Errorf("dropping the page gave %v", err)
	}
	if warnings := s.publish(mine, "fair/index.yaml"); !strings.Contains(warnings, "fair/photos/stall.png") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestLeavingDraftsOutMakesNoConflict(t *testing.T) {
	s := newTeam(t, section)
	s.move(mine, "old/", "archive")
	s.move(theirs, "old/sub/", "news/")
	s.publish(theirs)
	_, err := publish.Run(t.Context(), s.admin, publish.Request{Scope: mine, Records: []request.Selector{"archive/sub/index.yaml"}})
	if slices.ContainsFunc(problem.From(err), func(p problem.Problem) bool { return p.Kind == problem.Conflict }) {
		t.Errorf("got a conflict that the whole workspace does not have: %v", err)
	}
	s.publish(mine)
	s.wantLive(testsite.Files{"archive/a.yaml": "id: a\n", "news/sub/c.yaml": "id: c\n"})
}
