package push

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// ownChanges returns how target differs from the workspace. It leaves out what
// tools leave, and copies of live's files, which go straight into the editor's tree.
func (p *Push) ownChanges(target repo.Hash) ([]repo.Change, error) {
	ed := p.Editor
	changes, err := boundedDiff(ed.Batch, ed.Work.Hash, target)
	if err != nil {
		return nil, err
	}
	mergedLive, err := p.filesOf(p.live)
	if err != nil {
		return nil, err
	}
	ignores := ignore.InTree(ed.Work.Other(target))
	leftOut := map[content.Path]bool{}
	var own []repo.Change
	copies := map[content.Path]repo.File{}
	for _, c := range changes {
		hasDraft := ed.State.At(c.Path) != nil || ed.State.From(c.Path) != nil
		switch {
		case c.Path == content.IDsPath:
			// The workspace keeps its own: checkIDsFile has found that the pusher did not change it.
		case c.New.IsZero() || hasDraft:
			own = append(own, c)
		case p.copiesLive(c, mergedLive):
			copies[c.Path] = c.New
		case c.Old.IsZero() && ignores.LeftByTool(c.Path) != "":
			leftOut[ignores.LeftByTool(c.Path)] = true
		case c.Old.IsZero() && folder.IsReserved(c.Path.Name()):
			leftOut[c.Path] = true
		default:
			own = append(own, c)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(leftOut)) {
		p.Warnings.Add(problem.New(problem.Invalid, "left out: what an editor, a system or another tool leaves is not content").At(path).
			Try("name it in .gitignore; if it is content, put ! before its name there"))
	}
	if len(copies) == 0 {
		return own, nil
	}
	tree, err := ed.Batch.EditTree(ed.Work.Hash, copies)
	if err != nil {
		return nil, err
	}
	ed.Sides = merge.NewSides(ed.Live, ed.Work.Other(tree), ed.State)
	return own, nil
}

// copiesLive reports whether a changed file is as live has it now, or as the commit of live that the push brings has it.
func (p *Push) copiesLive(c repo.Change, mergedLive index.Tree) bool {
	if !c.Old.IsZero() && c.New == p.Editor.Live.File(c.Path) {
		return true
	}
	return p.live != p.oldLive && c.New == mergedLive.File(c.Path)
}

// refuseSymlinks keeps a pusher from making whatever reads live/ read the
// server's other files. A link that is only moved points somewhere new too.
func refuseSymlinks(edits []*edit.Edit) {
	for _, e := range edits {
		if e.To.Mode != repo.Symlink {
			continue
		}
		if e.From == nil || !slices.Contains([]draft.Placed{e.From.Work, e.From.Base}, e.To) {
			e.Objections.Add(problem.New(problem.Invalid, "a push cannot add, change or move a symlink").At(e.To.Path).
				Try("commit the file itself, or ask the site's operator to make the link in a workspace's folder"))
		}
	}
}
