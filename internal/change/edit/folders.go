package edit

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
)

// folderEdits is what a set of edits does to whole folders.
type folderEdits struct {
	ed           *Editor
	after        index.Tree             // the workspace's files after the edits
	movedPages   map[content.Path]*Edit // the moves of pages' records, by the folder they leave
	deletedPages map[content.Path]bool  // folders whose page record is deleted
	movedOutOf   map[content.Path]bool  // folders from under which a file is moved
}

// findFolderEdits finds the edits that together move or delete a whole folder, and groups them.
func findFolderEdits(ed *Editor, edits []*Edit, after index.Tree) {
	f := folderEdits{
		ed:           ed,
		after:        after,
		movedPages:   map[content.Path]*Edit{},
		deletedPages: map[content.Path]bool{},
		movedOutOf:   map[content.Path]bool{},
	}
	for _, e := range edits {
		f.add(e)
	}
	markStranded(edits)
	assigned := map[content.Path]bool{}
	for _, e := range edits {
		leaves := e.Moves() || e.Deletes()
		if e.before().IsZero() || !leaves {
			continue
		}
		// The rights on a folder are checked with just one of its edits. If that is refused, so is its group.
		folder := f.group(e)
		if folder != "" && !assigned[folder] {
			e.wholeFolder = folder
			assigned[folder] = true
		}
	}
}

// markStranded finds the edits of pages' records that would leave behind a file
// whose own move or delete is refused. Such a record was not meant to go alone.
func markStranded(edits []*Edit) {
	stranded := map[content.Path]bool{}
	for _, e := range edits {
		leaves := e.Moves() || e.Deletes()
		if !leaves || len(e.Problems) == 0 {
			continue
		}
		for folder := e.before().Path.Dir(); folder != ""; folder = folder.Dir() {
			stranded[folder] = true
		}
	}
	for _, e := range edits {
		e.strandsFiles = stranded[e.before().Path.Dir()]
	}
}

func (f folderEdits) add(e *Edit) {
	old := f.ed.entry(e.before())
	if old == nil {
		return
	}
	switch {
	case e.Deletes() && old.Page:
		f.deletedPages[old.Path.Dir()] = true
		e.replacesPage = f.after.PageRecord(old.Path.Dir()) != nil
	case e.Moves():
		if old.Page && f.ed.Live.Policy.Names.IsPageRecord(e.To.Path) {
			f.movedPages[old.Path.Dir()] = e
		}
		for folder := old.Path.Dir(); folder != "" && !f.movedOutOf[folder]; folder = folder.Dir() {
			f.movedOutOf[folder] = true
		}
	}
}

// group puts an edit in the group of the highest folder that it leaves empty. Of
// the emptied folders, it returns the highest that is moved or deleted as a whole.
func (f folderEdits) group(e *Edit) (whole content.Path) {
	for folder := e.before().Path.Dir(); folder != "" && !f.after.IsFolder(folder); folder = folder.Dir() {
		e.group = folder
		switch {
		case e.Moves() && f.movesWith(e, folder):
			whole = folder
			e.carried = e.carried || f.carriedBy(f.movedPages[folder], e)
		case e.Deletes() && f.deletedWhole(folder):
			whole = folder
			e.deletedWith = f.ed.BaseFolder(folder)
		}
	}
	return whole
}

// deletedWhole reports whether the user deleted an emptied folder, not only the files that they could see in it.
func (f folderEdits) deletedWhole(folder content.Path) bool {
	if f.deletedPages[folder] {
		return true
	}
	return !f.movedOutOf[folder] && f.ed.folderRemoved(folder)
}

// movesWith reports whether a file keeps its place within a folder that goes somewhere new.
func (f folderEdits) movesWith(e *Edit, folder content.Path) bool {
	from := e.before().Path
	if page := f.movedPages[folder]; page != nil {
		return page == e || e.To.Path == from.Rebase(folder, page.To.Path.Dir())
	}
	// With no page record to follow, the end of the path must have stayed the same.
	newFolder, sameEnd := strings.CutSuffix(string(e.To.Path), string(from[len(folder):]))
	return sameEnd && !f.ed.Live.IsFolder(content.Path(newFolder))
}

// carriedBy reports whether the rights to move a page also cover e. They do not for a
// record that live has outside the page: else a new page could take any record anywhere.
func (f folderEdits) carriedBy(page, e *Edit) bool {
	if page == nil || page == e {
		return false
	}
	if e.From.Base.IsZero() {
		return true
	}
	pageBase := page.From.Base.Path
	return f.ed.Live.Policy.Names.IsPageRecord(pageBase) && e.From.Base.Path.Within(pageBase.Dir())
}
