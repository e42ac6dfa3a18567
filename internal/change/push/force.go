package push

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// protectOthersDrafts refuses a forced push that would drop another user's draft.
func (p *Push) protectOthersDrafts(m *liveMerge, edits []*edit.Edit) error {
	if p.relation != forced {
		return nil
	}
	onlyOwn, err := p.replacesOnlyOwnSaves()
	if err != nil || onlyOwn {
		return err
	}
	for _, e := range edits {
		if e.From != nil && !keepsDraft(p.Editor.Work, e) {
			e.Objections.Add(p.needSoleAuthor(e.From)...)
		}
	}
	// Displaced drafts have left the workspace already, so no edit stands for them.
	pushed := p.Editor.Live.Other(p.tree)
	var refusals problem.List
	for _, d := range m.displaced {
		if pushed.File(d.Path()) != d.Work.File {
			refusals.Add(p.needSoleAuthor(d)...)
		}
	}
	return refusals.Err()
}

// offerForce adds a forced push to the hints of a push's conflicts with the workspace,
// unless a lock or another user's save could stand in its way.
func (p *Push) offerForce(conflicts problem.List) error {
	ed := p.Editor
	isLocked := func(d *draft.Draft) bool { return ed.Guard.Review(d, ed.Places(d)...).Locked }
	if p.relation != diverged || slices.ContainsFunc(ed.State.Drafts, isLocked) {
		return nil
	}
	onlyOwn, err := p.replacesOnlyOwnSaves()
	if err != nil || !onlyOwn {
		return err
	}
	for i, conflict := range conflicts {
		conflicts[i] = conflict.Try("%s\nor, if you amended or rebased what you pushed before: git push --force origin HEAD:%s",
			p.pullHint(), problem.Shell(ed.State.Name))
	}
	return nil
}

// keepDraftBases stops a forced push from moving a draft onto an older live, if that draft
// is in review or has other authors. On that base it could mean something else, or
// nothing, and no edit would show it. The push is merged with the newer live instead.
func (p *Push) keepDraftBases() error {
	if p.relation != forced || p.live.IsZero() {
		return nil
	}
	keepsLive, err := p.Repo.IsAncestor(p.oldLive, p.live)
	if err != nil || keepsLive {
		return err
	}
	olderLive, err := p.filesOf(p.live)
	if err != nil {
		return err
	}
	for _, d := range p.Editor.State.Drafts {
		protected := d.Status != status.Draft || p.needSoleAuthor(d) != nil
		if protected && olderLive.File(cmp.Or(d.Base.Path, d.Work.Path)) != d.Base.File {
			p.live = p.oldLive
			p.mergeBases, err = p.Repo.MergeBases(p.live, p.Commit)
			return err
		}
	}
	return nil
}

// replacesOnlyOwnSaves reports whether only the pusher has saved since the workspace was at a
// commit that the push keeps. It reads the state commits, whose authors only Stet writes.
func (p *Push) replacesOnlyOwnSaves() (bool, error) {
	hash := p.Editor.State.Commit
	for {
		// A state commit's parents are the state before it, if any, and then the branch's tip.
		state, err := p.Repo.Commit(hash)
		if err != nil {
			return false, err
		}
		tip := state.Parents[len(state.Parents)-1]
		kept, err := p.Repo.IsAncestor(tip, p.Commit)
		if err != nil || kept {
			return kept, err
		}
		byPusher := state.Author.Name == p.By.Name && state.Author.Email == p.By.Email
		if !byPusher || len(state.Parents) == 1 {
			return false, nil
		}
		hash = state.Parents[0]
	}
}

// keepsDraft reports whether every change in the edit's draft is still there after the edit.
func keepsDraft(work index.Tree, e *edit.Edit) bool {
	d := e.From
	switch {
	case e.To == d.Work:
		return true
	case e.To.IsZero() || d.Work.IsZero():
		return false
	case d.Kind() == draft.Moved && e.To.Path != d.Work.Path:
		return false
	}
	// If it is, merging the draft into the new file adds nothing.
	sides := record.Sides{Base: work.Data(d.Base.File), Ours: work.Data(e.To.File), Theirs: work.Data(d.Work.File)}
	merged := work.MergeRules(e.To.Path).Merge(e.To.Path, sides)
	return len(merged.Conflicts) == 0 && bytes.Equal(merged.Data, sides.Ours)
}

// needSoleAuthor refuses to drop a draft that anyone but the pusher wrote.
func (p *Push) needSoleAuthor(d *draft.Draft) problem.List {
	for _, author := range d.Authors {
		if author != p.Editor.Guard.User {
			return problem.List{problem.New(problem.Conflict, "the forced push would drop a draft by %s", author).At(d.Path()).
				Try("take it in first: git pull --rebase origin %s", problem.Shell(p.Editor.State.Name))}
		}
	}
	return nil
}
