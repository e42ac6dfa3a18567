package txn

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/intake"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// An expiryFollower keeps each expiry with its record while an upstream moves live. It
// goes commit by commit, since a later file may take the ID of one that was deleted.
type expiryFollower struct {
	tx     *Tx
	stored expiry.Table
	change expiry.Change
}

func followExpiries(tx *Tx) (*expiryFollower, error) {
	table, err := Expiries(tx)
	return &expiryFollower{tx: tx, stored: table}, err
}

func (f *expiryFollower) table() expiry.Table { return f.stored.With(f.change) }

// follow ends the expiries of what a commit deleted, and gives the others their records' new keys.
func (f *expiryFollower) follow(before, after *index.View, ledgerEntry string) {
	if len(f.stored.Expiries) == 0 {
		return
	}
	entry, _ := ledger.Parse(ledgerEntry) // the intake has just written it
	goesTo := map[content.Path]content.Path{}
	for _, c := range entry.Changes {
		switch c.Kind {
		case draft.Deleted:
			goesTo[c.Path] = ""
		case draft.Moved:
			goesTo[c.From] = c.Path
		case draft.New, draft.Modified:
		}
	}
	var change expiry.Change
	for _, e := range f.table().Expiries {
		from := ExpiringPath(before, e)
		if from == "" {
			continue // in a reset, a commit that is still to come has it
		}
		to, goes := goesTo[from]
		if !goes {
			to = from
		}
		if to == "" || isAnotherRecord(before, after, from, to) {
			change.End = append(change.End, e)
			f.tx.Site.Log.Info("an expiry ended, as the upstream deleted its record", "path", from)
		} else if key := after.Key(to); key != e.Key() {
			change.End = append(change.End, e)
			e.ID, e.Lang = key.ID, key.Lang
			change.Set = append(change.Set, e)
		}
	}
	f.change = f.change.Then(change)
}

// isAnotherRecord reports whether a commit wrote one ID over another.
func isAnotherRecord(before, after *index.View, from, to content.Path) bool {
	was, is := before.Entry(from), after.Entry(to)
	if was == nil || is == nil || before.Policy != after.Policy {
		return false
	}
	return was.IDWritten && is.IDWritten && was.ID != is.ID
}

// drop takes back the expiries that came with the commits that a reset drops, and those of the records
// that these added. What the branch at tip still has, as after a rebase or a squash, keeps its expiry.
func (f *expiryFollower) drop(commits []repo.Hash, tip repo.Hash) {
	if len(f.stored.Expiries) == 0 {
		return
	}
	live := f.tx.Live
	branch := live.Other(live.ReadCommit(tip).Tree)
	for _, hash := range slices.Backward(commits) {
		commit := live.ReadCommit(hash)
		entry, _ := ledger.Parse(commit.Message) // a commit without an entry has no changes to go by
		for _, c := range entry.Changes {
			e, expires := f.table().Of(content.Key{ID: c.ID, Lang: c.Lang})
			if !expires || c.Kind == draft.Deleted {
				continue
			}
			path := ExpiringPath(live, e)
			made := live.Other(commit.Tree).File(c.Path)
			isKept := branch.File(c.Path) == made || branch.File(path) == live.File(path)
			switch {
			case c.Kind == draft.New && !isKept:
				f.takeBack(e, path, expiry.Change{End: []expiry.Expiry{e}})
			case c.Until.IsZero():
			case !isKept || live.Other(live.ReadCommit(intake.FirstParent(commit)).Tree).File(c.Path) == made:
				f.takeBack(e, path, UndoExpiry(f.tx, e, c.Until, path))
			}
		}
	}
}

func (f *expiryFollower) takeBack(e expiry.Expiry, path content.Path, change expiry.Change) {
	f.change = f.change.Then(change)
	if left, stands := f.table().Of(e.Key()); !stands || !left.At.Equal(e.At) {
		f.tx.Warn(problem.New(problem.Conflict, "its expiry at %s went with the commits that the upstream dropped", when.Format(e.At.Local())).At(path).
			Try("to see what still expires, run: %s", problem.Stet("status")))
	}
}

// store stores what has become of the expiries, to count from when live is at tip.
func (f *expiryFollower) store(tip repo.Hash) error {
	table, differs := f.stored.WithPending(expiry.Pending{Parent: f.tx.Live.Commit, Commit: tip, Change: f.change})
	if !differs || f.change.Empty() {
		return nil
	}
	return StoreExpiries(f.tx, table, "Prepare for the upstream's "+tip.Short())
}
