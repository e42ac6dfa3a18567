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

// mostRefspecs keeps a command line within every system's limit.
const mostRefspecs = 200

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
	if continues, err := gitremote.Continues(r, theirs[gitremote.Live], ours[gitremote.Live]); err != nil {
		return err
	} else if !continues {
		return errDiverged
	}
	for some := range slices.Chunk(refspecs(ours, theirs), mostRefspecs) {
		command := []string{"push", "--quiet", "--no-verify", "--no-follow-tags", "--no-signed"}
		_, err := remote.Run(ctx, r, "", append(command, "--atomic"), some...)
		if err != nil && strings.Contains(err.Error(), "does not support --atomic") {
			_, err = remote.Run(ctx, r, "", command, some...)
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
		name, isBranch := strings.CutPrefix(string(ref), string(draft.Branches))
		return gitremote.Under(ref, gitremote.Own) || isBranch && !theirs[draft.States+repo.Ref(name)].IsZero()
	}
	var specs []string
	for _, ref := range slices.Sorted(maps.Keys(ours)) {
		switch spec := fmt.Sprintf("%s:%s", ours[ref], ref); {
		case ours[ref] == theirs[ref]:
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
