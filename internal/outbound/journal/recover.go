package journal

import (
	"cmp"
	"slices"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// maxRecovered bounds the walk back along live.
const maxRecovered = 10_000

// Recover appends the publishes up to the commit live that the journal lacks,
// from their commits' trailers. Usually there are none, and it reads nothing.
func (j *Journal) Recover(objects repo.Reader, live repo.Hash) error {
	j.mu.Lock()
	known := j.live
	j.mu.Unlock()
	var missing []repo.Hash
	for at := live; at != known; {
		commit, err := objects.Commit(at)
		if err != nil {
			return err
		}
		if len(commit.Parents) == 0 || len(missing) == maxRecovered {
			return j.Append([]Event{{Type: Missed, Time: time.Now().UTC()}}, live)
		}
		missing = append(missing, at)
		at = commit.Parents[0]
	}
	for _, hash := range slices.Backward(missing) {
		commit, err := objects.Commit(hash)
		if err != nil {
			return err
		}
		if err := j.Append(eventsOf(hash, commit), hash); err != nil {
			return err
		}
	}
	return nil
}

// eventsOf returns a publish's events. Of a commit that Stet did not make,
// all that can be said is that something was missed.
func eventsOf(hash repo.Hash, commit repo.Commit) []Event {
	if _, byStet := ledger.Head(commit.Message); !byStet {
		return []Event{{Type: Missed, Time: commit.Committer.When.UTC()}}
	}
	return Group(AfterEvents(hash, commit), nil, commit.Committer.When)
}

// AfterEvents returns the after-events of a publish, from its commit's trailers.
func AfterEvents(hash repo.Hash, commit repo.Commit) []hooks.Event {
	entry, _ := ledger.Parse(commit.Message) // without trailers, it has no changes
	if entry.Upstream {
		entry.Publisher = "upstream" // the name in the commit is no user's, and proves nothing
	}
	var after []hooks.Event
	for _, change := range entry.Changes {
		t, _ := status.Next(status.Save{From: cmp.Or(change.Was, status.Published), Action: status.Publish}) // valid from every status
		action := status.Publish
		if change.InPlace {
			action = status.Default
		}
		for _, name := range slices.Concat(t.After, status.AfterPublished(change.Unpublished, !change.Until.IsZero())) {
			after = append(after, hooks.Event{
				Name: name, Workspace: entry.Workspace, Actor: entry.Publisher, Action: action, Commit: hash, Message: entry.Message, Upstream: entry.Upstream,
				ID: change.ID, Lang: change.Lang, Path: change.Path, From: change.From, Change: change.Kind, Until: change.Until,
				Transition: hooks.Transition{From: t.From, To: t.To, NewVersion: t.NewVersion && !change.InPlace},
			})
		}
	}
	return after
}
