package records

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/index"
)

// withUpdatedLinks adds to a move of from the edits that keep references by path
// true: those to what moves, and those that a moved record makes from its folder.
func withUpdatedLinks(w *txn.Workspace, edits []*edit.Edit, from, to content.Path) []*edit.Edit {
	if !w.Live.Policy.HasPathReferences() {
		return edits
	}
	edits = save.Editor(w, w.Tx.Guard.User).WithFollowers(edits)
	byOldPath := map[content.Path]*edit.Edit{}
	newPaths := map[content.Path]content.Path{}
	for _, e := range edits {
		old := e.From.Work.Path
		byOldPath[old] = e
		newPaths[old] = e.To.Path
		// A reference may name a folder.
		for folder := old.Dir(); folder.Within(from); folder = folder.Dir() {
			newPaths[folder] = folder.Rebase(from, to)
		}
	}

	view := w.Live.At(w.Tx.Ctx, w.Work.Hash)
	affected := map[content.Path]bool{}
	for old := range newPaths {
		affected[old] = true
		for _, referrer := range view.LinksTo(old) {
			affected[referrer] = true
		}
	}
	for _, path := range slices.Sorted(maps.Keys(affected)) {
		file := w.Work.Entry(path)
		// The publish tells of a reference in a record that the user may not read.
		if file == nil || !w.ShowsFile(path) {
			continue
		}
		assignments := linkAssignments(file, newPaths)
		if len(assignments) == 0 {
			continue
		}
		e := byOldPath[path]
		if e == nil {
			e = &edit.Edit{From: w.DraftAt(path)}
			e.To = e.From.Work
			edits = append(edits, e)
		}
		data, err := setFields(w, path, w.Work.Data(file.File), assignments)
		e.To.File = w.AddFile(data, file.File.Mode)
		e.Problems.Add(problem.From(err)...)
	}
	return edits
}

// linkAssignments returns the references of a record that need another value once files are at newPaths.
func linkAssignments(file *index.Entry, newPaths map[content.Path]content.Path) []record.Assignment {
	placeOf := func(path content.Path) content.Path {
		if moved, ok := newPaths[path]; ok {
			return moved
		}
		return path
	}
	var assignments []record.Assignment
	for _, link := range file.Links {
		own, target := placeOf(file.Path), placeOf(link.Target)
		if reached, _ := link.Rule.Target(own, link.Text); reached != target {
			value := record.Text(link.Rule.Retarget(own, target, link.Text))
			assignments = append(assignments, record.Assignment{Field: link.Field, Value: value})
		}
	}
	return assignments
}
