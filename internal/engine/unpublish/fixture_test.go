package unpublish_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/unpublish"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/store/expiry"
)

const policy = `format: 1
languages: [en, de]
users: {admin: {admin: true}, editor: {}, publisher: {}, counsel: {}}
grants:
  - {to: publisher, allow: [read, create, edit, move, publish], path: /}
  - {to: editor, allow: [read, create, edit, move, publish, delete], path: /}
  - {to: counsel, allow: [read], path: /}
types:
  article: {match: ["news/*.yaml"], references: [see]}
stages:
  - {name: legal, path: /press, reviewers: [counsel]}
`

const (
	offer  = "news/offer.yaml"
	german = "news/offer.de.yaml"
	other  = "news/other.yaml"
	notice = "press/notice.yaml"
	later  = "2099-03-01T09:00:00Z"
)

var spring = testsite.Scope

// A fixture is a site, and the user who acts on it.
type fixture struct {
	t    *testing.T
	site *site.Site
	user content.User
}

func newFixture(t *testing.T, more testsite.Files) fixture {
	t.Parallel()
	files := testsite.Files{
		content.PolicyPath: policy,
		offer:              "title: Offer\nprice: 1\n",
		german:             "title: Angebot\n",
		other:              "title: Other\n",
		notice:             "title: Notice\n",
	}
	maps.Copy(files, more)
	return fixture{t, testsite.New(t, files), "editor"}
}

func (f fixture) as(user content.User) fixture {
	f.user = user
	return f
}

func (f fixture) session() txn.Session { return txn.Operator(f.site, f.user) }

func (f fixture) ok(err error) {
	f.t.Helper()
	testsite.Check(f.t, err)
}

func (f fixture) refused(kind problem.Kind, err error) {
	f.t.Helper()
	if got := problem.From(err).Kind(); got != kind {
		f.t.Fatalf("got %q, want a refusal of kind %q: %v", got, kind, err)
	}
}

func (f fixture) save(path request.Selector, text string) {
	f.t.Helper()
	_, err := records.Save(f.t.Context(), f.session(), records.SaveRequest{Scope: spring, Record: path, Content: new([]byte(text))})
	f.ok(err)
}

func (f fixture) setLive(path request.Selector, assignment request.Assignment) {
	f.t.Helper()
	_, err := records.Set(f.t.Context(), testsite.Admin(f.site), records.SetRequest{Record: path, Set: []request.Assignment{assignment}, Live: true})
	f.ok(err)
}

func (f fixture) move(from, to request.Selector) {
	f.t.Helper()
	_, err := records.Move(f.t.Context(), f.session(), records.MoveRequest{Scope: spring, Record: from, Dest: to})
	f.ok(err)
}

func (f fixture) publish(until request.When, names ...request.Selector) error {
	_, err := publish.Run(f.t.Context(), f.session(), publish.Request{Scope: spring, Records: names, Until: until})
	return err
}

func (f fixture) step(step workflow.ReviewStep, until request.When, names ...request.Selector) error {
	_, err := workflow.Review(f.t.Context(), f.session(), workflow.ReviewRequest{Scope: spring, Records: names, Step: step, Until: until})
	return err
}

func (f fixture) approve() {
	f.t.Helper()
	f.ok(f.as("counsel").step(workflow.Approve, ""))
}

func (f fixture) unpublish(name request.Selector, at request.When) error {
	_, err := unpublish.Run(f.t.Context(), f.session(), unpublish.Request{Scope: spring, Record: name, At: at})
	return err
}

func (f fixture) status(name content.Workspace) inspect.StatusResult {
	f.t.Helper()
	result, err := inspect.Status(f.t.Context(), f.session(), inspect.StatusRequest{Scope: request.Scope{Workspace: name}})
	f.ok(err)
	return result
}

// wantExpiring checks the paths that the site's status lists as expiring.
func (f fixture) wantExpiring(want ...content.Path) []report.Expiry {
	f.t.Helper()
	expiring := f.status("").Expiring
	var got []content.Path
	for _, e := range expiring {
		got = append(got, e.Path)
	}
	if !slices.Equal(got, want) {
		f.t.Fatalf("expiring: %v, want %v", got, want)
	}
	return expiring
}

// due returns every expiry, as the daemon finds them once their time has come.
func (f fixture) due() (due []expiry.Expiry) {
	f.t.Helper()
	testsite.Read(f.t, testsite.Admin(f.site), content.Live, func(w *txn.Workspace) {
		table, err := txn.Expiries(w.Tx)
		f.ok(err)
		due = table.Due(time.Now().AddDate(100, 0, 0))
	})
	return due
}

func (f fixture) expire() error { return unpublish.Expire(f.t.Context(), f.site, f.due()) }

// want checks a file of a workspace, or of live. The text "" says that there is none.
func (f fixture) want(in content.Workspace, path content.Path, text string) {
	f.t.Helper()
	testsite.Read(f.t, testsite.Admin(f.site), in, func(w *txn.Workspace) {
		f.t.Helper()
		got := ""
		if w.Work.Has(path) {
			got = string(w.Work.Data(w.Work.File(path)))
		}
		if got != text {
			f.t.Errorf("%s in %s is %q, want %q", path, in, got, text)
		}
	})
}

func (f fixture) wantDrafts(want ...content.Path) {
	f.t.Helper()
	if got := testsite.Drafts(f.t, f.site); !slices.Equal(got, want) {
		f.t.Errorf("drafts: %v, want %v", got, want)
	}
}
