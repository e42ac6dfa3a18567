package review

import (
	"github.com/stet-content/stet/workspace"
)

// A secondReview is what a card starts with, for a visitor who has judged its change before.
type secondReview struct {
	workspace.SinceReview
	Comparison comparison
	// Unchanged says that it is just as they left it.
	Unchanged bool
	// ShowsWhole opens the fold that holds the whole change.
	ShowsWhole bool
}

// Folds reports whether there is enough to show for the whole change to be folded away.
func (s *secondReview) Folds() bool { return s != nil && !s.Comparison.Empty() }

// sinceReview returns nil for a first review.
func sinceReview(v Visit, name workspace.Name, d workspace.ChangeDiff, kept []workspace.Kept) *secondReview {
	since := d.SinceReview
	if since == nil {
		return nil
	}
	s := &secondReview{SinceReview: *since, Unchanged: since.Old == d.New && since.From == ""}
	if since.Old.IsZero() || d.New.IsZero() {
		return s // to or from a deletion, the whole change is what is new
	}
	picture := func(source string, old bool) string { return v.pictureLink(name, d.Path, source, old) }
	between := workspace.ChangeDiff{Change: d.Change, Old: since.Old, New: d.New, Edits: since.Edits}
	s.Comparison = compare(between, kept, view{id: anchor(d.Change) + "-since", full: v.place().isOneChange(), picture: picture})
	s.Comparison.Before, s.Comparison.After = "As you reviewed it", "Now"
	s.Comparison.Full = v.linkTo(place{Workspace: name, Only: d.Path})
	return s
}
