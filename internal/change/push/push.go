// Package push works out which changes in a pushed commit are its pusher's own.
//
// The workspace is first brought to the commit of live that the push has merged
// in. What then still differs from the pushed tree are the edits, and they are
// judged like any others. Nothing that the commits say of themselves is believed.
package push

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/repo"
)

// A Push is one commit on its way into one workspace.
type Push struct {
	Repo *repo.Repo
	// Editor has the workspace and the pusher. Edits changes its Sides.
	Editor *edit.Editor
	By     repo.Signature
	Commit repo.Hash
	// Merge keeps what the workspace has and Commit lacks, rather than drop it.
	Merge bool

	// Warnings name the files that Edits left out.
	Warnings problem.List

	lineage
}

// Edits returns the pusher's edits. They are to be made with p.Editor, whose
// workspace then has the push's commit of live merged in.
func (p *Push) Edits(ctx context.Context) ([]*edit.Edit, error) {
	if err := p.trace(); err != nil || p.way == contained {
		return nil, err
	}
	merged, err := p.mergeLive(ctx)
	if err != nil {
		return nil, err
	}
	target, err := p.target()
	if err != nil {
		return nil, err
	}
	changes, err := p.ownChanges(target)
	if err != nil {
		return nil, err
	}
	edits := p.settle(merged, p.Editor.Pair(changes))
	p.refuseSymlinks(edits)
	return edits, cmp.Or(p.protectOthers(merged, edits), p.Editor.Live.Err())
}

// target returns the tree that the pusher means the workspace to have.
func (p *Push) target() (repo.Hash, error) {
	if len(p.forks) == 0 {
		return p.tree, nil
	}
	base, err := p.commonTree(p.forks)
	if err != nil {
		return repo.Hash{}, err
	}
	ours := p.Editor.Work.Hash
	if p.way != diverged {
		// The push replaces the drafts, so only live is merged with it.
		if ours, err = p.treeOf(p.live); err != nil {
			return repo.Hash{}, err
		}
	}
	tree, conflicts, err := p.mergeTrees(base, ours, p.tree)
	return tree, cmp.Or(err, conflicts.Err())
}

// Tip returns the branch's new commit, given the tree that the edits left. That
// is the pushed commit itself wherever it can be, so the pusher has nothing to pull.
func (p *Push) Tip(tree repo.Hash) repo.Hash {
	commit := repo.Commit{Tree: tree, Parents: []repo.Hash{p.Commit}, Author: p.By, Committer: p.By}
	switch {
	case p.way == contained:
		return p.oldTip
	case p.way == diverged:
		commit.Parents, commit.Message = []repo.Hash{p.oldTip, p.Commit}, "Merge a push into "+string(p.Editor.State.Name)+"\n"
	case len(p.forks) > 0:
		commit.Parents, commit.Message = []repo.Hash{p.Commit, p.live}, "Merge live into "+string(p.Editor.State.Name)+"\n"
	case tree == p.tree:
		return p.Commit
	default:
		commit.Message = "Complete the pushed changes\n"
	}
	return p.Editor.Batch.AddCommit(commit)
}

// Forced reports whether the push takes commits off the branch.
func (p *Push) Forced() bool { return p.way == forced }
