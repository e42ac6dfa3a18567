package intake

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/ledger"
)

// maxReported bounds the report of one commit.
const maxReported = 100

// report lists what Stet would have refused in the step from Live to after.
func (in *Intake) report(ctx context.Context, after *index.View, changes []ledger.Change) problem.List {
	before := in.Live
	var list problem.List
	written := after.File(content.IDsPath)
	if written != before.File(content.IDsPath) && written != after.KeptFile() {
		list.Add(problem.New(problem.Invalid, "only Stet writes this file, so the edit is ignored").
			At(content.IDsPath).Try("the next publish writes it again; to give a record an ID, write that into the record"))
	}
	var moves []check.Change
	var skipped problem.List
	for _, c := range changes {
		paths := pathsOf(c)
		moves = append(moves, paths)
		if paths.From != "" && paths.To != "" {
			list.Add(changedValues(before, after, paths)...)
		}
		for _, stage := range before.Policy.StagesFor(cmp.Or(c.From, c.Path), c.Path) {
			skipped.Add(problem.New(problem.Stage, "it went live without passing stage %s", stage.Name).
				At(c.Path).Try("to prevent that, have the host ask for a review of this path"))
		}
	}
	list.Add(check.Checker{Schemas: in.Schemas}.Changes(ctx, before, after, moves).Added...)
	list.Add(skipped...)
	if more := len(list) - maxReported; more > 0 {
		list = append(list[:maxReported], problem.New(problem.Invalid, "and %d more", more).Try("to see the faults, run: %s", problem.Stet("check")))
	}
	return list
}

// changedValues finds a record's changed ID and unique values, which a publish would have kept.
func changedValues(before, after *index.View, paths check.Change) problem.List {
	const gate = "to catch this before it is merged, run stet check --base in the host's CI"
	old, now := before.Entry(paths.From), after.Entry(paths.To)
	oldFields, newFields := before.Fields(old), after.Fields(now)
	if oldFields == nil || newFields == nil {
		return nil
	}
	var list problem.List
	oldID, newID := before.Key(old.Path).ID, after.Key(now.Path).ID
	if old.HasLastingID() && now.HasLastingID() && oldID != newID {
		list.Add(problem.New(problem.Invalid, "the ID changed from %q to %q", oldID, newID).At(now.Path).In(now.Type.ID.String(), now.IDLine).Try(gate))
	}
	for _, field := range merge.KeptFields(old) {
		for _, pair := range merge.MatchField(field, oldFields, newFields) {
			was, is := oldFields.At(pair.Old), newFields.At(pair.New)
			if !was.Equal(is) {
				list.Add(problem.New(problem.Invalid, "the unique field changed from %q to %q", was.String(), is.String()).
					At(now.Path).In(pair.New.String(), 0).Try(gate))
			}
		}
	}
	return list
}
