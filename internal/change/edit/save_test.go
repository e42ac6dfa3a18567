package edit_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/dev/fixture"
)

type changes = []fixture.Change

func TestEditsBecomeDraftsOrAreRefused(t *testing.T) {
	moveNews := changes{{From: "news/index.yaml", To: "blog/index.yaml"}, {From: "news/launch.yaml", To: "blog/launch.yaml"}}
	editContact := changes{{From: "contact.yaml", To: "contact.yaml", Text: "id: contact\n"}}
	for _, tt := range []struct {
		name    string
		user    content.User // editor, if empty
		drafts  changes
		edits   changes
		want    []string // the drafts afterwards
		refusal string   // part of a problem's message
	}{
		{name: "an edit", edits: editContact, want: []string{"modified contact contact.yaml"}},
		{name: "an edit back to the base", drafts: editContact, edits: changes{{From: "contact.yaml", To: "contact.yaml", Text: published["contact.yaml"]}}},
		{name: "a changed ID field", edits: changes{{From: "contact.yaml", To: "contact.yaml", Text: "id: other\n"}}, want: []string{"modified contact contact.yaml"}},
		{name: "a new record with no ID", edits: changes{{To: "news/more.yaml", Text: "a: 1\n"}}, want: []string{"new news/more news/more.yaml"}},
		{name: "a move takes translations", edits: changes{{From: "about.yaml", To: "us.yaml"}}, want: []string{"moved about us.de.yaml", "moved about us.yaml"}},
		{name: "a delete takes translations", edits: changes{{From: "about.yaml"}}, want: []string{"deleted about about.de.yaml", "deleted about about.yaml"}},
		{name: "a page moves", edits: moveNews, want: []string{"moved news blog/index.yaml", "moved launch blog/launch.yaml"}},
		{
			name: "a path that another edit frees", edits: changes{{From: "news/launch.yaml", To: "contact.yaml"}, {From: "contact.yaml"}},
			want: []string{"deleted contact contact.yaml", "moved launch contact.yaml"},
		},

		{name: "a taken path", edits: changes{{From: "notes.yaml", To: "contact.yaml"}}, refusal: "taken by contact.yaml"},
		{name: "a path under a file", edits: changes{{To: "empty.txt/a.yaml", Text: "a: 1\n"}}, refusal: "taken by empty.txt"},
		{name: "a name that differs in case", edits: changes{{To: "News/a.yaml", Text: "a: 1\n"}}, refusal: "case"},
		{name: "a live record's ID", edits: changes{{To: "a.yaml", Text: "id: launch\n"}}, refusal: "news/launch.yaml"},
		{name: "a translation alone", edits: changes{{From: "about.de.yaml", To: "us.de.yaml"}}, refusal: "moves with its original"},
		{name: "a page's record alone", edits: changes{{From: "news/index.yaml"}}, want: []string{"deleted news news/index.yaml"}},
		{
			name: "a page's record that has _access", user: "admin",
			drafts: changes{{From: "news/index.yaml", To: "news/index.yaml", Text: "id: news\n_access: {inherit: false}\n"}},
			edits:  changes{{From: "news/index.yaml", To: "news/about.yaml"}},
			want:   []string{"modified news news/index.yaml"}, refusal: "has _access",
		},
		{name: "the file of kept IDs", user: "admin", edits: changes{{To: "stet.ids.yaml", Text: "a.yaml: b\n"}}, refusal: "only Stet writes"},
		{name: "a folder in its way", user: "admin", edits: changes{{To: "Stet.IDs.yaml/a.txt", Text: "a"}}, refusal: "only Stet writes"},
		{name: "the policy's removal", user: "admin", edits: changes{{From: "stet.yaml"}}, refusal: "cannot be moved or removed"},
		{name: "an unversioned record", edits: changes{{From: "counters/hits.yaml", To: "counters/hits.yaml", Text: "id: hits\n"}}, refusal: "not versioned"},
		{
			name:  "a refusal takes its folder, and nothing else",
			edits: slices.Concat(editContact, changes{moveNews[0], {From: "news/launch.yaml", To: "notes.yaml"}}),
			want:  []string{"modified contact contact.yaml"}, refusal: "taken by notes.yaml",
		},

		{name: "an edit needs edit", user: "reader", edits: editContact, refusal: `"edit"`},
		{name: "edit is enough for an edit", user: "writer", edits: editContact, want: []string{"modified contact contact.yaml"}},
		{name: "a new record needs create", user: "writer", edits: changes{{To: "a.yaml", Text: "a: 1\n"}}, refusal: `"create"`},
		{name: "a move needs move", user: "writer", edits: moveNews, refusal: `"move"`},
		{name: "a delete needs delete", user: "writer", edits: changes{{From: "contact.yaml"}}, refusal: `"delete"`},
		{name: "edit is enough to delete what was never live", user: "writer", drafts: changes{{To: "a.yaml", Text: "a: 1\n"}}, edits: changes{{From: "a.yaml"}}},
		{name: "the policy needs an admin", edits: changes{{From: "stet.yaml", To: "stet.yaml", Text: policy + "# more\n"}}, refusal: "admin"},
		{
			name:    "_access needs permissions",
			edits:   changes{{From: "news/index.yaml", To: "news/index.yaml", Text: "id: news\n_access: {inherit: false}\n"}},
			refusal: `"permissions"`,
		},
	} {
		t.Run(tt.name, func(t *testing.T) {
			b := newBench(t, cmp.Or(tt.user, "editor"), tt.drafts...)
			problems := edit.Problems(b.save(b.edits(tt.edits...)...))
			if got := b.drafts(); !slices.Equal(got, tt.want) {
				t.Errorf("drafts are %q, want %q", got, tt.want)
			}
			if tt.refusal == "" && len(problems) > 0 {
				t.Errorf("refused: %v", problems)
			}
			if tt.refusal != "" && !slices.ContainsFunc(problems, func(p problem.Problem) bool { return strings.Contains(p.Message, tt.refusal) }) {
				t.Errorf("problems are %v, want one with %q", problems, tt.refusal)
			}
		})
	}
}

func TestAMoveWritesTheIDOnlyIfTheTypeAsks(t *testing.T) {
	for path, want := range map[content.Path]string{"memo.yaml": notes, "people/memo.yaml": "id: notes\n" + notes} {
		b := newBench(t, "editor")
		b.save(b.edits(fixture.Change{From: "notes.yaml", To: path})...)
		if got := string(b.Work.Data(b.Work.File(path))); got != want {
			t.Errorf("%s holds:\n%s", path, got)
		}
		b.save(b.edits(fixture.Change{From: path, To: "notes.yaml"})...)
		if b.Work.Hash != b.Live.Hash || len(b.State.Drafts) > 0 {
			t.Errorf("moving back left %q and:\n%s", b.drafts(), b.Work.Data(b.Work.File("notes.yaml")))
		}
	}
}

func TestADiscardKeepsTheMoveOfItsPage(t *testing.T) {
	b := newBench(t, "editor",
		fixture.Change{From: "news/index.yaml", To: "blog/index.yaml"},
		fixture.Change{From: "news/launch.yaml", To: "blog/launch.yaml", Text: "id: launch\nedited: true\n"})
	b.save(&edit.Edit{From: b.DraftAt("blog/launch.yaml"), Drop: true})
	if d := b.State.At("blog/launch.yaml"); d == nil || d.Work.File != b.Live.File("news/launch.yaml") {
		t.Errorf("got %+v, want live's file at the page's new place", d)
	}
}

func TestAFileOverTheLimitIsRefused(t *testing.T) {
	b := newBench(t, "editor")
	b.Work.Limits = content.Limits{}
	edits := b.save(b.edits(fixture.Change{To: "photo.jpg", Text: "bytes"})...)
	if edit.Problems(edits).Kind() != problem.Invalid || b.Work.Has("photo.jpg") {
		t.Errorf("saved, with problems %v", edit.Problems(edits))
	}
}
