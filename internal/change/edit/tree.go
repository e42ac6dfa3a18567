package edit

import (
	"cmp"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// findObstacles refuses the edits whose destination is taken, or is no fit path.
func (ed *Editor) findObstacles(edits []*Edit) {
	for again := true; again; {
		again = false
		vacated, filled := map[content.Path]bool{}, map[content.Path]*Edit{}
		for _, e := range Accepted(edits) {
			vacated[e.was().Path] = true
			if to := ed.destination(e).Path; to != "" && (filled[to] == nil || to == e.was().Path) {
				filled[to] = e
			}
		}
		for _, e := range Accepted(edits) {
			if to := ed.destination(e); !to.IsZero() && e.Changes() {
				e.Problems = ed.obstacles(e, to, vacated, filled)
				again = again || len(e.Problems) > 0
			}
		}
	}
}

func (ed *Editor) obstacles(e *Edit, to draft.Placed, vacated map[content.Path]bool, filled map[content.Path]*Edit) problem.List {
	invalid := func(hint, format string, args ...any) problem.List {
		return problem.List{problem.New(problem.Invalid, format, args...).At(to.Path).Try("%s", hint)}
	}
	if limit, name := ed.Work.Limits.Size(to.Path); !e.Drop && to.File != e.was().File && ed.Work.Size(to.File) > limit {
		return invalid("make it smaller, or raise limits."+name+" in server.yaml", "the file is larger than the %s limit of %d bytes", name, limit)
	}
	if !e.Drop && to.Mode == repo.Submodule {
		return invalid("add the files themselves", "a submodule is not content")
	}
	if to.Mode == repo.Symlink && strings.HasPrefix(strings.ToLower(to.Path.Name()), ".git") {
		return invalid("make it a plain file", "git does not allow its own files to be symlinks")
	}
	if to.Path == e.was().Path {
		return nil
	}
	if err := to.Path.Validate(); err != nil {
		return invalid("choose another name", "%v", err)
	}
	taken := func(path content.Path) problem.List {
		return invalid("choose another path, or move or remove what is there", "the path is taken by %s", ed.Name(path))
	}
	if filled[to.Path] != e {
		return taken(to.Path)
	}
	for above := to.Path.Dir(); above != ""; above = above.Dir() {
		if filled[above] != nil || !vacated[above] && ed.Work.Entry(above) != nil {
			return taken(above)
		}
	}
	for path := range ed.Work.Files(to.Path) {
		// A discarded record may push aside a stale copy of live, but no draft.
		if !vacated[path] && (!e.Drop || path != to.Path || ed.State.At(path) != nil) {
			return taken(path)
		}
	}
	return nil
}

// A treeCheck judges edits by the tree that they leave.
type treeCheck struct {
	*Editor
	next   *merge.Sides
	folded map[content.Path]map[string][]string
}

func newTreeCheck(ed *Editor, next *merge.Sides) *treeCheck {
	return &treeCheck{Editor: ed, next: next, folded: map[content.Path]map[string][]string{}}
}

func (t *treeCheck) problems(e *Edit) problem.List {
	if !e.Changes() {
		return nil
	}
	var list problem.List
	was, to := t.Work.Describe(e.was().Path, e.was().File), t.Work.Describe(e.To.Path, e.To.File)
	if was != nil && t.destination(e).Path != was.Path {
		list.Add(t.leaving(e, was)...)
	}
	if !e.Drop {
		list.Add(t.unversioned(e, was)...)
		list.Add(t.unversioned(e, to)...)
	}
	if to != nil && to.Path != e.fromPath() || e.From == nil {
		list.Add(t.caseClash(to.Path)...)
	}
	if e.Draft != nil && e.Draft.Kind() == draft.New && (e.From == nil || e.From.ID != e.Draft.ID) {
		list.Add(t.duplicate(to)...)
	}
	return list
}

// leaving checks a file that is moved away, marked or dropped.
func (t *treeCheck) leaving(e *Edit, was *index.Entry) problem.List {
	invalid := func(message, hint string) problem.List {
		return problem.List{problem.New(problem.Invalid, "%s", message).At(was.Path).Try("%s", hint)}
	}
	folder := was.Path.Dir()
	switch {
	case was.Path == content.PolicyPath:
		return invalid("the policy cannot be moved or removed", "put it back with: stet discard stet.yaml")
	case was.Page && t.next.Work.IsFolder(folder) && t.next.WorkPage(folder) == nil && e.From.Kind() != draft.New:
		if e.Drop {
			return invalid("the page's record cannot go back while files are under it", "move the page back with stet mv, or discard the whole folder")
		}
		if denied := t.needUnseen(folder); len(denied) > 0 {
			return denied
		}
		return invalid("a page's record cannot be moved or removed while files remain under it", "move or remove the whole folder, with stet mv or stet rm -r")
	case was.Lang != "" && e.Moves() && t.Work.Has(was.Original):
		original := t.next.DraftAt(t.Work.Describe(e.To.Path, e.To.File).Original)
		if original == nil || original.ID != cmp.Or(e.Draft, e.From).ID {
			return invalid("a translation moves with its original", "move "+problem.Shell(was.Original)+" instead")
		}
	}
	return nil
}

// needUnseen is for a folder that was moved or removed by hand, but left files
// behind because its opener may not read them.
func (t *treeCheck) needUnseen(folder content.Path) problem.List {
	if t.Gone == nil || !t.Gone(folder) {
		return nil
	}
	for path := range t.next.Work.Files(folder) {
		if !t.Guard.Allows(acl.Read, t.PlaceOf(path)) || t.Guard.ShutOut(t.Sides, path) {
			return problem.List{problem.New(problem.Denied, "the page holds a record that %s may not read", t.Guard.Name()).
				At(folder).Try("put the folder back with stet discard, and ask someone who may read all of it")}
		}
	}
	return nil
}

func (t *treeCheck) unversioned(e *Edit, file *index.Entry) problem.List {
	switch {
	case t.Undoing || file == nil || file.Type.Versioned != t.inPlace():
		return nil
	case e.Moves() && len(e.Sources) == 0:
		return problem.List{problem.New(problem.Invalid, "a move cannot mix versioned and unversioned records, or turn one into the other").At(e.To.Path).
			Try("copy it with stet cp, and then remove the first with stet rm")}
	case !file.Type.Versioned:
		return problem.List{problem.New(problem.Invalid, "type %s is not versioned, so it has no drafts", file.Type.Name).At(file.Path).
			Try("change it with stet set, new, mv or rm, which write straight to live; stet discard drops an edit made by hand")}
	case e.From == nil || e.Moves() || e.Deletes():
		return problem.List{problem.New(problem.Invalid, "it is versioned, so it cannot be added, moved or deleted straight on live").At(file.Path).
			Try("change versioned and unversioned records in separate commands")}
	}
	return nil
}

func (t *treeCheck) duplicate(e *index.Entry) problem.List {
	if !e.Written || e.Lang != "" {
		return nil
	}
	for _, d := range t.next.State.Keyed(content.Key{ID: e.ID}) {
		if !d.Work.IsZero() && d.Work.Path != e.Path {
			return problem.List{check.DuplicateID(e, t.Name(d.Work.Path))}
		}
	}
	for _, claim := range t.Live.Claims(e.ID) {
		// Asked of the workspace as it was, since a record known by its path yields to the new one.
		if d := t.DraftAt(claim.Path); d != nil && d.ID == e.ID && t.next.Work.Has(claim.Path) && t.next.State.At(claim.Path) == nil {
			return problem.List{check.DuplicateID(e, t.Name(claim.Path))}
		}
	}
	return nil
}

func (t *treeCheck) caseClash(path content.Path) problem.List {
	for at := path; at != "" && !t.Work.Has(at); at = at.Dir() {
		if t.folded[at.Dir()] == nil {
			t.folded[at.Dir()] = check.Folded(t.next.Work, at.Dir())
		}
		for _, twin := range t.folded[at.Dir()][check.Fold(at.Name())] {
			if twin != at.Name() {
				return problem.List{check.CaseClash(path, at.Name(), t.Name(at.Dir().Join(twin)))}
			}
		}
	}
	return nil
}
