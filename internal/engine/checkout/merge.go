package checkout

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A gitMerge predicts the merge that the host will make: by path, following renames.
type gitMerge struct {
	batch *repo.Batch
	base  string // what messages call theirs
	// Ours is the checkout and theirs the base revision.
	fork, ours, theirs index.Tree
}

// pair returns the differences between a view and another tree as edits of records, with renames found.
func pair(from *index.View, to repo.Hash) []*edit.Edit {
	return edit.Between(from, from.Tree, from.Diff(to))
}

// mergeInto returns target with the changes from fork to work, and what conflicts.
func mergeInto(ctx context.Context, batch *repo.Batch, target *index.View, fork, work repo.Hash, base string) (repo.Hash, problem.List, error) {
	if fork == target.Hash {
		return work, nil, nil
	}
	forked := target.At(ctx, fork)
	m := &gitMerge{batch: batch, base: base, fork: forked.Tree, ours: target.Other(work), theirs: target.Tree}
	if err := m.applyRenames(pair(forked, work), m.ours, &m.theirs); err != nil {
		return repo.Hash{}, nil, err
	}
	if err := m.applyRenames(pair(forked, target.Hash), m.theirs, &m.ours); err != nil {
		return repo.Hash{}, nil, err
	}
	return m.mergeByPath()
}

// applyRenames repeats one side's renames in the fork and on the other side, so that the paths line up.
func (m *gitMerge) applyRenames(edits []*edit.Edit, renaming index.Tree, other *index.Tree) error {
	renames := map[content.Path]content.Path{}
	for _, e := range edits {
		if !e.Moves() {
			continue
		}
		from, to := e.From.Path(), e.To.Path
		if !renaming.Has(from) && !m.fork.Has(to) && other.Entry(from) != nil && !other.Has(to) {
			renames[from] = to
		}
	}
	for _, tree := range []*index.Tree{&m.fork, other} {
		files := map[content.Path]repo.File{}
		for from, to := range renames {
			files[from] = repo.File{}
			files[to] = tree.File(from)
		}
		hash, err := m.batch.EditTree(tree.Hash, files)
		if err != nil {
			return err
		}
		*tree = tree.Other(hash)
	}
	return nil
}

func (m *gitMerge) mergeByPath() (repo.Hash, problem.List, error) {
	files := map[content.Path]repo.File{}
	var conflicts problem.List
	for _, c := range m.fork.Diff(m.ours.Hash) {
		theirs := m.theirs.File(c.Path)
		conflict := problem.New(problem.Conflict, "%s changed this too", m.base).At(c.Path).Try("merge %s into this branch, and settle it there", m.base)
		switch {
		case theirs.Mode == repo.Submodule && c.New.Mode == repo.Submodule:
			// It is no content, and whether its commits merge is for Git to say.
		case theirs == c.Old || theirs == c.New:
			files[c.Path] = c.New
		case !theirs.Mode.IsFile() || !c.New.Mode.IsFile():
			conflicts.Add(conflict)
		default:
			sides := record.Sides{Base: m.theirs.Data(c.Old), Ours: m.theirs.Data(c.New), Theirs: m.theirs.Data(theirs)}
			merged := m.theirs.MergeRules(c.Path).Merge(c.Path, sides)
			files[c.Path] = repo.File{Hash: m.batch.AddBlob(merged.Data), Mode: c.New.Mode}
			for _, field := range merged.Conflicts {
				conflicts.Add(conflict.In(field.Field, field.Line))
			}
		}
	}
	tree, err := m.batch.EditTree(m.theirs.Hash, files)
	return tree, conflicts, err
}
