package gitremote

import (
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// WasReset reports whether a site with these refs has left a commit of live behind by a recorded reset.
// A copy may then follow it back, and loses nothing: the site keeps the old tip.
func WasReset(r *repo.Repo, old repo.Hash, site Refs) (bool, error) {
	for ref, tip := range site {
		if !Under(ref, tracking.Resets) {
			continue
		}
		if kept, err := Continues(r, old, tip); kept || err != nil {
			return kept, err
		}
	}
	return false, nil
}
