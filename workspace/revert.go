package workspace

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Revert undoes a whole publish as a new one, and keeps the changes made since.
// It needs the rights to make and to publish each change, and no new review.
type Revert struct {
	Commit  Revision `json:"commit"`
	Message string   `json:"message,omitempty"`
}

// A reversal gathers the edits of live that undo one publish.
type reversal struct {
	*chronicle
	live    *branch
	publish history.Publish
	undone  map[history.Thread]bool
	// pages maps the folders that the publish moved to where they go back.
	pages map[Path]Path

	edits     []*edit.Edit
	kept      []Kept
	conflicts []Conflict
	refusals  Problems
}

// Run reverts the publish.
func (r Revert) Run(ctx context.Context, s Session) (EditResult, error) {
	return write(ctx, s, func(op *operation) (EditResult, error) {
		c, live, err := op.openChronicle("")
		if err != nil {
			return EditResult{}, err
		}
		publish, err := c.findPublish(r.Commit)
		if err != nil {
			return EditResult{}, err
		}
		if publish.Seq == 1 {
			return EditResult{}, problem.New(problem.Usage, "%s began the site, so there is nothing before it to go back to", publish.Commit.Short()).
				Try("to see the later publishes, run: stet log")
		}
		v := &reversal{chronicle: c, live: live, publish: publish, undone: map[history.Thread]bool{}, pages: map[Path]Path{}}
		if err := v.plan(); err != nil {
			return EditResult{}, err
		}
		p := publication{message: cmp.Or(r.Message, "Revert "+publish.Commit.Short()), reviewed: true, refusals: v.refusals}
		result, err := live.undo(v.edits, v.kept, p)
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
			return problem.New(problem.Denied, "the publish changed %s", hiddenRecord).Try("ask someone who may read all that it changed")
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
			e.Objections.Add(v.op.guard.NeedAdmin(e.Path(), "revert an imported commit under stage "+string(stages[0].Name))...)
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
		v.op.note(string(now.Path) + " has been restored since, and stays as it is")
	case now.Deleted() && made.Kind == draft.New:
	case now.Deleted():
		v.op.note(string(now.Path) + " has been deleted since, and stays so")
	case made.Kind == draft.New:
		v.takeAway(made, now)
	default:
		return v.changeBack(made, now)
	}
	return nil
}

func (v *reversal) bringBack(made, now history.Entry) error {
	if now.Seq != made.Seq {
		v.op.note(string(now.Path) + " has been restored and deleted again since, and stays so")
		return nil
	}
	path, objections := v.placeBefore(made.Path)
	if original := v.live.Live.Find(made.Key().Original()); made.Lang != "" && original != "" && !v.undone[v.LastAt(original)] {
		path = v.live.Live.Policy.Translation(original, made.Lang)
	}
	v.guardStages(made.Path, path, path)
	to, err := v.Revived(v.op.batch, made, path)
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
		v.conflicts = append(v.conflicts, Conflict{now.Path, Field(c.Field), c.Line, textOf(c.Base), textOf(c.Theirs), textOf(c.Ours)})
		v.refusals.Add(problem.New(problem.Conflict, "a later publish changed it again").At(now.Path).In(c.Field, c.Line).
			Try("revert the later publish first, or run: stet rollback %s --to %s", problem.Shell(now.Path), was.Commit.Short()))
	}
	if len(merged.Conflicts) > 0 {
		return nil
	}
	if now.File.Mode == made.File.Mode {
		e.To.Mode = old.Mode
	}
	if e.To.File = v.live.addFile(merged.Data, e.To.Mode); now.Seq == made.Seq {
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
