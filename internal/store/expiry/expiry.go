// Package expiry keeps the times at which live records are to be unpublished.
//
// They are all in one ref. A publish changes them atomically by storing its change
// first, as pending on its commit: the change counts once live has that commit.
package expiry

import (
	"cmp"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// An Expiry unpublishes one record when At has come.
type Expiry struct {
	ID   content.ID   `json:"id"`
	Lang content.Lang `json:"lang,omitempty"`
	At   time.Time    `json:"at"`
	// It is a delete that Author drafts and Publisher publishes, from Workspace.
	Author    content.User      `json:"author"`
	Publisher content.User      `json:"publisher"`
	Workspace content.Workspace `json:"workspace"`
	// Approvals are those that the change had which brought the expiry.
	Approvals []draft.Approval `json:"approvals,omitempty"`
	// Refusal says why the last try was refused, and RefusalAt lists the files that it is about.
	Refusal   string         `json:"refusal,omitempty"`
	RefusalAt []content.Path `json:"refusal_at,omitempty"`
	// Earlier are the expiries that publishes replaced with this one, oldest first.
	Earlier []Expiry `json:"earlier,omitempty"`
}

// Key returns the key of the expiry's record.
func (e Expiry) Key() content.Key { return content.Key{ID: e.ID, Lang: e.Lang} }

// A Change ends some expiries, and then sets some. A record has at most one.
type Change struct {
	End []Expiry `json:"end,omitempty"`
	Set []Expiry `json:"set,omitempty"`
}

// Empty reports whether the change does nothing.
func (c Change) Empty() bool { return len(c.End)+len(c.Set) == 0 }

// A Pending is a change that counts if live moves from Parent to Commit.
type Pending struct {
	Parent repo.Hash `json:"parent"`
	Commit repo.Hash `json:"commit"`
	Change Change    `json:"change"`
}

// A Table is all of a site's expiries. It is shared between readers and never changed.
type Table struct {
	// Expiries are in force, soonest first.
	Expiries []Expiry  `json:"expiries,omitempty"`
	Pending  []Pending `json:"pending,omitempty"`

	commit repo.Hash // where it is stored, or zero
	// Unsettled says that Load has decided pending changes which are still stored as pending.
	Unsettled bool `json:"-"`
}

// With returns the table after a change.
func (t Table) With(c Change) Table {
	gone := map[content.Key]bool{}
	for _, e := range slices.Concat(c.End, c.Set) {
		gone[e.Key()] = true
	}
	kept := slices.DeleteFunc(slices.Clone(t.Expiries), func(e Expiry) bool { return gone[e.Key()] })
	t.Expiries = append(kept, c.Set...)
	slices.SortFunc(t.Expiries, func(a, b Expiry) int {
		return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Lang, b.Lang))
	})
	return t
}

// WithPending returns the table with p as all that depends on p's commit, and reports whether
// that differs. A publish that failed may have left a change for the very same commit.
func (t Table) WithPending(p Pending) (next Table, differs bool) {
	next = t
	next.Pending = slices.DeleteFunc(slices.Clone(t.Pending), func(old Pending) bool { return old.Commit == p.Commit })
	if p.Change.Empty() {
		return next, len(next.Pending) < len(t.Pending)
	}
	next.Pending = append(next.Pending, p)
	return next, true
}

// Of returns the expiry of the record with key, if it has one.
func (t Table) Of(key content.Key) (Expiry, bool) {
	i := slices.IndexFunc(t.Expiries, func(e Expiry) bool { return e.Key() == key })
	if i < 0 {
		return Expiry{}, false
	}
	return t.Expiries[i], true
}

// CountRefused returns how many expiries have been refused.
func (t Table) CountRefused() int {
	refused := 0
	for _, e := range t.Expiries {
		if e.Refusal != "" {
			refused++
		}
	}
	return refused
}

// Due returns the expiries whose time has come.
func (t Table) Due(now time.Time) []Expiry {
	if i := slices.IndexFunc(t.Expiries, func(e Expiry) bool { return e.At.After(now) }); i >= 0 {
		return t.Expiries[:i:i]
	}
	return t.Expiries
}
