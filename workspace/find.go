package workspace

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
)

// find returns the path that text names: a file, a folder, or where a marked
// or moved record was. What the user may not read is not found.
func (b *branch) find(scope Scope, text Selector) (Path, error) {
	lang, err := b.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return "", err
	}
	paths, pathErr := b.readings(scope, text)
	for _, path := range paths {
		if original, _ := b.Live.Policy.Split(path); lang != "" && path.MayBeRecord() {
			path = b.Live.Policy.Translation(original, lang)
		}
		if b.knows(path) {
			return path, nil
		}
	}
	key := content.Key{ID: ID(text), Lang: lang}
	if path := b.pathOf(key); path != "" && b.showsFile(path) {
		return path, nil
	}
	if i := slices.IndexFunc(b.State.Keyed(key), b.shows); i >= 0 {
		return b.State.Keyed(key)[i].Path(), nil
	}
	if pathErr != nil {
		return "", pathErr
	}
	return "", recordNotFound(b, text, lang, paths)
}

// readings returns the paths that a selector can mean: from the user's folder first, then from the root.
func (b *branch) readings(scope Scope, selector Selector) ([]Path, error) {
	text := string(selector)
	if text == "" {
		return nil, problem.New(problem.Usage, "no record was named").Try("give a path or an ID; to see them, run: stet ls -r")
	}
	if !b.op.session.remote && filepath.IsAbs(text) {
		if rest, ok := strings.CutPrefix(text, b.op.site.layout.Folder(b.name())+string(filepath.Separator)); ok {
			text = "/" + filepath.ToSlash(rest)
		}
	}
	var paths []Path
	if scope.Dir != "" && !strings.HasPrefix(text, "/") {
		if near, err := content.ParsePath(string(scope.Dir) + "/" + text); err == nil {
			paths = append(paths, near)
		}
	}
	path, err := content.ParsePath(text)
	if err == nil {
		return append(paths, path), nil
	}
	if len(paths) > 0 {
		return paths, nil
	}
	return nil, problem.New(problem.Usage, "cannot use the path %q: %v", text, err).Try("give a path inside the content, such as news/launch.yaml")
}

// knows reports whether the user can see anything at or under path.
func (b *branch) knows(path Path) bool {
	if path == "" {
		return true
	}
	for file := range b.Work.Files(path) {
		if b.showsFile(file) {
			return true
		}
	}
	return slices.ContainsFunc(b.State.Drafts, func(d *draft.Draft) bool {
		return !d.Base.IsZero() && d.Base.Path.Within(path) && b.shows(d)
	}) || slices.ContainsFunc(b.unsaved, func(u unsaved) bool { return u.Path.Within(path) && b.reads(u.Path) })
}

// pathOf returns where the workspace has the record with key, or "".
func (b *branch) pathOf(key content.Key) Path {
	for _, d := range b.State.Keyed(key) {
		if !d.Work.IsZero() {
			return d.Work.Path
		}
	}
	has := func(path Path) bool {
		d := b.DraftAt(path)
		return d != nil && d.Key() == key
	}
	if path := b.Live.Find(key); b.isLive() || has(path) {
		return path
	}
	// Live has moved or deleted it since, so it is among the files in which the two differ.
	for _, c := range b.Work.Diff(b.Live.Hash) {
		if !c.Old.IsZero() && has(c.Path) {
			return c.Path
		}
	}
	return ""
}

// record returns the one file that path stands for: itself, or a folder's own record.
func (b *branch) record(scope Scope, path Path) (*draft.Draft, error) {
	if b.Work.IsFolder(path) {
		page := b.WorkPage(path)
		if page == nil || !b.showsFile(page.Path) {
			return nil, problem.New(problem.Usage, "%s is a folder without a record of its own", cmp.Or(path, "/")).
				Try("name a file; to see them, run: stet ls %s", problem.Shell(cmp.Or(path, "/")))
		}
		found, err := b.find(Scope{Lang: scope.Lang}, Selector("/"+page.Path))
		if path = found; err != nil {
			return nil, err
		}
	}
	if d := b.DraftAt(path); d != nil && b.showsFile(path) {
		return d, nil
	}
	if problems := b.unsavedProblems(func(p Path) bool { return p == path }); len(problems) > 0 {
		return nil, problems
	}
	gone := problem.New(problem.NotFound, "it is marked for deletion in workspace %s", b.name()).At(path)
	if d := b.State.From(path); d != nil && !d.Work.IsZero() {
		gone.Message = "it was moved to " + string(d.Work.Path)
		return nil, gone.Try("name it by its new path")
	}
	return nil, gone.Try("to keep it, run: stet discard -w %s %s", b.name(), problem.Shell(path))
}

// findRecord is find for a request about one file.
func (b *branch) findRecord(scope Scope, text Selector) (*draft.Draft, error) {
	path, err := b.find(scope, text)
	if err != nil {
		return nil, err
	}
	return b.record(scope, path)
}

// newPath reads the path of something that is not there yet: from the user's
// folder, unless only the reading from the root leads into a folder that exists.
func (b *branch) newPath(scope Scope, text Selector) (Path, error) {
	paths, err := b.readings(scope, text)
	if err != nil {
		return "", err
	}
	first, last := paths[0], paths[len(paths)-1]
	top, _, nested := strings.Cut(string(last), "/")
	if (nested || b.Work.IsFolder(last)) && b.Work.IsFolder(Path(top)) && !b.Work.Has(scope.Dir.Join(top)) && last != "" {
		return last, nil
	}
	return first, nil
}
