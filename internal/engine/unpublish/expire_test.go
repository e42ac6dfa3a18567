package unpublish_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/unpublish"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func TestAnExpiryOutlivesEditsAndMovesAndActsOnce(t *testing.T) {
	f := newFixture(t, nil)
	f.save("news/new.yaml", "title: New\n")
	f.save("news/map.svg", "<svg/>")
	f.ok(f.publish(later))
	f.save("news/new.yaml", "title: Newer\n")
	f.move("news/new.yaml", "news/moved.yaml")
	f.move("news/map.svg", "news/chart.svg")
	f.ok(f.publish(""))
	f.wantExpiring("news/chart.svg", "news/moved.yaml")

	due := f.due()
	f.crashAfterLiveMoved(func() { f.ok(f.expire()) })
	f.want(content.Live, "news/moved.yaml", "")
	f.wantDrafts("news/chart.svg", "news/moved.yaml")

	f.ok(f.publish(""))
	f.ok(unpublish.Expire(t.Context(), f.site, due))
	f.want(content.Live, "news/moved.yaml", "title: Newer\n")
	f.wantExpiring()
}

func TestAnExpiryCountsOnlyIfItsPublishHappened(t *testing.T) {
	f := newFixture(t, nil)
	f.save(other, "title: Changed\n")
	var undo []repo.RefUpdate
	for _, ref := range []repo.Ref{draft.Branch(content.Live), draft.StateRef(testsite.Workspace), draft.Branch(testsite.Workspace)} {
		before, err := f.site.Repo.Ref(ref)
		f.ok(err)
		undo = append(undo, repo.RefUpdate{Ref: ref, New: before})
	}
	f.ok(f.publish(later))
	f.wantExpiring(other)

	// This is what a crash leaves just before the commit point.
	for i := range undo {
		undo[i].Old, _ = f.site.Repo.Ref(undo[i].Ref)
	}
	_, err := f.site.Repo.Batch().Apply(undo...)
	f.ok(err)
	f.wantExpiring()
	f.ok(f.publish(""))
	f.want(content.Live, other, "title: Changed\n")
	f.wantExpiring()
}

func TestAnExpiryOutlivesItsWorkspace(t *testing.T) {
	f := newFixture(t, nil)
	f.ok(f.publish(later, offer))
	_, err := workspaces.Delete(t.Context(), testsite.Admin(f.site), workspaces.DeleteRequest{Name: testsite.Workspace})
	f.ok(err)

	f.ok(f.expire())
	f.want(content.Live, german, "")
	_, err = workspaces.Create(t.Context(), f.session(), workspaces.CreateRequest{Name: testsite.Workspace, NoFolder: true})
	f.ok(err)
	_, err = versions.Restore(t.Context(), f.session(), versions.RestoreRequest{Scope: spring, Record: offer})
	f.ok(err)
	f.wantDrafts(german, offer)
}

func TestAnExpiryIsReplacedWithdrawnOrEndedByADelete(t *testing.T) {
	f := newFixture(t, nil)
	f.ok(f.publish(later, offer, german))
	f.ok(f.unpublish(other, "2098-01-01T00:00:00Z"))
	f.ok(f.publish("2100-01-01T00:00:00Z", other))
	f.wantExpiring(offer, german, other)

	f.refused(problem.Denied, f.as("publisher").step(workflow.Withdraw, "", offer))
	f.save(offer, "title: Mine\n")
	f.ok(f.step(workflow.Ready, "", offer))
	f.ok(f.step(workflow.Withdraw, "", offer))
	f.wantExpiring(offer, german, other)
	f.ok(f.step(workflow.Withdraw, "", offer))
	f.wantExpiring(other)

	_, err := records.Remove(t.Context(), f.session(), records.RemoveRequest{Scope: spring, Record: other})
	f.ok(err)
	f.ok(f.publish("", other))
	f.save(other, "title: Another\n")
	f.ok(f.publish("", other))
	f.wantExpiring()
}

func TestUntilIsRefusedWithoutEffect(t *testing.T) {
	f := newFixture(t, nil)
	f.refused(problem.Usage, f.publish(later))
	f.save(other, "title: Changed\n")

	f.refused(problem.Denied, f.as("publisher").publish(later))
	f.refused(problem.Denied, f.as("publisher").step(workflow.Submit, later))
	f.refused(problem.Usage, f.publish("2001-01-01T00:00:00Z"))
	f.refused(problem.Usage, f.step(workflow.Approve, later))
	f.refused(problem.Invalid, f.as("admin").publish(later, "stet.yaml"))
	_, err := workflow.Review(t.Context(), f.session(), workflow.ReviewRequest{Scope: spring, Step: workflow.Schedule, At: later, Until: "+1h"})
	f.refused(problem.Usage, err)

	f.ok(f.publish(""))
	f.wantExpiring()
}

func TestARefusalIsShownToldOnceAndTriedAgain(t *testing.T) {
	f := newFixture(t, testsite.Files{"news/third.yaml": "title: Third\n"})
	told := 0
	f.site.Handlers.On(hooks.ExpiryRefused, func(context.Context, *hooks.Event) error {
		told++
		return nil
	})
	f.ok(f.publish(later, offer, "news/third.yaml"))
	f.setLive(other, "see=news/offer")

	f.refused(problem.Invalid, f.expire())
	f.refused(problem.Invalid, f.expire())
	f.want(content.Live, "news/third.yaml", "")
	if reason := f.wantExpiring(offer)[0].Refusal; !strings.Contains(reason, other) || told != 1 {
		t.Errorf("told %d times, with the reason %q", told, reason)
	}

	f.setLive(other, "see=news/other")
	f.ok(f.expire())
	f.want(content.Live, offer, "")
}

func TestUnderAStageTheExpiryIsApprovedWithTheChange(t *testing.T) {
	f := newFixture(t, nil)
	f.save(notice, "title: Mine\n")
	f.ok(f.step(workflow.Submit, ""))
	f.approve()
	f.refused(problem.Stage, f.publish(later))

	f.ok(f.step(workflow.Submit, later))
	f.refused(problem.Stage, f.publish(""))
	f.approve()
	f.refused(problem.Stage, f.publish("2100-01-01T00:00:00Z"))
	f.ok(f.as("publisher").publish(later))

	// The workspace's next review does not hold the expiry up.
	f.save(notice, "title: Next\n")
	f.ok(f.step(workflow.Submit, ""))
	f.ok(f.expire())
	f.want(content.Live, notice, "")
	f.want(testsite.Workspace, notice, "title: Next\n")
}

func TestAStageThatHasNotApprovedAnExpiryRefusesIt(t *testing.T) {
	f := newFixture(t, nil)
	f.ok(f.publish(later, other))
	f.move(other, "press/other.yaml")
	f.ok(f.step(workflow.Submit, ""))
	f.approve()
	f.ok(f.publish(""))

	f.refused(problem.Stage, f.expire())
	f.wantExpiring("press/other.yaml")
}

func TestADigestChangesOnlyWithAnExpiry(t *testing.T) {
	f := newFixture(t, nil)
	f.save(other, "title: Changed\n")
	digest := func() content.Digest { return f.status(testsite.Workspace).Changes[0].Digest }
	const released = "fb15a4f19f6ae62fbf20350a8d5d5d4f" // as the first release gave it
	if got := digest(); got != released {
		t.Errorf("without an expiry it is %s, want %s", got, released)
	}
	f.ok(f.step(workflow.Submit, later))
	if digest() == released {
		t.Error("the expiry is no part of it")
	}
	f.ok(f.step(workflow.Withdraw, ""))
	if got := digest(); got != released {
		t.Errorf("after a withdraw it is %s", got)
	}
}
