package edit

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

func (ed *Editor) needToDelete(e *Edit, place content.Path) problem.List {
	list := ed.Guard.Need(e.Right, place, e.Path())
	if e.From != nil && e.From.Kind() == draft.New && e.Right == acl.Delete && len(ed.needToEdit(e, place)) == 0 {
		list = nil // to drop what was never live is to discard it
	}
	return append(list, ed.needOnGains(e, e.Right)...)
}

// needOnGains checks a right on what goes along with an edit although the
// workspace has not seen it yet: what live has added in its folder or beside it.
func (ed *Editor) needOnGains(e *Edit, right acl.Right) problem.List {
	var list problem.List
	need := func(path content.Path) {
		if !ed.Work.Has(path) && ed.State.From(path) == nil {
			list.Add(ed.Guard.Need(right, path, path)...)
		}
	}
	if e.From != nil && ed.Counterpart(e.From) != nil {
		for _, t := range ed.Live.Translations(ed.Counterpart(e.From).Path) {
			need(t.Path)
		}
	}
	if e.takes != "" {
		for path := range ed.Live.Files(ed.LiveFolder(e.takes)) {
			need(path)
		}
	}
	return list
}

func (ed *Editor) needToMove(e *Edit, place content.Path, next *merge.Sides) problem.List {
	g, list := ed.Guard, ed.needOnGains(e, acl.Read)
	if e.rewrites {
		list.Add(ed.needToEdit(e, place)...)
	}
	if e.carried && e.Right == acl.Move {
		return list
	}
	// A page goes from under one page to under another.
	source, dest := place.Dir(), e.To.Path.Dir()
	if ed.isPage(e.From) && ed.Live.Policy.IsPageRecord(e.To.Path) && e.To.Path.Dir() != e.From.Path().Dir() {
		source, dest = source.Dir(), dest.Dir()
	}
	dest = ed.liveDestination(dest, place, next)
	list.Add(g.NeedToCreate(dest, e.To.Path)...)
	if e.From.Kind() == draft.New && e.Right == acl.Move {
		return list
	}
	if ed.leavesIsolation(source, dest) {
		list.Add(g.Need(acl.Permissions, place, e.From.Path())...)
	}
	return slices.Concat(list, g.Need(e.Right, place, e.From.Path()))
}

// liveDestination returns where live has the folder that a file is moved into.
// A folder that has no page's record to answer for it, and arrives together with
// the file, is judged by where it arrives and not by where it came from.
func (ed *Editor) liveDestination(folder, place content.Path, next *merge.Sides) content.Path {
	live := next.LiveFolder(folder)
	if folder == "" || live == ed.LiveFolder(folder) || !place.Within(live) {
		return live
	}
	if page := next.PageDraft(folder); page != nil && ed.Live.Policy.IsPageRecord(page.Base.Path) && page.Base.Path.Dir() == next.BaseFolder(folder) {
		return live
	}
	return ed.liveDestination(folder.Dir(), place, next).Join(folder.Name())
}

// leavesIsolation reports whether going from one live page to another leaves an inherit: false behind.
func (ed *Editor) leavesIsolation(source, dest content.Path) bool {
	for page := source; page != "" && !dest.Within(page); page = page.Dir() {
		if access := ed.Live.Access(page); access != nil && access.Isolated {
			return true
		}
	}
	return false
}

func (ed *Editor) isPage(d *draft.Draft) bool {
	file := d.Work
	if file.IsZero() {
		file = d.Base
	}
	return ed.Work.Describe(file.Path, file.File).Page
}
