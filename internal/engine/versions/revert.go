package versions

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// RevertRequest has the fields of workspace.Revert, which documents them.
type RevertRequest struct {
	Commit  request.Revision
	Message string
}

// A reversal gathers the edits of live that undo one publish.
type reversal struct {
	*HistoryView
	live    *txn.Workspace
	publish history.Publish
	undone  map[history.Thread]bool
	// pages maps the folders that the publish moved to where they go back.
	pages map[content.Path]content.Path

	edits     []*edit.Edit
	kept      []report.Kept
	conflicts []report.Conflict
	refusals  problem.List
}

// Revert reverts the publish.
func Revert(ctx context.Context, s txn.Session, r RevertRequest) (report.Edit, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		c, live, err := OpenHistoryIn(tx, "")
		if err != nil {
			return report.Edit{}, err
		}
		undone, err := c.findPublish(r.Commit)
		if err != nil {
			return report.Edit{}, err
		}
		if undone.Seq == 1 {
			return report.Edit{}, problem.New(problem.Usage, "%s began the site, so there is nothing before it to go back to", undone.Commit.Short()).
				Try("to see the later publishes, run: stet log")
		}
		v := &reversal{HistoryView: c, live: live, publish: undone, undone: map[history.Thread]bool{}, pages: map[content.Path]content.Path{}}
		if err := v.plan(); err != nil {
			return report.Edit{}, err
		}
		p := publish.Options{Message: cmp.Or(r.Message, "Revert "+undone.Commit.Short()), Reviewed: true, Refusals: v.refusals}
		result, err := undo(live, v.edits, v.kept, p)
		result.Conflicts = v.conflicts
		return result, err
	})
}

func (v *reversal) plan() error {
	for _, thread := range v.publish.Threads {
		v.undone[thread] = true
	}
	for _, thread := range v.publish.Threads {
		made, now := v.AsOf(thread, v.publish.Seq), v.Now(thread)
		if !v.reads(now) {
			return problem.New(problem.Denied, "the publish changed %s", txn.HiddenRecord).Try("ask someone who may read all that it changed")
		}
		if err := v.reverse(made, now); err != nil {
			return err
		}
	}
	v.carry()
	v.guardTranslations()
	for _, e := range v.edits {
		// A commit that no publish made says nothing of what had been reviewed before it.
		if stages := v.live.Live.Policy.StagesFor(e.Path()); v.publish.Plain && len(stages) > 0 {
			e.Objections.Add(v.Tx.Guard.NeedAdmin(e.Path(), "revert an imported commit under stage "+string(stages[0].Name))...)
		}
	}
	return v.Err()
}

// reverse undoes what the publish made of one record.
func (v *reversal) reverse(made, now history.Entry) error {
	switch {
	case made.Deleted() && now.Deleted():
		return v.bringBack(made, now)
	case made.Deleted():
		v.Tx.Note(string(now.Path) + " has been restored since, and stays as it is")
	case now.Deleted() && made.Kind == draft.New:
	case now.Deleted():
		v.Tx.Note(string(now.Path) + " has been deleted since, and stays so")
	case made.Kind == draft.New:
		v.takeAway(made, now)
	default:
		return v.changeBack(made, now)
	}
	return nil
}

func (v *reversal) bringBack(made, now history.Entry) error {
	if now.Seq != made.Seq {
		v.Tx.Note(string(now.Path) + " has been restored and deleted again since, and stays so")
		return nil
	}
	path, objections := v.placeBefore(made.Path)
	if original := v.live.Live.Find(made.Key().Original()); made.Lang != "" && original != "" && !v.undone[v.LastAt(original)] {
		path = v.live.Live.Policy.Translation(original, made.Lang)
	}
	v.guardStages(made.Path, path, path)
	to, err := v.Revived(v.Tx.Batch, made, path)
	v.edits = append(v.edits, &edit.Edit{To: to, Objections: objections, Step: edit.Step{Parent: made.Version}})
	return err
}

func (v *reversal) takeAway(made, now history.Entry) {
	today := v.live.Live.Entry(now.Path)
	// A move may have written its ID in, which is no edit to keep.
	file, kept, err := keeping(v.live, made.File, today, history.Identifying(today))
	if err != nil || file != now.File || len(kept) > 0 {
		v.refusals.Add(problem.New(problem.Conflict, "the publish added it, and it has been edited since").At(now.Path).
			Try("revert %s first, or delete the record with stet rm", now.Commit.Short()))
		return
	}
	v.edits = append(v.edits, &edit.Edit{From: v.live.DraftAt(now.Path)})
}

// changeBack merges the reverse of an edit or a move into today's record.
func (v *reversal) changeBack(made, now history.Entry) error {
	was, today := v.AsOf(made.Thread, made.Seq-1), v.live.Live.Entry(now.Path)
	if !was.Live() || today == nil {
		return problem.New(problem.Failed, "its history is incomplete").At(now.Path).Try("bring back a version with stet rollback")
	}
	e := &edit.Edit{From: v.live.DraftAt(now.Path), To: now.Placed()}
	if made.Kind == draft.Moved {
		v.moveBack(e, made, now)
	}
	old, err := v.withoutIdentity(was, made, today)
	if err != nil {
		return err
	}
	files := v.live.Live
	merged := record.Merge(now.Path, record.Sides{Base: files.Data(made.File), Ours: files.Data(old), Theirs: files.Data(now.File)}, files.Limits)
	for _, c := range merged.Conflicts {
		v.conflicts = append(v.conflicts, report.Conflict{now.Path, request.Field(c.Field), c.Line, report.TextOf(c.Base), report.TextOf(c.Theirs), report.TextOf(c.Ours)})
		v.refusals.Add(problem.New(problem.Conflict, "a later publish changed it again").At(now.Path).In(c.Field, c.Line).
			Try("revert the later publish first, or run: stet rollback %s --to %s", problem.Shell(now.Path), was.Commit.Short()))
	}
	if len(merged.Conflicts) > 0 {
		return nil
	}
	if now.File.Mode == made.File.Mode {
		e.To.Mode = old.Mode
	}
	if e.To.File = v.live.AddFile(merged.Data, e.To.Mode); now.Seq == made.Seq {
		e.Step.Parent = was.Version
	}
	if e.To.File != now.File {
		v.guardStages(was.Path, e.To.Path, now.Path)
	}
	v.edits = append(v.edits, e)
	return nil
}

// withoutIdentity returns the file from before the publish, with the ID and the
// unique fields as the publish left them, so that the merge leaves today's.
func (v *reversal) withoutIdentity(was, made history.Entry, today *index.Entry) (repo.File, error) {
	after := v.live.Live.Describe(today.Path, made.File)
	old, kept, err := keeping(v.live, was.File, after, history.Identifying(after))
	for _, k := range kept {
		field, _ := record.ParseField(string(k.Field)) // it was written from a field
		if k.Live = v.live.Live.Fields(today).At(field).String(); k.Live != k.Draft {
			v.kept = append(v.kept, k)
		}
	}
	return old, err
}
