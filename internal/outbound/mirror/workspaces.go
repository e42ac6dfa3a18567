package mirror

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// workspacesIn returns the names of the workspaces that have a state in any of sides, in order.
func workspacesIn(sides ...gitremote.Refs) []content.Workspace {
	names := map[content.Workspace]bool{}
	for _, refs := range sides {
		for ref := range refs {
			if name, isState := strings.CutPrefix(string(ref), string(draft.States)); isState {
				names[content.Workspace(name)] = true
			}
		}
	}
	delete(names, content.Live) // no state can make live a branch that may be forced
	return slices.Sorted(maps.Keys(names))
}

// tipOf returns the branch's tip that a workspace's state names: its last parent.
func tipOf(r *repo.Repo, state repo.Hash) (repo.Hash, error) {
	commit, err := r.Commit(state)
	if err != nil || len(commit.Parents) == 0 {
		return repo.Hash{}, err
	}
	return commit.Parents[len(commit.Parents)-1], nil
}

// ownsBranch reports whether a workspace's branch on the remote is Stet's to change:
// there is none, or the remote's own state of that workspace names its tip.
func (p *pusher) ownsBranch(ctx context.Context, name content.Workspace) (bool, error) {
	branch := p.theirs[draft.Branch(name)]
	state := p.theirs[draft.StateRef(name)]
	if branch.IsZero() || state.IsZero() {
		return branch.IsZero(), nil
	}
	tip, err := tipOf(p.repo, state)
	if errors.Is(err, repo.ErrMissing) {
		tip, err = p.remoteTipOf(ctx, name)
	}
	return tip == branch, err
}

// remoteTipOf is tipOf for a state that only the remote has, as after a purge or a restore from
// an older backup. It is fetched into a scratch repository, so that what was purged stays so.
func (p *pusher) remoteTipOf(ctx context.Context, name content.Workspace) (repo.Hash, error) {
	dir, err := os.MkdirTemp("", "stet-mirror-")
	if err != nil {
		return repo.Hash{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover temporary folder does no harm
	scratch, err := repo.Init(filepath.Join(dir, "repo.git"))
	if err != nil {
		return repo.Hash{}, err
	}
	defer scratch.Close()
	ref := draft.StateRef(name)
	if err := p.remote.FetchTip(ctx, p.repo, scratch, ref); err != nil {
		return repo.Hash{}, err
	}
	return tipOf(scratch, p.theirs[ref])
}
