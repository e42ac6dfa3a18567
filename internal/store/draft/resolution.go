package draft

import "github.com/stet-content/stet/internal/base/content"

// A Resolution is a user's decision on a conflict about where a record is, or
// whether it exists. It lasts until live is next merged into the workspace.
type Resolution struct {
	// Work is the draft's file at the time. Moving the draft again voids this resolution.
	Work Placed `json:"work,omitzero"`
	// Live is the record's path on live, which the draft overrules. If it is empty, the draft gives way.
	Live content.Path `json:"live,omitempty"`
}

// Yields reports whether the draft's move was given up for wherever live has the record.
func (d *Draft) Yields() bool {
	return d.Resolution != nil && d.Resolution.Live == "" && d.Resolution.Work.Path == d.Work.Path
}

// Overrules reports whether the draft's move or mark is to stand, though live has moved the record to path.
func (d *Draft) Overrules(path content.Path) bool {
	return d.Resolution != nil && d.Resolution.Live == path && d.Resolution.Work.Path == d.Work.Path
}
