package push

import (
	"cmp"
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A way is how a pushed commit stands to the workspace's tip.
type way int

const (
	fresh     way = iota // the workspace is new
	forward              // the commit has the tip in its history
	forced               // it replaces the tip
	diverged             // it is merged with the tip
	contained            // the tip has it already
)

// A lineage is what the history says of a push.
type lineage struct {
	way  way
	tree repo.Hash
	// oldTip and oldLive are the state's, before the push.
	oldTip, oldLive repo.Hash
	// live is the commit of live that the workspace rests on after the push.
	live repo.Hash
	// forks are the merge bases, if the push has to be merged with anything.
	forks []repo.Hash
}

func (p *Push) trace() error {
	commit, err := p.Repo.Commit(p.Commit)
	if errors.Is(err, repo.ErrMissing) {
		return problem.New(problem.Invalid, "%s is not a commit", p.Commit.Short()).Try("push a branch")
	} else if err != nil {
		return err
	}
	p.tree, p.oldTip, p.oldLive = commit.Tree, p.Editor.State.Tip, p.Editor.State.Live
	withLive, err := p.Repo.MergeBases(p.Editor.Live.Commit, p.Commit)
	if err != nil {
		return err
	}
	if len(withLive) == 0 {
		return problem.New(problem.Invalid, "the commit shares no history with live").
			Try("copy your files into a clone of this site, and commit them there")
	}
	withTip, err := p.Repo.MergeBases(p.oldTip, p.Commit)
	if err != nil {
		return err
	}
	if p.live, err = p.newestLive(func(c repo.Hash) (bool, error) { return p.Repo.IsAncestor(c, p.Commit) }); err != nil {
		return err
	}
	if p.way = p.wayOf(withTip); p.way == fresh || p.way == forced {
		return cmp.Or(p.traceAlone(withLive), p.keepBases())
	}
	return p.traceOnTip(withTip)
}

func (p *Push) wayOf(withTip []repo.Hash) way {
	switch {
	case p.Editor.State.Commit.IsZero():
		return fresh
	case p.Commit == p.oldTip || p.Merge && slices.Contains(withTip, p.Commit):
		return contained
	case slices.Contains(withTip, p.oldTip):
		return forward
	case p.Merge:
		return diverged
	}
	return forced
}

// traceAlone is for a commit that is all the workspace will have. If part of it
// was published already, it is merged with that publish, or the part would be a draft again.
func (p *Push) traceAlone(withLive []repo.Hash) error {
	if slices.Equal(withLive, []repo.Hash{p.live}) {
		return nil
	}
	line, err := p.liveLine(func(c repo.Hash) (bool, error) {
		for _, base := range withLive {
			if has, err := p.Repo.IsAncestor(base, c); !has {
				return true, err
			}
		}
		return false, nil
	})
	if err == nil {
		p.live, p.forks = line.before, withLive
	}
	return err
}

// traceOnTip is for a commit that adds to the workspace, which then never goes back to an older live.
func (p *Push) traceOnTip(withTip []repo.Hash) error {
	stale := p.live.IsZero()
	if !stale {
		var err error
		if stale, err = p.Repo.IsAncestor(p.live, p.Editor.State.Live); err != nil {
			return err
		}
	}
	if stale {
		p.live = p.Editor.State.Live
	}
	if p.way == diverged {
		if p.forks = withTip; !stale {
			p.forks = append(p.forks, p.live)
		}
	}
	return nil
}

func (p *Push) treeOf(commit repo.Hash) (repo.Hash, error) {
	c, err := p.Repo.Commit(commit)
	return c.Tree, err
}
