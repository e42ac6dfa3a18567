package lookup

import (
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// Paths returns the paths that a selector can mean: from the user's folder
// first, then from the root. It does not ask whether they exist.
func Paths(w *txn.Workspace, scope request.Scope, selector request.Selector) ([]content.Path, error) {
	text := string(selector)
	if text == "" {
		return nil, problem.New(problem.Usage, "no record was named").
			Try("give a path or an ID; to see them, run: %s", problem.Stet("ls", "-r"))
	}
	// The operator may name a file by where it is on disk.
	if !w.Tx.Session.Remote && filepath.IsAbs(text) {
		folder := w.Tx.Site.Layout.Folder(w.Name()) + string(filepath.Separator)
		if rest, inside := strings.CutPrefix(text, folder); inside {
			text = "/" + filepath.ToSlash(rest)
		}
	}

	var paths []content.Path
	if scope.Dir != "" && !strings.HasPrefix(text, "/") {
		if fromDir, err := content.ParsePath(string(scope.Dir) + "/" + text); err == nil {
			paths = append(paths, fromDir)
		}
	}
	fromRoot, err := content.ParsePath(text)
	if err == nil {
		paths = append(paths, fromRoot)
	}
	if len(paths) == 0 {
		return nil, problem.New(problem.Usage, "cannot use the path %q: %v", text, err).
			Try("give a path inside the content, such as news/launch.yaml")
	}
	return paths, nil
}

// NewPath reads the path of something that is not there yet. It is taken from
// the user's folder, unless only the path from the root leads into a folder that exists.
func NewPath(w *txn.Workspace, scope request.Scope, selector request.Selector) (content.Path, error) {
	paths, err := Paths(w, scope, selector)
	if err != nil {
		return "", err
	}
	fromDir := paths[0]
	fromRoot := paths[len(paths)-1]
	if fromRoot == "" {
		return fromDir, nil
	}
	top, _, _ := strings.Cut(string(fromRoot), "/")
	if w.Work.IsFolder(content.Path(top)) && !w.Work.Has(scope.Dir.Join(top)) {
		return fromRoot, nil
	}
	return fromDir, nil
}
