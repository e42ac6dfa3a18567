package expiry

import (
	"slices"
	"time"
)

// maxEarlier bounds what is kept of an expiry that is renewed again and again.
const maxEarlier = 10

// Replacing returns e as the successor of old, which undoing e brings back.
func (e Expiry) Replacing(old Expiry) Expiry {
	all := old.lineage()
	e.Earlier = all[max(0, len(all)-maxEarlier):]
	return e
}

// lineage returns the expiries that e replaced, and then e.
func (e Expiry) lineage() []Expiry {
	earlier := slices.Clone(e.Earlier)
	e.Earlier = nil
	return append(earlier, e)
}

// Without returns what e would be had the time at never been given, and whether any expiry is left.
func (e Expiry) Without(at time.Time) (Expiry, bool) {
	all := e.lineage()
	for i, given := range slices.Backward(all) {
		if given.At.Equal(at) {
			all = slices.Delete(all, i, i+1)
			break
		}
	}
	if len(all) == 0 {
		return Expiry{}, false
	}
	last := len(all) - 1
	left := all[last]
	left.ID, left.Lang = e.ID, e.Lang // the record may have had another key then
	left.Earlier = all[:last]
	return left, true
}

// Then returns the change that does c, and then next.
func (c Change) Then(next Change) Change {
	return Change{End: slices.Concat(c.End, next.End), Set: Table{Expiries: c.Set}.With(next).Expiries}
}
