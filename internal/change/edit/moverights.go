package edit

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

func needToDelete(ed *Editor, e *Edit, place content.Path) problem.List {
	list := ed.Guard.Need(e.Right, place, e.Path())
	// To delete what was never live is to discard it, for which the right to edit is enough.
	neverLive := e.From != nil && e.From.Kind() == draft.New
	if neverLive && e.Right == acl.Delete && len(needToEdit(ed, e, place)) == 0 {
		list = nil
	}
	return append(list, needOnLiveAdditions(ed, e, e.Right)...)
}

// needOnLiveAdditions checks a right on the files that go along with a move or a delete although
// the workspace does not have them yet: translations, and files in the folder, that live has added.
func needOnLiveAdditions(ed *Editor, e *Edit, right acl.Right) problem.List {
	var list problem.List
	need := func(path content.Path) {
		if !ed.Work.Has(path) && ed.State.From(path) == nil {
			list.Add(ed.Guard.Need(right, path, path)...)
		}
	}
	if e.From != nil && ed.Counterpart(e.From) != nil {
		for _, translation := range ed.Live.Translations(ed.Counterpart(e.From).Path) {
			need(translation.Path)
		}
	}
	if e.wholeFolder != "" {
		for path := range ed.Live.FilesInAllLanguages(ed.LiveFolder(e.wholeFolder)) {
			need(path)
		}
	}
	return list
}

func needToMove(ed *Editor, e *Edit, place content.Path, next *merge.Sides) problem.List {
	list := needOnLiveAdditions(ed, e, acl.Read)
	if e.changesContent {
		list.Add(needToEdit(ed, e, place)...)
	}
	// An event handler may have asked for another right, which is then always checked.
	usualRight := e.Right == acl.Move
	if e.carried && usualRight {
		return list
	}

	source, dest := place.Dir(), e.To.Path.Dir()
	if movesPage(ed, e) {
		// What counts for a page is the page above it.
		source, dest = source.Dir(), dest.Dir()
	}
	dest = liveDestination(ed, dest, place, next)
	list.Add(ed.Guard.NeedToCreate(dest, e.To.Path)...)
	if e.From.Kind() == draft.New && usualRight {
		return list
	}
	names := ed.Live.Policy.Names
	if leavesClosedPage(ed, source, dest) || leavesClosedPage(ed, names.OriginalPlace(source), names.OriginalPlace(dest)) {
		list.Add(ed.Guard.Need(acl.Permissions, place, e.From.Path())...)
	}
	list.Add(ed.Guard.Need(e.Right, place, e.From.Path())...)
	return list
}

// movesPage reports whether a page's record becomes the record of another folder.
func movesPage(ed *Editor, e *Edit) bool {
	old := ed.entry(cmp.Or(e.From.Work, e.From.Base))
	return old.Page && ed.Live.Policy.Names.IsPageRecord(e.To.Path) && e.To.Path.Dir() != e.From.Path().Dir()
}

// liveDestination returns where live has the folder that a file is moved into.
// If that folder moves together with the file and has no page record whose move
// is checked, it is judged by where it arrives, not by where it came from.
func liveDestination(ed *Editor, folder, place content.Path, next *merge.Sides) content.Path {
	onLive := next.LiveFolder(folder)
	movesWithFile := folder != "" && onLive != ed.LiveFolder(folder) && place.Within(onLive)
	if !movesWithFile {
		return onLive
	}
	page := next.PageDraft(folder)
	if page != nil && ed.Live.Policy.Names.IsPageRecord(page.Base.Path) && page.Base.Path.Dir() == next.BaseFolder(folder) {
		return onLive
	}
	return liveDestination(ed, folder.Dir(), place, next).Join(folder.Name())
}

// leavesClosedPage reports whether going from one live page to another leaves an inherit: false behind.
func leavesClosedPage(ed *Editor, source, dest content.Path) bool {
	for page := source; page != "" && !dest.Within(page); page = page.Dir() {
		if access := ed.Live.Access(page); access != nil && access.Isolated {
			return true
		}
	}
	return false
}
