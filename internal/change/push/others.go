package push

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// protectOthers refuses a forced push that would drop another user's draft.
func (p *Push) protectOthers(m *liveMerge, edits []*edit.Edit) error {
	if p.way != forced {
		return nil
	}
	if own, err := p.replacesOnlyOwn(); own || err != nil {
		return err
	}
	for _, e := range edits {
		if e.From != nil && !p.keeps(e) {
			e.Objections.Add(p.needOwn(e.From)...)
		}
	}
	var refusals problem.List
	for _, d := range m.clashed {
		if p.Editor.Live.Other(p.tree).File(d.Path()) != d.Work.File {
			refusals.Add(p.needOwn(d)...)
		}
	}
	return refusals.Err()
}

// keepBases stops a forced push from taking back to an older live a draft that is
// not the pusher's alone to change. On that base it could mean something else,
// or nothing, and no edit would show it. The push is merged with the newer live instead.
func (p *Push) keepBases() error {
	if p.way != forced || p.live.IsZero() {
		return nil
	}
	if ahead, err := p.Repo.IsAncestor(p.oldLive, p.live); ahead || err != nil {
		return err
	}
	older, err := p.treeOf(p.live)
	if err != nil {
		return err
	}
	shifts := func(d *draft.Draft) bool {
		return (d.Status != status.Draft || p.needOwn(d) != nil) && p.Editor.Live.Other(older).File(cmp.Or(d.Base.Path, d.Work.Path)) != d.Base.File
	}
	if slices.ContainsFunc(p.Editor.State.Drafts, shifts) {
		p.live = p.oldLive
		p.forks, err = p.Repo.MergeBases(p.live, p.Commit)
	}
	return err
}

// replacesOnlyOwn reports whether the pusher alone has saved since the workspace
// was at a commit that the push keeps. Stet signs the states, so they can be believed.
func (p *Push) replacesOnlyOwn() (bool, error) {
	for at := p.Editor.State.Commit; ; {
		state, err := p.Repo.Commit(at)
		if err != nil {
			return false, err
		}
		tip := state.Parents[len(state.Parents)-1]
		if kept, err := p.Repo.IsAncestor(tip, p.Commit); kept || err != nil {
			return kept, err
		}
		if state.Author.Name != p.By.Name || state.Author.Email != p.By.Email || len(state.Parents) == 1 {
			return false, nil
		}
		at = state.Parents[0]
	}
}

// keeps reports whether all that a draft did is still done after the edit.
func (p *Push) keeps(e *edit.Edit) bool {
	d, work := e.From, p.Editor.Work
	switch {
	case e.To == d.Work:
		return true
	case e.To.IsZero() || d.Work.IsZero() || d.Kind() == draft.Moved && e.To.Path != d.Work.Path:
		return false
	}
	sides := record.Sides{Base: work.Data(d.Base.File), Ours: work.Data(e.To.File), Theirs: work.Data(d.Work.File)}
	merged := record.Merge(e.To.Path, sides, work.Limits)
	return len(merged.Conflicts) == 0 && bytes.Equal(merged.Data, sides.Ours)
}

func (p *Push) needOwn(d *draft.Draft) problem.List {
	other := slices.IndexFunc(d.Authors, func(author content.User) bool { return author != p.Editor.Guard.User })
	if other < 0 {
		return nil
	}
	return problem.List{problem.New(problem.Conflict, "the forced push would drop a draft by %s", d.Authors[other]).At(d.Path()).
		Try("take it in first: git pull --rebase origin %s", problem.Shell(p.Editor.State.Name))}
}
