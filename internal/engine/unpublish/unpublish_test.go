package unpublish_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/schedule"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func TestTheDraftHasBothSidesEditsAndOnePublishBringsItBack(t *testing.T) {
	f := newFixture(t, nil)
	f.save(offer, "title: Mine\nprice: 1\n")
	f.setLive(offer, "price:=2")

	f.ok(f.unpublish(offer, ""))
	f.want(content.Live, offer, "")
	f.want(content.Live, german, "")
	f.wantDrafts(german, offer)
	f.ok(f.unpublish(offer, "")) // again, which changes nothing

	f.ok(f.publish(""))
	f.want(content.Live, offer, "title: Mine\nprice: 2\n")
	f.want(content.Live, german, "title: Angebot\n")
}

func TestWhereTheEditsClashTheDraftSaysSo(t *testing.T) {
	f := newFixture(t, nil)
	f.save(other, "title: Mine\n")
	f.setLive(other, "title=Theirs")
	f.setLive(other, "price:=2")

	f.ok(f.unpublish(other, ""))
	f.want(testsite.Workspace, other, "title: Mine\nprice: 2\n")
	if said := f.status(testsite.Workspace).Changes[0].Comments; len(said) != 1 || !strings.Contains(said[0].Text, "clashed") {
		t.Errorf("the draft says %v", said)
	}
}

func TestAMovedRecordComesBackWithItsID(t *testing.T) {
	f := newFixture(t, nil)
	f.move(offer, "news/sale.yaml")
	f.ok(f.publish(""))
	f.move("news/sale.yaml", "news/deal.yaml")

	f.ok(f.unpublish("news/offer", ""))
	f.wantDrafts("news/deal.de.yaml", "news/deal.yaml")
	f.ok(f.publish(""))
	testsite.Read(t, f.session(), content.Live, func(w *txn.Workspace) {
		if got := w.Live.Find(content.Key{ID: "news/offer"}); got != "news/deal.yaml" {
			t.Errorf("the ID is at %q", got)
		}
	})
}

func TestAPageGoesWithItsFiles(t *testing.T) {
	f := newFixture(t, testsite.Files{"guide/index.yaml": "title: Guide\n", "guide/map.svg": "<svg/>", "deep/index.yaml": "a: 1\n", "deep/sub/index.yaml": "a: 2\n"})
	f.refused(problem.Usage, f.unpublish("deep/", ""))

	f.ok(f.unpublish("guide/", ""))
	f.want(content.Live, "guide/map.svg", "")
	f.wantDrafts("guide/index.yaml", "guide/map.svg")
	f.ok(f.publish(""))
	f.want(content.Live, "guide/map.svg", "<svg/>")
}

func TestWhatRefusesADeleteRefusesAnUnpublishAndNothingChanges(t *testing.T) {
	f := newFixture(t, testsite.Files{other: "see: news/offer\n"})
	f.save(offer, "title: Mine\n")
	f.save("news/new.yaml", "title: New\n")

	f.refused(problem.Denied, f.as("publisher").unpublish(other, ""))
	f.refused(problem.Denied, f.as("publisher").unpublish(other, later))
	f.refused(problem.Invalid, f.unpublish(offer, ""))
	f.refused(problem.NotFound, f.unpublish("news/new.yaml", ""))
	f.refused(problem.Invalid, f.as("admin").unpublish("stet.yaml", ""))
	f.want(testsite.Workspace, offer, "title: Mine\n")
	f.want(content.Live, offer, "title: Offer\nprice: 1\n")
	f.wantExpiring()
}

func TestUnderAStageItWaitsForItsDraftedDelete(t *testing.T) {
	finishes := map[string]func(fixture){
		"by unpublish": func(f fixture) { f.ok(f.unpublish(notice, "")) },
		"by publish":   func(f fixture) { f.ok(f.publish("", notice)) },
		"at a time": func(f fixture) {
			f.ok(f.unpublish(notice, later))
			state, err := f.site.States.Load(testsite.Workspace)
			f.ok(err)
			f.ok(schedule.PublishDue(f.t.Context(), f.site, testsite.Workspace, state.From(notice).Schedule))
		},
	}
	for name, finish := range finishes {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, nil)
			f.save(notice, "title: Mine\n")
			f.save("press/notice.de.yaml", "title: Neu\n")

			f.refused(problem.Stage, f.unpublish(notice, ""))
			f.refused(problem.Stage, f.unpublish(notice, later))
			f.ok(f.step(workflow.Submit, "", notice))
			f.refused(problem.Stage, f.unpublish(notice, ""))
			f.want(content.Live, notice, "title: Notice\n")

			f.approve()
			finish(f)
			f.want(content.Live, notice, "")
			f.want(testsite.Workspace, notice, "title: Mine\n")
			f.want(testsite.Workspace, "press/notice.de.yaml", "title: Neu\n")
			f.refused(problem.Stage, f.publish("")) // the edit was never reviewed
		})
	}
}

func TestAnApprovedRmServesAsTheDraftedDelete(t *testing.T) {
	f := newFixture(t, nil)
	_, err := records.Remove(t.Context(), f.session(), records.RemoveRequest{Scope: spring, Record: notice})
	f.ok(err)
	f.ok(f.step(workflow.Submit, ""))
	f.approve()

	f.ok(f.unpublish(notice, ""))
	f.want(content.Live, notice, "")
	f.want(testsite.Workspace, notice, "title: Notice\n")
}

func TestDiscardingTheDraftedDeleteGivesTheEditBack(t *testing.T) {
	f := newFixture(t, nil)
	f.save(notice, "title: Mine\n")
	f.refused(problem.Stage, f.unpublish(notice, ""))

	_, err := records.Discard(t.Context(), f.session(), records.DiscardRequest{Scope: spring, Records: []request.Selector{notice}})
	f.ok(err)
	f.want(testsite.Workspace, notice, "title: Mine\n")
}

// crashAfterLiveMoved runs do, and then puts the workspace's refs back as a crash at the commit point leaves them.
func (f fixture) crashAfterLiveMoved(do func()) {
	f.t.Helper()
	var undo []repo.RefUpdate
	for _, ref := range []repo.Ref{draft.StateRef(testsite.Workspace), draft.Branch(testsite.Workspace)} {
		before, err := f.site.Repo.Ref(ref)
		f.ok(err)
		undo = append(undo, repo.RefUpdate{Ref: ref, New: before})
	}
	do()
	for i := range undo {
		after, err := f.site.Repo.Ref(undo[i].Ref)
		f.ok(err)
		undo[i].Old = after
	}
	_, err := f.site.Repo.Batch().Apply(undo...)
	f.ok(err)
	f.site.NeedRecovery()
	f.ok(txn.RecoverLastWrite(f.t.Context(), f.site))
}

func TestRecoveryKeepsTheDraftsToo(t *testing.T) {
	f := newFixture(t, nil)
	f.save(offer, "title: Mine\nprice: 1\n")
	f.setLive(offer, "price:=2")

	f.crashAfterLiveMoved(func() { f.ok(f.unpublish(offer, "")) })
	f.wantDrafts(german, offer)
	f.want(testsite.Workspace, offer, "title: Mine\nprice: 2\n")
}
