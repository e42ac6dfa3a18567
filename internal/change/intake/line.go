package intake

import (
	"cmp"
	"slices"
	"sort"

	"github.com/stet-content/stet/repo"
)

// Commits returns the commits that take live from one commit to tip, which continues it,
// oldest first. From the zero Hash that is all of tip's first-parent line.
//
// They follow first parents. But git pull makes a merge that has the hosted branch as its
// second parent, and then they start with that merge, so that live's own past stays as it was.
func Commits(r *repo.Repo, from, tip repo.Hash) ([]repo.Hash, error) {
	var commits []repo.Hash
	at := tip
	for at != from && !at.IsZero() {
		commit, err := r.Commit(at)
		if err != nil {
			return nil, err
		}
		commits = append(commits, at)
		at = FirstParent(commit)
	}
	slices.Reverse(commits)
	if at == from {
		return commits, nil
	}
	var failure error
	first := sort.Search(len(commits), func(i int) bool {
		continues, err := r.IsAncestor(from, commits[i])
		failure = cmp.Or(failure, err)
		return continues
	})
	return commits[first:], failure
}

// FirstParent returns the commit before this one on its branch, or the zero Hash.
func FirstParent(commit repo.Commit) repo.Hash {
	if len(commit.Parents) == 0 {
		return repo.Hash{}
	}
	return commit.Parents[0]
}
