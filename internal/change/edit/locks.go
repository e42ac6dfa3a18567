package edit

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// needStages lists the locks and the missing approvals that stand in an edit's way.
func (ed *Editor) needStages(e *Edit) problem.List {
	if ed.inPlace() || len(ed.Live.Policy.Stages) == 0 {
		return nil
	}
	var list problem.List
	if e.Changes() || e.Step.ForceNew {
		list.Add(e.review.NeedUnlocked(ed.State.Name, e.fromPath())...)
		list.Add(ed.needPagesUnlocked(e)...)
	}
	passing := e.Step.Action == status.CheckIn || e.Step.Action == status.Schedule
	if passing && e.Draft != nil {
		// Judged as it stood, or a version that was never submitted would count as in review.
		asked := e.Draft.Clone()
		asked.Status = e.review.Status
		list.Add(ed.Guard.Review(asked, ed.Places(e.Draft)...).NeedApprovals(ed.State.Name)...)
	}
	return list
}

func (e *Edit) fromPath() content.Path {
	if e.From == nil {
		return e.To.Path
	}
	return e.From.Path()
}

// needPagesUnlocked checks the page that the record is on, and the one it goes to.
func (ed *Editor) needPagesUnlocked(e *Edit) problem.List {
	var pages []content.Path
	pageOf := func(path content.Path) {
		original, lang := ed.Live.Policy.Split(path)
		switch own := lang == "" && ed.Live.Policy.IsPageRecord(original); {
		case !own:
			pages = append(pages, path.Dir())
		case e.Moves():
			pages = append(pages, path.Dir().Dir())
		}
	}
	if !e.Moves() || e.From.Kind() != draft.New {
		pageOf(e.fromPath())
	}
	if e.Moves() {
		pageOf(e.To.Path)
	}
	var list problem.List
	for _, folder := range pages {
		if page := ed.PageDraft(folder); page != nil && page != e.From {
			list.Add(ed.Guard.Review(page, ed.Places(page)...).NeedUnlocked(ed.State.Name, e.fromPath())...)
		}
	}
	return list
}
