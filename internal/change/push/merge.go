package push

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// commonTree merges several merge bases into one, as Git does. The first wins a conflict.
func (p *Push) commonTree(forks []repo.Hash) (repo.Hash, error) {
	tree, err := p.treeOf(forks[0])
	if err != nil {
		return tree, err
	}
	for _, other := range forks[1:] {
		bases, err := p.Repo.MergeBases(forks[0], other)
		if err != nil {
			return tree, err
		}
		var base repo.Hash
		if len(bases) > 0 {
			base, err = p.treeOf(bases[0])
		}
		theirs, otherErr := p.treeOf(other)
		if err = cmp.Or(err, otherErr); err != nil {
			return tree, err
		}
		if tree, _, err = p.mergeTrees(base, tree, theirs); err != nil {
			return tree, err
		}
	}
	return tree, nil
}

// A fate is what one side did to each file of the base: where it is now, or zero.
type fate map[content.Path]draft.Placed

// fates pairs a side's changes by ID, or else by content, and returns apart the files that it added.
func (p *Push) fates(changes []repo.Change) (fate, []draft.Placed) {
	work, fates := p.Editor.Work, fate{}
	byKey, byFile := map[content.Key]content.Path{}, map[repo.File]content.Path{}
	var added []draft.Placed
	for _, c := range changes {
		switch {
		case c.Old.IsZero():
			added = append(added, draft.Placed{Path: c.Path, File: c.New})
		case c.New.IsZero():
			was := work.Describe(c.Path, c.Old)
			fates[c.Path], byKey[content.Key{ID: was.ID, Lang: was.Lang}], byFile[c.Old] = draft.Placed{}, c.Path, c.Path
		default:
			fates[c.Path] = draft.Placed{Path: c.Path, File: c.New}
		}
	}
	if len(byFile) == 0 {
		return fates, added
	}
	return fates, slices.DeleteFunc(added, func(file draft.Placed) bool {
		from := byFile[file.File]
		if now := work.Describe(file.Path, file.File); now.Written {
			from = byKey[content.Key{ID: now.ID, Lang: now.Lang}]
		}
		if from == "" || !fates[from].IsZero() {
			return false
		}
		fates[from] = file
		return true
	})
}

// mergeTrees brings into ours what theirs did to base. Records merge by field
// and follow a move. At a conflict the tree has what ours has.
func (p *Push) mergeTrees(base, ours, theirs repo.Hash) (repo.Hash, problem.List, error) {
	ourChanges, err := p.diff(base, ours)
	theirChanges, theirErr := p.diff(base, theirs)
	if err = cmp.Or(err, theirErr); err != nil {
		return repo.Hash{}, nil, err
	}
	ourFates, _ := p.fates(ourChanges)
	theirFates, added := p.fates(theirChanges)
	baseTree, ourTree := p.Editor.Work.Other(base), p.Editor.Work.Other(ours)

	var conflicts problem.List
	files := map[content.Path]repo.File{}
	for path, their := range theirFates {
		was := draft.Placed{Path: path, File: baseTree.File(path)}
		our, changed := ourFates[path]
		if !changed {
			our = was
		}
		result, problems := p.mergeFile(was, our, their)
		if conflicts.Add(problems...); result == our {
			continue
		}
		if files[our.Path] = (repo.File{}); !result.IsZero() {
			added = append(added, result)
		}
	}
	for _, file := range added {
		there, touched := files[file.Path]
		if !touched {
			there = ourTree.File(file.Path)
		}
		if !there.IsZero() && there.Mode != repo.Folder {
			var problems problem.List
			file, problems = p.mergeFile(draft.Placed{}, draft.Placed{Path: file.Path, File: there}, file)
			conflicts.Add(problems...)
		}
		files[file.Path] = file.File
	}
	tree, err := p.Editor.Batch.EditTree(ours, files)
	if err != nil {
		return ours, append(conflicts, problem.New(problem.Conflict, "the push cannot be merged: %v", err).Try("%s", p.pullHint())), nil
	}
	return tree, conflicts, nil
}

func (p *Push) mergeFile(base, ours, theirs draft.Placed) (draft.Placed, problem.List) {
	conflict := problem.New(problem.Conflict, "%s changed this too, in another way", p.otherSide()).At(cmp.Or(theirs.Path, base.Path)).Try("%s", p.pullHint())
	path, placed := pick(base.Path, ours.Path, theirs.Path)
	mode, agreed := pick(base.Mode, ours.Mode, theirs.Mode)
	if whole, ok := pick(base, ours, theirs); ok {
		return whole, nil
	}
	if !placed || !agreed || !ours.Mode.IsFile() || !theirs.Mode.IsFile() {
		return ours, problem.List{conflict}
	}
	work := p.Editor.Work
	if limit, _ := work.Limits.Size(path); max(work.Size(base.File), work.Size(ours.File), work.Size(theirs.File)) > limit {
		return ours, problem.List{conflict}
	}
	merged := record.Merge(path, record.Sides{Base: work.Data(base.File), Ours: work.Data(ours.File), Theirs: work.Data(theirs.File)}, work.Limits)
	var conflicts problem.List
	for _, c := range merged.Conflicts {
		conflicts.Add(conflict.In(c.Field, 0))
	}
	return draft.Placed{Path: path, File: repo.File{Hash: p.Editor.Batch.AddBlob(merged.Data), Mode: mode}}, conflicts
}

// pick merges one value. It reports false if the sides changed it in different ways.
func pick[T comparable](base, ours, theirs T) (T, bool) {
	if ours == base {
		return theirs, true
	}
	return ours, theirs == base || theirs == ours
}

func (p *Push) otherSide() string {
	if p.way == diverged {
		return "the workspace"
	}
	return "live"
}

func (p *Push) pullHint() string {
	if p.way != diverged {
		return "settle it in your clone, and push again: git pull --no-rebase origin live"
	}
	name := problem.Shell(p.Editor.State.Name)
	return fmt.Sprintf("settle it in your clone, and push again: git pull --no-rebase origin %s\n"+
		"or, if you amended or rebased what you pushed before: git push --force origin HEAD:%s", name, name)
}
