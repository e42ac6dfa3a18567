package review

import (
	"iter"

	"github.com/stet-content/stet/workspace"
)

// A spot is a place in a change that can be talked about: a field, or one passage of its rendered text.
type spot struct {
	// ID is its id in the page.
	ID    string
	Field workspace.Field
	// Line is where the passage starts in the field's new text, from 1. It is 0 for the whole field.
	Line int
	// Source is the new text of the passage, or of the field.
	Source string
	talk
}

// spots yields the places of a comparison, in the order in which it shows them.
func (c comparison) spots() iter.Seq[*spot] {
	return func(yield func(*spot) bool) {
		for _, r := range c.rows() {
			for _, run := range r.Runs {
				for _, p := range run.Passages {
					if p.Spot != nil && !yield(p.Spot) {
						return
					}
				}
			}
			if !yield(r.Spot) {
				return
			}
		}
	}
}
