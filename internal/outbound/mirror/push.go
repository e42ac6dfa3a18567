package mirror

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// maxUpdates keeps a command line within every system's limit.
const maxUpdates = 50

var errDiverged = errors.New("the remote's branch live has commits that this site lacks, so nothing was pushed; " +
	"check the URL, or delete that branch there if they are not needed")

var errLeftOut = errors.New("a workspace was not pushed, as the remote's branch of its name has commits that this mirror did not put there")

// A pusher works out and makes one push.
type pusher struct {
	repo         *repo.Repo
	remote       gitremote.Remote
	ours, theirs gitremote.Refs
}

// An update moves refs that must stay in step. A zero hash deletes its ref.
type update struct {
	refs gitremote.Refs
	// force replaces what the remote had when it was listed, and nothing that it has gained since.
	force bool
}

// push brings the remote to where the site is now, or with onlyLive just its branch live.
func push(ctx context.Context, r *repo.Repo, remote gitremote.Remote, onlyLive bool) (err error) {
	p := &pusher{repo: r, remote: remote}
	if p.theirs, err = remote.Refs(ctx, r); err != nil {
		return err
	}
	if p.ours, err = gitremote.OfSite(r); err != nil {
		return err
	}
	// A wrong URL, or a site restored from an older backup, must not destroy the better copy.
	continues, err := gitremote.Continues(r, p.theirs[gitremote.Live], p.ours[gitremote.Live])
	if err != nil {
		return err
	}
	if !continues {
		if wasReset, err := gitremote.WasReset(r, p.theirs[gitremote.Live], p.ours); !wasReset {
			return cmp.Or(err, errDiverged)
		}
	}

	// Live goes first, so that the remote never lacks both a draft and its publish.
	updates := []update{{refs: gitremote.Refs{gitremote.Live: p.ours[gitremote.Live]}, force: !continues}}
	if onlyLive {
		return p.send(ctx, updates)
	}
	workspaces, leftOut, err := p.workspaceUpdates(ctx)
	if err != nil {
		return err
	}
	// Only the notes go before it, since live cannot be read without them.
	notes := []update{{refs: gitremote.Refs{tracking.NotesRef: p.ours[tracking.NotesRef]}, force: true}}
	if err := p.send(ctx, slices.Concat(notes, updates, p.otherUpdates(), workspaces)); err != nil {
		return err
	}
	if len(leftOut) > 0 {
		return fmt.Errorf("%w: %s; use another name for the workspace, or delete that branch there if it is not needed",
			errLeftOut, strings.Join(leftOut, ", "))
	}
	return nil
}

// workspaceUpdates returns the updates of the workspaces' branches and states,
// and the names of those whose branch on the remote is somebody else's.
func (p *pusher) workspaceUpdates(ctx context.Context) (updates []update, leftOut []string, err error) {
	for _, name := range workspacesIn(p.ours, p.theirs) {
		branch, state := draft.Branch(name), draft.StateRef(name)
		refs := gitremote.Refs{branch: {}, state: p.ours[state]}
		deleted := refs[state].IsZero()
		if !deleted {
			// The site's own branch may be a moment behind its state.
			if refs[branch], err = tipOf(p.repo, refs[state]); err != nil {
				return nil, nil, err
			}
		}
		// A push that was not atomic may have moved the branch and not the state.
		branchIsDone := !p.theirs[state].IsZero() && p.theirs[branch] == refs[branch]
		owned := branchIsDone
		if !owned {
			if owned, err = p.ownsBranch(ctx, name); err != nil {
				return nil, nil, err
			}
		}
		switch {
		case owned:
			updates = append(updates, update{refs: refs, force: true})
		case deleted:
			updates = append(updates, update{refs: gitremote.Refs{state: {}}, force: true})
		default:
			// The state stays away too: if it happened to name that branch's tip, the branch would pass for Stet's.
			leftOut = append(leftOut, string(name))
		}
	}
	return updates, leftOut, nil
}

// otherUpdates returns the updates of the refs that are neither live, its notes nor a workspace's.
// Only Stet's own are forced or deleted.
func (p *pusher) otherUpdates() (updates []update) {
	all := maps.Clone(p.theirs)
	maps.Copy(all, p.ours)
	delete(all, tracking.NotesRef)
	for _, name := range append(workspacesIn(all), content.Live) {
		delete(all, draft.Branch(name))
		delete(all, draft.StateRef(name))
	}
	for _, ref := range slices.Sorted(maps.Keys(all)) {
		own := gitremote.Under(ref, gitremote.Own)
		if own || !p.ours[ref].IsZero() {
			updates = append(updates, update{refs: gitremote.Refs{ref: p.ours[ref]}, force: own})
		}
	}
	return updates
}

// send pushes the updates that would change something, in order.
func (p *pusher) send(ctx context.Context, updates []update) error {
	updates = slices.DeleteFunc(updates, func(u update) bool {
		maps.DeleteFunc(u.refs, func(ref repo.Ref, to repo.Hash) bool { return to == p.theirs[ref] })
		return len(u.refs) == 0
	})
	for chunk := range slices.Chunk(updates, maxUpdates) {
		command := []string{"push", "--quiet", "--no-verify", "--no-follow-tags", "--no-signed"}
		var refspecs []string
		for _, u := range chunk {
			for _, ref := range slices.Sorted(maps.Keys(u.refs)) {
				refspecs = append(refspecs, digitsOf(u.refs[ref])+":"+string(ref))
				if u.force {
					command = append(command, "--force-with-lease="+string(ref)+":"+digitsOf(p.theirs[ref]))
				}
			}
		}
		_, err := p.remote.Run(ctx, p.repo, "", append(command, "--atomic"), refspecs...)
		if errors.Is(err, gitremote.ErrNoAtomicPush) {
			_, err = p.remote.Run(ctx, p.repo, "", command, refspecs...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// digitsOf writes a hash as git push takes it, which is as nothing for a ref that is not there.
func digitsOf(hash repo.Hash) string {
	if hash.IsZero() {
		return ""
	}
	return hash.String()
}
