// Package push works out which changes in a pushed commit are the pusher's own.
//
// The workspace is first brought to the commit of live that the push has merged
// in. Whatever then still differs from the pushed tree is an edit by the pusher, and
// is checked like any other. The authors and messages of pushed commits are not trusted.
package push

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/index"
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

	ancestry
}

// Edits returns the pusher's edits. They are to be made with p.Editor, whose
// workspace then has the push's commit of live merged in.
func (p *Push) Edits(ctx context.Context) ([]*edit.Edit, error) {
	if err := p.readAncestry(); err != nil {
		return nil, err
	}
	if p.relation == alreadyIn {
		return nil, nil
	}
	if err := p.checkIDsFile(); err != nil {
		return nil, err
	}
	merged, err := p.mergeLive(ctx)
	if err != nil {
		return nil, err
	}
	target, err := p.targetTree()
	if err != nil {
		return nil, err
	}
	changes, err := p.ownChanges(target)
	if err != nil {
		return nil, err
	}
	edits := merged.complete(p.Editor.State, p.Editor.Pair(changes))
	refuseSymlinks(edits)
	return edits, cmp.Or(p.protectOthersDrafts(merged, edits), p.Editor.Live.Err())
}

// targetTree returns the tree that the pusher means the workspace to have.
func (p *Push) targetTree() (repo.Hash, error) {
	if len(p.mergeBases) == 0 {
		return p.tree, nil
	}
	base, err := p.baseTree()
	if err != nil {
		return repo.Hash{}, err
	}
	ours := p.Editor.Work.Hash
	if p.relation != diverged {
		// The push replaces the drafts, so only live is merged with it.
		ours, err = p.treeOf(p.live)
		if err != nil {
			return repo.Hash{}, err
		}
	}
	tree, conflicts, err := p.mergeTrees(base, ours, p.tree)
	if err == nil && len(conflicts) > 0 {
		err = p.offerForce(conflicts)
	}
	return tree, cmp.Or(err, conflicts.Err())
}

// Tip returns the branch's new commit, given the tree that the edits left. That
// is the pushed commit itself wherever it can be, so the pusher has nothing to pull.
func (p *Push) Tip(tree repo.Hash) repo.Hash {
	name := string(p.Editor.State.Name)
	commit := repo.Commit{Tree: tree, Author: p.By, Committer: p.By}
	switch {
	case p.relation == alreadyIn:
		return p.oldTip
	case p.relation == diverged:
		commit.Parents = []repo.Hash{p.oldTip, p.Commit}
		commit.Message = "Merge a push into " + name + "\n"
	case len(p.mergeBases) > 0:
		commit.Parents = []repo.Hash{p.Commit, p.live}
		commit.Message = "Merge live into " + name + "\n"
	case tree == p.tree:
		return p.Commit
	default:
		commit.Parents = []repo.Hash{p.Commit}
		commit.Message = "Complete the pushed changes\n"
	}
	return p.Editor.Batch.AddCommit(commit)
}

// Forced reports whether the push takes commits off the branch.
func (p *Push) Forced() bool { return p.relation == forced }

func (p *Push) treeOf(commit repo.Hash) (repo.Hash, error) {
	c, err := p.Repo.Commit(commit)
	return c.Tree, err
}

// filesOf returns a commit's tree, to look files up in.
func (p *Push) filesOf(commit repo.Hash) (index.Tree, error) {
	tree, err := p.treeOf(commit)
	return p.Editor.Live.Other(tree), err
}
