package unpublish_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/unpublish"
	"github.com/stet-content/stet/internal/engine/versions"
)

const evenLater = "2099-06-01T09:00:00Z"

func (f fixture) sync(reset bool) {
	f.t.Helper()
	_, err := track.Sync(f.t.Context(), testsite.Admin(f.site), track.SyncRequest{Reset: reset})
	f.ok(err)
}

func (f fixture) tip() request.Revision {
	f.t.Helper()
	commit, err := f.site.LiveCommit()
	f.ok(err)
	return request.Revision(commit.String())
}

func (f fixture) revert(commit request.Revision) report.Edit {
	f.t.Helper()
	result, err := versions.Revert(f.t.Context(), f.session(), versions.RevertRequest{Commit: commit})
	f.ok(err)
	return result
}

func (f fixture) wantUntil(path content.Path, want string) {
	f.t.Helper()
	if got := f.wantExpiring(path)[0].Until.UTC().Format(time.RFC3339); got != want {
		f.t.Errorf("%s expires at %s, want %s", path, got, want)
	}
}

func TestAnUpstreamsDeleteEndsAnExpiry(t *testing.T) {
	for name, syncsBetween := range map[string]bool{"in one sync": false, "in two": true} {
		t.Run(name, func(t *testing.T) {
			f, host := tracking(t)
			f.ok(f.publish(later, other, offer))
			host.Push("Delete it", map[string]string{other: ""})
			if syncsBetween {
				f.sync(false)
			}
			host.Push("Add another", map[string]string{other: "title: Unrelated\n", offer: "title: Edited\n"})
			f.sync(false)
			f.wantExpiring(offer)
		})
	}
}

func TestAResetTakesBackTheExpiriesThatItDrops(t *testing.T) {
	f, host := tracking(t)
	f.ok(f.publish(later, other))
	kept := f.tip()
	f.save(other, "title: Dropped\n")
	f.save(offer, "title: Dropped too\n")
	f.ok(f.publish(evenLater))

	// A squash has the publish still.
	squashed := host.Git("-c", "user.name=dev", "-c", "user.email=dev@example.com", "commit-tree", "main^{tree}", "-p", string(kept), "-m", "Squash")
	host.Git("update-ref", "refs/heads/main", squashed)
	f.sync(true)
	f.wantExpiring(offer, other)

	f.save(other, "title: Dropped again\n")
	f.save("news/new.yaml", "title: New\n")
	f.ok(f.publish("2099-09-01T09:00:00Z"))
	host.Git("update-ref", "refs/heads/main", squashed)
	f.sync(true)
	if due := f.due(); len(due) != 2 || due[1].At.UTC().Format(time.RFC3339) != evenLater {
		t.Errorf("after the reset the expiries are %v", due)
	}

	f.ok(f.publish("")) // the restored drafts ask for their expiry again
	f.wantExpiring(offer, "news/new.yaml", other)
}

func TestARevertPutsTheExpiryBack(t *testing.T) {
	f := newFixture(t, nil)
	f.ok(f.publish(later, other))
	first := f.tip()
	f.save(other, "title: Offer\n")
	f.ok(f.publish(evenLater))

	f.revert(f.tip())
	f.want(content.Live, other, "title: Other\n")
	f.wantUntil(other, later)
	f.revert(first) // which changed no file
	f.wantExpiring()
}

func TestARevertWarnsOfAnExpiryThatItMayNotWithdraw(t *testing.T) {
	f := newFixture(t, nil)
	f.save(other, "title: Offer\n")
	f.ok(f.publish(later))
	warnings := f.as("publisher").revert(f.tip()).Warnings
	if len(warnings) != 1 || !strings.Contains(warnings[0].Hint, "stet withdraw "+other) {
		t.Errorf("warnings: %v", warnings)
	}
	f.wantUntil(other, later)
}

func TestARecordMadeAgainAfterARevertHasNoExpiry(t *testing.T) {
	f := newFixture(t, nil)
	f.save("news/new.yaml", "title: New\n")
	f.ok(f.publish(later))
	f.revert(f.tip())
	f.revert(f.tip())
	f.want(content.Live, "news/new.yaml", "title: New\n")
	f.wantExpiring()
}

func TestUnderAStageUnpublishSaysWhatIsLeftToDo(t *testing.T) {
	f, _ := tracking(t) // where a request runs again after the fetch
	for _, at := range []request.When{"", later} {
		result, err := unpublish.Run(t.Context(), f.session(), unpublish.Request{Scope: spring, Record: notice, At: at})
		f.refused(problem.Stage, err)
		if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "drafted the delete") {
			t.Errorf("with --at %q the notes are %q", at, result.Notes)
		}
		if at != "" && !strings.Contains(result.Warnings[0].Hint, "--at "+later) {
			t.Errorf("the next step lacks the time: %q", result.Warnings[0].Hint)
		}
	}
}

func TestAPathWithoutItsTranslationSuggestsTranslate(t *testing.T) {
	f := newFixture(t, nil)
	scope := spring
	scope.Lang = "de"
	_, err := records.Set(t.Context(), f.session(), records.SetRequest{Scope: scope, Record: other, Set: []request.Assignment{"title=x"}})
	f.refused(problem.NotFound, err)
	if hint := problem.From(err)[0].Hint; !strings.Contains(hint, "stet translate "+other+" de") {
		t.Errorf("hint: %q", hint)
	}
}
