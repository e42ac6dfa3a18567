package edit

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
)

// folderEdits is what a set of edits does to whole folders.
type folderEdits struct {
	*Editor
	after        index.Tree
	movedPages   map[content.Path]*Edit // by the folder they leave
	deletedPages map[content.Path]bool
	movedOut     map[content.Path]bool // a file under it was moved
}

// relate finds the edits that move or delete a whole folder.
func (ed *Editor) relate(edits []*Edit, after index.Tree) {
	f := folderEdits{ed, after, map[content.Path]*Edit{}, map[content.Path]bool{}, map[content.Path]bool{}}
	for _, e := range edits {
		f.note(e)
	}
	taken := map[content.Path]bool{}
	for _, e := range edits {
		if e.was().IsZero() || !e.Moves() && !e.Deletes() {
			continue
		}
		// One edit answers for the folder. If it is refused, so is its group.
		if folder := f.place(e); folder != "" && !taken[folder] {
			e.takes, taken[folder] = folder, true
		}
	}
}

func (f folderEdits) note(e *Edit) {
	switch was := f.Work.Describe(e.was().Path, e.was().File); {
	case was == nil:
	case e.Deletes():
		f.deletedPages[was.Path.Dir()] = f.deletedPages[was.Path.Dir()] || was.Page
		e.replaced = was.Page && f.after.PageRecord(was.Path.Dir()) != nil
	case e.Moves():
		if was.Page && f.Live.Policy.IsPageRecord(e.To.Path) {
			f.movedPages[was.Path.Dir()] = e
		}
		for folder := was.Path.Dir(); folder != "" && !f.movedOut[folder]; folder = folder.Dir() {
			f.movedOut[folder] = true
		}
	}
}

// place ties an edit to the folders that it leaves empty, and returns the
// highest of them that is moved or deleted as a whole.
func (f folderEdits) place(e *Edit) (whole content.Path) {
	for folder := e.was().Path.Dir(); folder != "" && !f.after.IsFolder(folder); folder = folder.Dir() {
		switch e.group = folder; {
		case e.Moves() && f.movesWith(e, folder):
			whole, e.carried = folder, e.carried || f.carriedBy(f.movedPages[folder], e)
		case e.Deletes() && (f.deletedPages[folder] || !f.movedOut[folder] && f.Gone != nil && f.Gone(folder)):
			whole, e.under = folder, f.BaseFolder(folder)
		}
	}
	return whole
}

// movesWith reports whether a file keeps its place in a folder that goes somewhere new.
func (f folderEdits) movesWith(e *Edit, folder content.Path) bool {
	if page := f.movedPages[folder]; page != nil {
		return page == e || e.To.Path == e.was().Path.Rebase(folder, page.To.Path.Dir())
	}
	to, same := strings.CutSuffix(string(e.To.Path), string(e.was().Path[len(folder):]))
	return same && !f.Live.IsFolder(content.Path(to))
}

// carriedBy reports whether the rights to move a page cover e. They do not for
// a record that live has elsewhere, or a new page could take it anywhere.
func (f folderEdits) carriedBy(page, e *Edit) bool {
	if page == nil || page == e {
		return false
	}
	base := page.From.Base.Path
	return e.From.Base.IsZero() || f.Live.Policy.IsPageRecord(base) && e.From.Base.Path.Within(base.Dir())
}
