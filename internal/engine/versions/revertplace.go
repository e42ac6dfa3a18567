package versions

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
)

// moveBack gives e the place that its record had before the publish, unless it has moved again.
func (v *reversal) moveBack(e *edit.Edit, made, now history.Entry) {
	if now.Path != made.Path {
		v.Tx.Note(string(now.Path) + " has been moved again since, and stays there")
		return
	}
	e.To.Path, e.Objections = v.placeBefore(made.From)
	if v.live.Live.Entry(now.Path).Page && v.live.Live.Policy.IsPageRecord(e.To.Path) {
		v.pages[now.Path.Dir()] = e.To.Path.Dir()
	}
	if now.File != made.File {
		v.guardStages(now.Path, e.To.Path, now.Path)
	}
}

// placeBefore returns where a path from before the publish belongs once it is undone.
func (v *reversal) placeBefore(path content.Path) (content.Path, problem.List) {
	place := v.PlaceUndoing(path, v.publish.Seq)
	i := slices.IndexFunc(place.Lost, func(page history.LostPage) bool { return v.live.Live.PageRecord(page.Folder) == nil })
	if i >= 0 {
		return place.Path, problem.List{v.lacksPage(place.Path, place.Lost[i], v.live)}
	}
	return place.Path, nil
}

// carry takes what has come under a moved page since then back with it.
func (v *reversal) carry() {
	edited := make(map[content.Path]*edit.Edit, len(v.edits))
	for _, e := range v.edits {
		if e.From != nil {
			edited[e.From.Path()] = e
		}
	}
	for folder, back := range v.pages {
		for path, file := range v.live.Live.Files(folder) {
			e := edited[path]
			if v.nearestMovedPage(path) != folder || e != nil && e.To.Path != path {
				continue
			}
			if e == nil {
				e = &edit.Edit{From: v.live.DraftAt(path), To: draft.Placed{File: file}}
				v.edits = append(v.edits, e)
			}
			e.To.Path = path.Rebase(folder, back)
			v.guardStages(path, e.To.Path, path)
		}
	}
}

// guardStages keeps content that was published at one path from going to another under a stage that never saw it.
func (v *reversal) guardStages(from, to, shown content.Path) {
	passed := v.live.Live.Policy.StagesFor(from)
	for _, stage := range v.live.Live.Policy.StagesFor(to) {
		if !slices.ContainsFunc(passed, func(s policy.Stage) bool { return s.Name == stage.Name }) {
			v.refusals.Add(problem.New(problem.Stage, "this would bring content under stage %s, which has not reviewed it", stage.Name).
				At(shown).Try("undo it in a workspace, with stet mv, rollback or restore, and submit that"))
			return
		}
	}
}

func (v *reversal) nearestMovedPage(path content.Path) content.Path {
	folder := path.Dir()
	for _, moved := v.pages[folder]; !moved && folder != ""; _, moved = v.pages[folder] {
		folder = folder.Dir()
	}
	return folder
}

// guardTranslations keeps later translations from going unseen where their originals go.
func (v *reversal) guardTranslations() {
	for _, e := range v.edits {
		if e.From == nil || e.From.Lang != "" || e.To.Path == e.From.Path() {
			continue
		}
		for _, t := range v.live.Live.Translations(e.From.Path()) {
			switch {
			case v.undone[v.LastAt(t.Path)]:
			case !e.To.IsZero():
				v.guardStages(t.Path, e.To.Path, t.Path)
			default:
				v.refusals.Add(problem.New(problem.Conflict, "it was added since, and would be deleted with its original").At(t.Path).
					Try("delete it first, with stet rm"))
			}
		}
	}
}
