package push

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// baseTree merges the merge bases into one tree, as Git does. The first wins a conflict.
func (p *Push) baseTree() (repo.Hash, error) {
	first := p.mergeBases[0]
	tree, err := p.treeOf(first)
	if err != nil {
		return repo.Hash{}, err
	}
	for _, other := range p.mergeBases[1:] {
		ancestors, err := p.Repo.MergeBases(first, other)
		if err != nil {
			return repo.Hash{}, err
		}
		var base repo.Hash
		if len(ancestors) > 0 {
			if base, err = p.treeOf(ancestors[0]); err != nil {
				return repo.Hash{}, err
			}
		}
		theirs, err := p.treeOf(other)
		if err != nil {
			return repo.Hash{}, err
		}
		if tree, _, err = p.mergeTrees(base, tree, theirs); err != nil {
			return repo.Hash{}, err
		}
	}
	return tree, nil
}

// sideChanges is what one side of a merge did to the base.
type sideChanges struct {
	// changed has each changed file by its path in the base: as it is now, or zero if it was deleted.
	changed map[content.Path]draft.Placed
	added   []draft.Placed
}

// changesOf compares a side with the base, and finds its moves as a save does.
func (p *Push) changesOf(base, side repo.Hash) (sideChanges, error) {
	changes, err := boundedDiff(p.Editor.Batch, base, side)
	if err != nil {
		return sideChanges{}, err
	}
	changes = slices.DeleteFunc(changes, func(c repo.Change) bool { return c.Path == content.IDsPath })
	live := p.Editor.Live
	result := sideChanges{changed: map[content.Path]draft.Placed{}}
	for _, e := range edit.Between(live, live.Other(base), changes) {
		if e.From == nil {
			result.added = append(result.added, e.To)
		} else {
			result.changed[e.From.Path()] = e.To
		}
	}
	return result, nil
}

// mergeTrees brings into ours what theirs did to base. Records merge by field
// and follow a move. At a conflict the tree has what ours has.
func (p *Push) mergeTrees(base, ours, theirs repo.Hash) (repo.Hash, problem.List, error) {
	our, err := p.changesOf(base, ours)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	their, err := p.changesOf(base, theirs)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	baseTree, ourTree := p.Editor.Work.Other(base), p.Editor.Work.Other(ours)

	// Each merged file is first taken out of our tree, and then put in with the added ones,
	// so that a file can arrive at a path that another leaves.
	var conflicts problem.List
	files := map[content.Path]repo.File{}
	arriving := their.added
	for path, theirFile := range their.changed {
		baseFile := draft.Placed{Path: path, File: baseTree.File(path)}
		ourFile, changed := our.changed[path]
		if !changed {
			ourFile = baseFile
		}
		merged, problems := p.mergeFile(baseFile, ourFile, theirFile)
		conflicts.Add(problems...)
		if merged == ourFile {
			continue
		}
		files[ourFile.Path] = repo.File{}
		if !merged.IsZero() {
			arriving = append(arriving, merged)
		}
	}
	for _, file := range arriving {
		existing, touched := files[file.Path]
		if !touched {
			existing = ourTree.File(file.Path)
		}
		if !existing.IsZero() && existing.Mode != repo.Folder {
			var problems problem.List
			file, problems = p.mergeFile(draft.Placed{}, draft.Placed{Path: file.Path, File: existing}, file)
			conflicts.Add(problems...)
		}
		files[file.Path] = file.File
	}
	tree, err := p.Editor.Batch.EditTree(ours, files)
	if err != nil {
		// One side has a file where the other has a folder.
		conflicts.Add(problem.New(problem.Conflict, "the push cannot be merged: %v", err).Try("%s", p.pullHint()))
		return ours, conflicts, nil
	}
	return tree, conflicts, nil
}

// mergeFile merges one file's path, mode and content.
func (p *Push) mergeFile(base, ours, theirs draft.Placed) (draft.Placed, problem.List) {
	if whole, ok := mergeValue(base, ours, theirs); ok {
		return whole, nil
	}
	otherSide := "live"
	if p.relation == diverged {
		otherSide = "the workspace"
	}
	conflict := problem.New(problem.Conflict, "%s changed this too, in another way", otherSide).
		At(cmp.Or(theirs.Path, base.Path)).Try("%s", p.pullHint())

	path, pathMerges := mergeValue(base.Path, ours.Path, theirs.Path)
	mode, modeMerges := mergeValue(base.Mode, ours.Mode, theirs.Mode)
	if !pathMerges || !modeMerges || !ours.Mode.IsFile() || !theirs.Mode.IsFile() {
		return ours, problem.List{conflict}
	}
	if base.IsZero() {
		return ours, problem.List{conflict} // two files that were written apart are not blended
	}
	work := p.Editor.Work
	largest := max(work.Size(base.File), work.Size(ours.File), work.Size(theirs.File))
	if largest > work.SizeLimit(path).Bytes {
		return ours, problem.List{conflict}
	}
	sides := record.Sides{Base: work.Data(base.File), Ours: work.Data(ours.File), Theirs: work.Data(theirs.File)}
	merged := work.MergeRules(path).Merge(path, sides)
	var conflicts problem.List
	for _, c := range merged.Conflicts {
		conflicts.Add(conflict.In(c.Field, 0))
	}
	return draft.Placed{Path: path, File: repo.File{Hash: p.Editor.Batch.AddBlob(merged.Data), Mode: mode}}, conflicts
}

// mergeValue merges one value. It reports false if the sides changed it in different ways.
func mergeValue[T comparable](base, ours, theirs T) (T, bool) {
	if ours == base {
		return theirs, true
	}
	return ours, theirs == base || theirs == ours
}

// pullHint tells the pusher how to resolve a conflict with Git.
func (p *Push) pullHint() string {
	if p.relation != diverged {
		return "settle it in your clone, and push again: git pull --no-rebase origin live"
	}
	return "settle it in your clone, and push again: git pull --no-rebase origin " + problem.Shell(p.Editor.State.Name)
}
