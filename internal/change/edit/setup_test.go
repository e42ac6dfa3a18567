package edit_test

import (
	"fmt"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/draft"
)

// policy lets editor do everything but publish, and gives the other users one right each.
const policy = `format: 1
languages: [en, de]
users: {admin: {admin: true}, editor: {}, writer: {}, reader: {}, counsel: {}}
grants:
  - {to: everyone, allow: [read]}
  - {to: editor, allow: [create, edit, move, delete]}
  - {to: writer, allow: [edit]}
types:
  counter: {match: counters/**, versioned: false}
  person: {match: people/**, id: id}
stages:
  - {name: legal, path: /press, reviewers: [counsel]}
`

const notes = "one: first line\ntwo: second line\nthree: third line\nfour: fourth line\n"

var published = fixture.Files{
	"stet.yaml":          policy,
	"about.yaml":         "id: about\ntitle: About\n",
	"about.de.yaml":      "title: Über\n",
	"contact.yaml":       "id: contact\ntitle: Contact\n",
	"notes.yaml":         notes,
	"empty.txt":          "",
	"news/index.yaml":    "id: news\n",
	"news/launch.yaml":   "id: launch\n",
	"press/index.yaml":   "id: press\n",
	"press/release.yaml": "id: release\ntitle: Release\n",
	"counters/hits.yaml": "id: hits\ncount: 1\n",
}

// A bench is a workspace made from the published files, and its editor.
type bench struct {
	*edit.Editor
	t    *testing.T
	repo *fixture.Repo
}

func newBench(t *testing.T, user content.User, drafts ...fixture.Change) *bench {
	r := fixture.New(t)
	live := r.Live(published)
	return &bench{t: t, repo: r, Editor: &edit.Editor{
		Sides:     r.Sides(live, live, drafts...),
		Guard:     guard.New(live, user),
		Batch:     r.Batch,
		Now:       fixture.Now,
		Name:      func(path content.Path) string { return string(path) },
		AdminOnly: func(path content.Path) bool { return path == content.PolicyPath },
	}}
}

// edits returns the edits that a command would make for changes.
func (b *bench) edits(changes ...fixture.Change) []*edit.Edit {
	var edits []*edit.Edit
	for _, c := range changes {
		e := &edit.Edit{}
		if c.From != "" {
			e.From = b.DraftAt(c.From)
		}
		switch {
		case c.To == "":
		case c.Text == "":
			e.To = draft.Placed{Path: c.To, File: e.From.Work.File}
		default:
			e.To = b.repo.File(c.To, c.Text)
		}
		edits = append(edits, e)
	}
	return edits
}

// save makes the edits that are accepted, and returns all of them.
func (b *bench) save(edits ...*edit.Edit) []*edit.Edit {
	b.t.Helper()
	edits, err := b.Prepare(edits)
	if err != nil {
		b.t.Fatal(err)
	}
	if b.Sides, err = b.Check(edits); err != nil {
		b.t.Fatal(err)
	}
	return edits
}

// drafts lists the workspace's drafts, as "kind id path".
func (b *bench) drafts() []string {
	var list []string
	for _, d := range b.State.Drafts {
		list = append(list, fmt.Sprint(d.Kind(), " ", d.ID, " ", d.Path()))
	}
	return list
}
