package mirror

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// maxRefspecs keeps a command line within every system's limit.
const maxRefspecs = 200

var errDiverged = errors.New("the remote's branch live has commits that this site lacks, so nothing was pushed; " +
	"check the URL, or delete that branch there if they are not needed")

// push brings the remote to where the site is now.
func push(ctx context.Context, r *repo.Repo, remote gitremote.Remote) error {
	theirs, err := remote.Refs(ctx, r)
	if err != nil {
		return err
	}
	ours, err := gitremote.OfSite(r)
	if err != nil {
		return err
	}
	// A wrong URL, or a site restored from an older backup, must not destroy the better copy.
	continues, err := gitremote.Continues(r, theirs[gitremote.Live], ours[gitremote.Live])
	if err != nil {
		return err
	}
	if !continues {
		return errDiverged
	}
	for chunk := range slices.Chunk(refspecs(ours, theirs), maxRefspecs) {
		command := []string{"push", "--quiet", "--no-verify", "--no-follow-tags", "--no-signed"}
		_, err := remote.Run(ctx, r, "", append(command, "--atomic"), chunk...)
		if errors.Is(err, gitremote.ErrNoAtomicPush) {
			_, err = remote.Run(ctx, r, "", command, chunk...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// refspecs returns what differs: live first, and deletes last. Only what Stet
// put on the remote is forced or deleted, so a branch of its own is safe.
func refspecs(ours, theirs gitremote.Refs) []string {
	replaceable := func(ref repo.Ref) bool {
		// A workspace's branch is known by the ref of its state.
		name, isBranch := strings.CutPrefix(string(ref), string(draft.Branches))
		isWorkspace := isBranch && !theirs[draft.States+repo.Ref(name)].IsZero()
		return isWorkspace || gitremote.Under(ref, gitremote.Own)
	}
	var specs []string
	for _, ref := range slices.Sorted(maps.Keys(ours)) {
		if ours[ref] == theirs[ref] {
			continue
		}
		spec := fmt.Sprintf("%s:%s", ours[ref], ref)
		switch {
		case ref == gitremote.Live:
			specs = slices.Insert(specs, 0, spec)
		case replaceable(ref):
			specs = append(specs, "+"+spec)
		default:
			specs = append(specs, spec)
		}
	}
	for _, ref := range slices.Sorted(maps.Keys(theirs)) {
		if ours[ref].IsZero() && replaceable(ref) {
			specs = append(specs, ":"+string(ref))
		}
	}
	return specs
}
