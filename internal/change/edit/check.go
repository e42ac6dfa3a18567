package edit

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
)

// Check adds to each edit's Problems, and returns the workspace as the edits
// without any leave it. A refused edit takes with it those that moved or
// deleted the same folder, and the rest are then judged again without them.
func (ed *Editor) Check(edits []*Edit) (*merge.Sides, error) {
	for {
		ed.refuseGroups(edits)
		ed.findObstacles(Accepted(edits))
		accepted := Accepted(edits)
		next, err := ed.Apply(accepted)
		if err != nil {
			return nil, err
		}
		tree := newTreeCheck(ed, next)
		for _, e := range accepted {
			e.Problems = slices.Concat(e.Objections, ed.needRights(e, next), ed.needStages(e), tree.problems(e))
		}
		if len(Accepted(accepted)) == len(accepted) && !ed.refuseGroups(edits) {
			return next, ed.Live.Err()
		}
	}
}

// refuseGroups spreads each refusal to the rest of its group, and reports whether it had to.
func (ed *Editor) refuseGroups(edits []*Edit) (spread bool) {
	causes := map[content.Path]problem.List{}
	for _, e := range edits {
		if e.group != "" && len(e.Problems) > 0 {
			causes[e.group] = e.Problems
		}
	}
	for _, e := range edits {
		if len(e.Problems) == 0 && causes[e.group] != nil {
			e.Problems, spread = causes[e.group], true
		}
	}
	return spread
}

// Problems lists the problems of all the edits.
func Problems(edits []*Edit) problem.List {
	var list problem.List
	for _, e := range edits {
		list.Add(e.Problems...)
	}
	return list
}
