package gitremote

import (
	"errors"
	"maps"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// Live is the ref of what is published.
const Live = draft.Branches + repo.Ref(content.Live)

// Own is the prefix of the refs that hold Stet's state.
const Own repo.Ref = "refs/stet/"

// Refs says where a repository's refs point.
type Refs map[repo.Ref]repo.Hash

// OfSite returns all the refs that a copy of a site needs, without waiting for
// its writer. Live is never older than the rest: a copy would then have drafts
// that had left their workspace and reached nowhere.
func OfSite(r *repo.Repo) (refs Refs, err error) {
	const attempts = 5
	for range attempts {
		before, err := r.Ref(Live)
		if err != nil {
			return nil, err
		}
		if refs, err = r.Refs("refs/"); err != nil {
			return nil, err
		}
		if refs[Live], err = r.Ref(Live); err != nil {
			return nil, err
		}
		if refs[Live] == before {
			break // no publish ran meanwhile
		}
	}
	// Nor are the notes older than live, whose policy they may hold.
	if refs[tracking.NotesRef], err = r.Ref(tracking.NotesRef); err != nil {
		return nil, err
	}
	maps.DeleteFunc(refs, func(ref repo.Ref, hash repo.Hash) bool {
		needed := Under(ref, draft.Branches) || Under(ref, Own)
		return hash.IsZero() || !needed
	})
	return refs, nil
}

// Under reports whether a ref has a prefix.
func Under(ref, prefix repo.Ref) bool { return strings.HasPrefix(string(ref), string(prefix)) }

// Continues reports whether live can go from old to next and lose nothing.
func Continues(r *repo.Repo, old, next repo.Hash) (bool, error) {
	if old.IsZero() || old == next {
		return true, nil
	}
	continues, err := r.IsAncestor(old, next)
	if errors.Is(err, repo.ErrMissing) {
		return false, nil
	}
	return continues, err
}
