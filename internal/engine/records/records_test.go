package records_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

var spring = testsite.Scope

var published = testsite.Files{
	"stet.yaml": "format: 1\nlanguages: [en, de]\nusers: {admin: {admin: true}}\ntypes:\n" +
		"  counter: {match: counters/**, versioned: false}\n" +
		"  article: {match: '**', unique: [slug], references: [see]}\n",
	"about.yaml":          "id: about\nslug: about\ntitle: About # shown in the menu\n",
	"about.de.yaml":       "title: Über\n",
	"news/index.yaml":     "id: news\nsee: launch\n",
	"news/launch.yaml":    "id: launch\nsee: about\n",
	"news/old/index.yaml": "id: old\n",
	"counters/hits.yaml":  "id: hits\ncount: 1\n",
	"logo.png":            "bytes",
}

// A call is one request, ready to be made.
type call func(context.Context, txn.Session) (report.Edit, error)

func with[R any](run func(context.Context, txn.Session, R) (report.Edit, error), r R) call {
	return func(ctx context.Context, s txn.Session) (report.Edit, error) { return run(ctx, s, r) }
}

func set(record request.Selector, field request.Assignment) call {
	return with(records.Set, records.SetRequest{Scope: spring, Record: record, Set: []request.Assignment{field}})
}

func move(record, dest request.Selector) call {
	return with(records.Move, records.MoveRequest{Scope: spring, Record: record, Dest: dest})
}

func remove(record request.Selector, recursive bool) call {
	return with(records.Remove, records.RemoveRequest{Scope: spring, Record: record, Recursive: recursive})
}

// newSession opens a site that has the published files, and an empty workspace.
func newSession(t *testing.T) txn.Session {
	return testsite.Admin(testsite.New(t, published))
}

func readFile(t *testing.T, s txn.Session, in content.Workspace, path content.Path) (text string) {
	t.Helper()
	testsite.Read(t, s, in, func(w *txn.Workspace) { text = string(w.Work.Data(w.Work.File(path))) })
	return text
}

func TestRequestsLeaveTheseDrafts(t *testing.T) {
	movedNews := []string{"moved blog/index.yaml", "moved blog/launch.yaml", "moved blog/old/index.yaml"}
	deletedAbout := []string{"deleted about.de.yaml", "deleted about.yaml"}
	saveText := func(record request.Selector, text string) call {
		return with(records.Save, records.SaveRequest{Scope: spring, Record: record, Content: new([]byte(text))})
	}
	s := newSession(t)
	for _, tt := range []struct {
		name    string
		calls   []call
		want    []string
		refused problem.Kind // of the last call
	}{
		{name: "set", calls: []call{set("about", "title=Us")}, want: []string{"modified about.yaml"}},
		{name: "set a unique field", calls: []call{set("about", "slug=us")}, refused: problem.Invalid},
		{name: "set on an asset", calls: []call{set("logo.png", "a=1")}, refused: problem.Usage},
		{name: "set after a change", calls: []call{with(records.Set, records.SetRequest{
			Scope: spring, Record: "about", Unset: []request.Field{"title"}, IfMatch: repo.HashBlob([]byte("older")),
		})}, refused: problem.Conflict},
		{name: "save what was read", calls: []call{saveText("about", published["about.yaml"])}},
		{name: "save a new file", calls: []call{saveText("more.yaml", "a: 1\n")}, want: []string{"new more.yaml"}},
		{name: "new at a taken path", calls: []call{with(records.New, records.NewRequest{Scope: spring, Path: "about.yaml"})}, refused: problem.Invalid},

		{name: "move into a folder", calls: []call{move("about", "news")}, want: []string{"moved news/about.de.yaml", "moved news/about.yaml"}},
		{name: "move a page by its folder", calls: []call{move("news/", "blog")}, want: movedNews},
		{name: "move a page by its record", calls: []call{move("news/index.yaml", "blog/index.yaml")}, want: movedNews},
		{name: "move a page into itself", calls: []call{move("news/", "news/old/")}, refused: problem.Usage},
		{name: "move to another format", calls: []call{move("about", "about.md")}, refused: problem.Usage},
		{name: "move to another language", calls: []call{move("launch", "news/launch.de.yaml")}, refused: problem.Usage},

		{name: "remove", calls: []call{remove("about", false)}, want: deletedAbout},
		{name: "remove twice", calls: []call{remove("about", false), remove("about", false)}, want: deletedAbout},
		{name: "remove an edited record", calls: []call{set("about", "title=Us"), remove("about", false)}},
		{name: "remove a moved page", calls: []call{move("news/", "blog"), remove("blog/", true)}},
		{name: "remove a page with subpages", calls: []call{remove("news/", false)}, refused: problem.Usage},
		{
			name:  "discard a delete under a deleted page",
			calls: []call{remove("news/", true), with(records.Discard, records.DiscardRequest{Scope: spring, Records: []request.Selector{"launch"}})},
			want:  []string{"deleted news/old/index.yaml"},
		},
		{
			name:  "translate",
			calls: []call{with(records.Translate, records.TranslateRequest{Scope: spring, Record: "launch", To: "de"})},
			want:  []string{"new news/launch.de.yaml"},
		},
	} {
		t.Run(tt.name, func(t *testing.T) {
			if _, err := records.Discard(t.Context(), s, records.DiscardRequest{Scope: spring, All: true}); err != nil {
				t.Fatal(err)
			}
			var err error
			for _, do := range tt.calls {
				if err != nil {
					t.Fatal(err)
				}
				_, err = do(t.Context(), s)
			}
			if problem.From(err).Kind() != tt.refused {
				t.Errorf("got %v, want kind %q", err, tt.refused)
			}
			state, err := s.Site.States.Load(spring.Workspace)
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for _, d := range state.Drafts {
				got = append(got, fmt.Sprint(d.Kind(), " ", d.Path()))
			}
			if !slices.Equal(got, tt.want) {
				t.Errorf("drafts are %q, want %q", got, tt.want)
			}
		})
	}
}

func TestCopiesGetNewIDsAndReferToEachOther(t *testing.T) {
	s := newSession(t)
	result, err := records.Copy(t.Context(), s, records.CopyRequest{Scope: spring, Record: "news/", Dest: "blog", Set: []request.Assignment{"title=Blog"}})
	if err != nil {
		t.Fatal(err)
	}
	ids := map[content.Path]content.ID{}
	for _, change := range result.Changes {
		ids[change.Path] = change.ID
	}
	page, launch := ids["blog/index.yaml"], ids["blog/launch.yaml"]
	if page == "news" || launch == "launch" {
		t.Errorf("the copies kept their IDs: %v", ids)
	}
	for path, want := range map[content.Path]string{
		"blog/index.yaml":  fmt.Sprintf("id: %s\nsee: %s\ntitle: Blog\n", page, launch),
		"blog/launch.yaml": fmt.Sprintf("id: %s\nsee: about\n", launch),
	} {
		// A random ID is quoted if it could be read as a number.
		if got := strings.ReplaceAll(readFile(t, s, spring.Workspace, path), `"`, ""); got != want {
			t.Errorf("%s is %q, want %q", path, got, want)
		}
	}
}

func TestAnUnversionedRecordIsEditedOnLive(t *testing.T) {
	s := newSession(t)
	if _, err := set("hits", "count:=2")(t.Context(), s); err != nil {
		t.Fatal(err)
	}
	for _, in := range []content.Workspace{content.Live, spring.Workspace} {
		if got := readFile(t, s, in, "counters/hits.yaml"); got != "id: hits\ncount: 2\n" {
			t.Errorf("%s has %q", in, got)
		}
	}
}
