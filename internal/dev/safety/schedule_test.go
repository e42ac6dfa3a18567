package safety

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/workspace"
)

// hear returns the events of one name, as they come.
func (n *newsroom) hear(name hooks.Name) *[]hooks.Event {
	var heard []hooks.Event
	n.site.Handlers().On(name, func(_ context.Context, e *hooks.Event) error {
		heard = append(heard, *e)
		return nil
	})
	return &heard
}

func TestAFileThatIsAwayLosesItsScheduleUntilItIsBack(t *testing.T) {
	for name, path := range map[string]string{"an edit": "news/a.yaml", "a new record": "news/n.yaml", "an approved edit": "press/p.yaml"} {
		t.Run(name, func(t *testing.T) {
			n := newNewsroom(t)
			n.setPolicy(policy[:len(policy)-2] + ", locked: false}\n")
			cancelled := n.hear(hooks.ScheduleCancelled)
			file, aside := n.file("workspaces/w/"+path), n.file("aside")
			text, _ := os.ReadFile(file)
			n.check(os.WriteFile(file, append(text, "extra: x\n"...), 0o666))
			if path == "press/p.yaml" {
				n.pass()
			}
			before := do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Schedule, At: "+1h"}).Changes[0]

			n.check(os.Rename(file, aside))
			n.status()
			away := n.status()
			n.warns(away.Warnings, "cancelled the publish", true)
			if len(away.Scheduled) != 0 || len(*cancelled) != 1 {
				t.Fatalf("scheduled %v, with the events %v", away.Scheduled, *cancelled)
			}

			n.check(os.Rename(aside, file))
			back := n.status()
			n.warns(back.Warnings, "cancelled the publish", false)
			if len(back.Scheduled) != 1 || !back.Scheduled[0].At.Equal(*before.At) {
				t.Fatalf("scheduled %v", back.Scheduled)
			}
			do(n, n.editor, workspace.Publish{Scope: w, Records: []workspace.Selector{workspace.Selector("/" + path)}})
		})
	}
}

func TestARejectionWhileAFileIsAwayStands(t *testing.T) {
	n := newNewsroom(t)
	n.setPolicy(policy[:len(policy)-2] + ", locked: false}\n")
	n.set(w, "p", "title=approved")
	n.pass()
	file, aside := n.file("workspaces/w/press/p.yaml"), n.file("aside")
	n.check(os.Rename(file, aside))
	do(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Reject})
	n.check(os.Rename(aside, file))
	refused(n, n.editor, workspace.Publish{Scope: w, Records: []workspace.Selector{"p"}}, "needs 1 approval")
}

func TestAScheduleIsOfOneKindOfChange(t *testing.T) {
	n := newNewsroom(t)
	n.set(w, "a", "title=one")
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Schedule, At: "+1h"})
	if edited := n.set(w, "a", "title=two"); edited.Changes[0].Status != "scheduled" {
		t.Errorf("an edit made it %s", edited.Changes[0].Status)
	}
	n.check(os.Remove(n.file("workspaces/w/news/a.yaml")))
	if n.status().Changes[0].At != nil {
		t.Error("the delete is scheduled")
	}
	n.warns(n.status().Warnings, "cancelled the publish", true)
	do(n, n.editor, workspace.Publish{Scope: w})
	n.warns(n.status().Warnings, "cancelled the publish", false)
}

func TestRemovingAScheduledDraftSaysThatItIsCancelled(t *testing.T) {
	n := newNewsroom(t)
	n.set(w, "a", "title=one")
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Schedule, At: "+1h"})
	n.warns(do(n, n.editor, workspace.Remove{Scope: w, Record: "a"}).Warnings, "cancelled the publish", true)
	n.warns(n.status().Warnings, "cancelled the publish", true)
}

func TestARefusedEditDoesNotStopTheSchedule(t *testing.T) {
	n := newNewsroom(t)
	n.set(w, "p", "title=approved")
	n.pass()
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	for _, outcome := range []hooks.Name{hooks.Published, hooks.ScheduleRefused} {
		n.site.Handlers().On(outcome, func(context.Context, *hooks.Event) error {
			stop()
			return nil
		})
	}
	n.check(os.WriteFile(n.file("workspaces/w/press/p.yaml"), []byte("id: p\nslug: p\ntitle: locked out\n"), 0o666))
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Schedule, At: "+1s"})
	n.check(n.site.Run(ctx, nil))
	if live := n.read("live/press/p.yaml"); !strings.Contains(live, "approved") {
		t.Errorf("live has %q", live)
	}
}

func TestEventsTellWhatASaveReallyDid(t *testing.T) {
	n := newNewsroom(t)
	n.publish("a", "title=second")
	n.publish("b", "title=second")
	saved := n.hear(hooks.Saved)
	same := new([]byte(n.read("live/news/a.yaml")))
	for _, c := range []struct {
		name string
		save workspace.Save
		want []string // the action, from and to; none if nothing is saved
	}{
		{"the published bytes", workspace.Save{Scope: other, Record: "a", Content: same, Action: "publish"}, nil},
		{"the published version", workspace.Save{Scope: other, Record: "a", Version: "2"}, []string{"default", "published", "published"}},
		{"an old version", workspace.Save{Scope: other, Record: "a", Version: "1"}, []string{"default", "previously-published", "draft"}},
		{"a copy that is behind", workspace.Save{Scope: w, Record: "b", Content: new([]byte("id: b\nslug: b\n"))}, []string{"default", "previously-published", "draft"}},
		{"in place", workspace.Save{Record: "b", Content: new([]byte("id: b\n")), ForceCurrent: true}, []string{"default", "published", "published"}},
		{"a publish", workspace.Save{Scope: other, Record: "a", Action: "publish"}, []string{"publish", "draft", "published"}},
	} {
		*saved = nil
		do(n, n.editor, c.save)
		var got []string
		for _, e := range *saved {
			got = append(got, string(e.Action), string(e.Transition.From), string(e.Transition.To))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
