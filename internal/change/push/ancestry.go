package push

import (
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A relation is how a pushed commit stands to the workspace's tip.
type relation int

const (
	newWorkspace relation = iota // there is no tip yet
	fastForward                  // the commit has the tip in its history
	forced                       // it replaces the tip
	diverged                     // it is to be merged with the tip
	alreadyIn                    // the tip has it in its history
)

// An ancestry is what the commit graph says about a push.
type ancestry struct {
	relation relation
	tree     repo.Hash // the pushed commit's
	// oldTip and oldLive are the workspace's Tip and Live before the push.
	oldTip, oldLive repo.Hash
	// live is the commit of live that the workspace is based on after the push.
	live repo.Hash
	// mergeBases is empty unless the push has to be merged with the tip or with live.
	mergeBases []repo.Hash
}

// readAncestry fills in p.ancestry.
func (p *Push) readAncestry() error {
	commit, err := p.Repo.Commit(p.Commit)
	if errors.Is(err, repo.ErrMissing) {
		return problem.New(problem.Invalid, "%s is not a commit", p.Commit.Short()).Try("push a branch")
	}
	if err != nil {
		return err
	}
	p.tree = commit.Tree
	p.oldTip = p.Editor.State.Tip
	p.oldLive = p.Editor.State.Live

	basesWithLive, err := p.Repo.MergeBases(p.Editor.Live.Commit, p.Commit)
	if err != nil {
		return err
	}
	if len(basesWithLive) == 0 {
		return problem.New(problem.Invalid, "the commit shares no history with live").
			Try("copy your files into a clone of this site, and commit them there")
	}
	basesWithTip, err := p.Repo.MergeBases(p.oldTip, p.Commit)
	if err != nil {
		return err
	}
	// The newest commit of live that the push has merged in.
	merged, err := searchBack(p.Repo, p.Editor.Live.Commit, func(live repo.Hash) (bool, error) {
		return p.Repo.IsAncestor(live, p.Commit)
	})
	if err != nil {
		return err
	}
	p.live = merged.newestTrue

	p.relation = p.relationToTip(basesWithTip)
	if p.relation != newWorkspace && p.relation != forced {
		return p.baseOnTip(basesWithTip)
	}
	if err := p.baseOnLive(basesWithLive); err != nil {
		return err
	}
	return p.keepDraftBases()
}

func (p *Push) relationToTip(basesWithTip []repo.Hash) relation {
	switch {
	case p.Editor.State.Commit.IsZero():
		return newWorkspace
	case p.Commit == p.oldTip:
		return alreadyIn
	case p.Merge && slices.Contains(basesWithTip, p.Commit):
		return alreadyIn
	case slices.Contains(basesWithTip, p.oldTip):
		return fastForward
	case p.Merge:
		return diverged
	}
	return forced
}

// baseOnLive is for a commit that is all the workspace will have. If part of it was
// published already, it is merged with that publish. Otherwise that part would be a draft again.
func (p *Push) baseOnLive(basesWithLive []repo.Hash) error {
	if slices.Equal(basesWithLive, []repo.Hash{p.live}) {
		return nil
	}
	lacksABase := func(live repo.Hash) (bool, error) {
		for _, base := range basesWithLive {
			has, err := p.Repo.IsAncestor(base, live)
			if err != nil || !has {
				return true, err
			}
		}
		return false, nil
	}
	found, err := searchBack(p.Repo, p.Editor.Live.Commit, lacksABase)
	if err != nil {
		return err
	}
	p.live = found.oldestFalse
	p.mergeBases = basesWithLive
	return nil
}

// baseOnTip is for a commit that adds to the workspace, which then never goes back to an older live.
func (p *Push) baseOnTip(basesWithTip []repo.Hash) error {
	bringsNewerLive := false
	if !p.live.IsZero() {
		known, err := p.Repo.IsAncestor(p.live, p.oldLive)
		if err != nil {
			return err
		}
		bringsNewerLive = !known
	}
	if !bringsNewerLive {
		p.live = p.oldLive
	}
	if p.relation == diverged {
		p.mergeBases = basesWithTip
		if bringsNewerLive {
			p.mergeBases = append(p.mergeBases, p.live)
		}
	}
	return nil
}
