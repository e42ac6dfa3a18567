package workspace

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
)

func undiscard(b *branch, from Revision) (EditResult, error) {
	dropped, err := droppedAt(b, from)
	if err != nil {
		return EditResult{}, err
	}
	ed, marked := b.editor(b.op.guard.User), map[Path]bool{}
	ed.Gone = func(folder Path) bool { return marked[folder] }
	var edits []*edit.Edit
	for _, old := range dropped {
		marked[old.Under] = true
		if e := redoDrafts(b, old); e != nil {
			edits = append(edits, e)
		}
	}
	if err := b.needToRead(dropped); err != nil {
		return EditResult{}, err
	}
	result, err := b.saveWith(ed, edits)
	result.Undo = ""
	return result, err
}

// needToRead keeps a dropped draft from coming back as a new record in the open,
// where live has since deleted or moved the page that hid it.
func (b *branch) needToRead(dropped []*draft.Draft) error {
	if b.op.guard.IsAdmin() {
		return nil
	}
	c, err := b.op.chronicle()
	if err != nil {
		return err
	}
	for _, d := range dropped {
		if b.Counterpart(d) == nil && !c.ReadsGone(b.op.guard, d.Key(), cmp.Or(d.Base.Path, d.Work.Path)) {
			return problem.New(problem.Denied, "the drafts include %s", hiddenRecord).Try("ask someone who may read them all")
		}
	}
	return c.Err()
}

// droppedAt returns the drafts that one stored state of the workspace no longer had.
func droppedAt(b *branch, from Revision) ([]*draft.Draft, error) {
	missing := problem.New(problem.NotFound, "workspace %s dropped no drafts at %q", b.name(), from).Try("use the command that stet discard printed")
	found, err := b.op.site.repo.Resolve(string(from))
	if err != nil || len(found) != 1 {
		return nil, missing
	}
	after, err := draft.Read(b.op.batch, found[0])
	if err != nil || after.Name != b.name() {
		return nil, missing
	}
	// Anyone can push a commit that looks like a state, so it must be one of this workspace's own.
	at := b.State.Commit
	for at != found[0] {
		commit, err := b.op.batch.Commit(at)
		if err != nil || len(commit.Parents) < 2 {
			return nil, missing
		}
		at = commit.Parents[0]
	}
	commit, err := b.op.batch.Commit(at)
	if err != nil || len(commit.Parents) < 2 {
		return nil, missing
	}
	before, err := draft.Read(b.op.batch, commit.Parents[0])
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(before.Drafts, func(d *draft.Draft) bool {
		return slices.ContainsFunc(after.Keyed(d.Key()), func(now *draft.Draft) bool { return now.Digest() == d.Digest() })
	}), nil
}

// redoDrafts returns the edit that makes a dropped draft again, on the base it had, or nil if there is none to make.
func redoDrafts(b *branch, old *draft.Draft) *edit.Edit {
	e := &edit.Edit{To: old.Work, LastLive: old.LastLive, Step: edit.Step{Authors: old.Authors}}
	if path := b.pathOf(old.Key()); path != "" {
		e.From = b.DraftAt(path)
	} else if keyed := b.State.Keyed(old.Key()); len(keyed) > 0 {
		e.From = keyed[0]
	}
	switch {
	case e.From == nil && old.Work.IsZero() || e.From != nil && e.From.Work == old.Work:
		return nil
	case e.From == nil:
		e.LastLive = cmp.Or(old.Base.File, old.LastLive)
		return e
	case !e.From.Empty() && !e.From.Work.IsZero():
		e.Objections.Add(problem.New(problem.Conflict, "it has a newer draft").At(e.From.Path()).
			Try("discard that first: stet discard -w %s %s", b.name(), problem.Shell(e.From.Path())))
	case old.Kind() == draft.Modified:
		e.To.Path = e.From.Path()
	}
	if !old.Base.IsZero() && !old.Work.IsZero() && old.Base.File != e.From.Base.File {
		e.Base = &draft.Placed{Path: e.From.Base.Path, File: old.Base.File}
	}
	return e
}
