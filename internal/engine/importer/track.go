package importer

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// Track is Finish for a hosted branch whose tip has been fetched, and which must get no commit.
// If it has no policy, that returns the one that Finish would add, and the batch that holds it.
func (im *Importer) Track(ctx context.Context, tip repo.Hash) (*repo.Batch, repo.File, error) {
	commit, err := im.repo.Commit(tip)
	if err != nil {
		return nil, repo.File{}, err
	}
	im.tree = commit.Tree
	if err := im.warnOfDeeperPolicies(); err != nil {
		return nil, repo.File{}, err
	}
	own, err := im.batch.Lookup(im.tree, content.PolicyPath)
	if err != nil {
		return nil, repo.File{}, err
	}
	if !own.IsZero() {
		// With no earlier policy to keep, any other would be more open than this one was meant to be.
		_, err := index.ReadPolicy(im.batch, own)
		return im.batch, repo.File{}, err
	}
	proposed, err := im.proposePolicy(ctx)
	return im.batch, proposed, err
}

// hasPinnedPolicy reports whether the source is the backup of a site whose policy is not the one on live.
func (im *Importer) hasPinnedPolicy() (bool, error) {
	line, err := tracking.Read(im.repo, im.repo)
	if err != nil {
		return false, err
	}
	inForce, err := line.InForce(im.parent)
	return !inForce.Policy.IsZero(), err
}
