package draft

import (
	"slices"

	"github.com/stet-content/stet/repo"
)

// An Update is a workspace's tree before and after Stet brought in what others
// had published. It is kept to notice a later save that undoes that.
type Update struct {
	Before repo.Hash `json:"before"`
	After  repo.Hash `json:"after"`
}

// maxUpdates bounds both the state's size and the work of checking a draft.
const maxUpdates = 20

// WithUpdate returns updates with one more, and without the oldest if they are too many.
func WithUpdate(updates []Update, before, after repo.Hash) []Update {
	if before == after {
		return updates
	}
	newest := updates[max(0, len(updates)+1-maxUpdates):]
	return append(slices.Clip(newest), Update{Before: before, After: after})
}
