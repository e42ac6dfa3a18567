package setup

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
)

// claimFolder makes dir, and returns the function that leaves it as it was
// found. Its problems call dir what the user named it.
func claimFolder(dir, named string) (undo func(), err error) {
	top := firstMissing(dir)
	if around, _ := layout.Find(filepath.Dir(top)); around.Workspace != "" {
		return nil, problem.New(problem.Usage, "%s is inside the content of the site %s", named, around.Site).Try("name a folder outside it")
	}
	entries, err := os.ReadDir(dir)
	if err == nil {
		settings := filepath.Base(layout.Site(dir).Settings())
		switch {
		case len(entries) == 0:
			return func() { removeAllBut(dir, "") }, nil
		case len(entries) == 1 && entries[0].Name() == settings:
			return func() { removeAllBut(dir, settings) }, nil
		}
	}
	if _, statErr := os.Lstat(dir); statErr == nil {
		return nil, folderTaken(dir, named, len(entries) > 0)
	}
	if err := disk.MkdirAll(dir, 0o777); err != nil {
		return nil, problem.New(problem.Failed, "cannot make the folder %s: %v", named, cmp.Or(errors.Unwrap(err), err)).
			Try("name a place inside a folder that you may write to")
	}
	return func() { _ = os.RemoveAll(top) }, nil
}

func folderTaken(dir, named string, hasFiles bool) problem.Problem {
	if layout.Site(dir).Exists() {
		return problem.New(problem.Usage, "%s is a site already", named).
			Try("name a new folder, or see this site with: %s", problem.Stet("-C", named, "status"))
	}
	refusal := problem.New(problem.Usage, "%s exists already, and is not an empty folder", named)
	if !hasFiles {
		return refusal.Try("name a new folder")
	}
	beside := filepath.Join(named, "..", filepath.Base(dir)+"-site")
	return refusal.Try("name a new folder; to import what is there, run: %s", problem.Stet("init", beside, "--from", named))
}

// firstMissing returns the highest folder that making dir would add, or else dir.
func firstMissing(dir string) string {
	for {
		parent := filepath.Dir(dir)
		_, err := os.Lstat(parent)
		if parent == dir || !errors.Is(err, fs.ErrNotExist) {
			return dir
		}
		dir = parent
	}
}

// removeAllBut empties dir as far as it can, except for the entry named keep.
func removeAllBut(dir, keep string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.Name() != keep {
			_ = os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
}
