package checkout

import (
	"context"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/repo"
)

func refuseOversized(path content.Path) problem.Problem {
	return importer.TooLarge(path, content.DefaultLimits()).Try("make it smaller, or keep it outside the content")
}

// inherited returns those of paths that are too large to read, and that this
// branch has left as they were.
func inherited(ctx context.Context, objects repo.Reader, dir string, paths []content.Path, at fork) map[content.Path]repo.File {
	files := map[content.Path]repo.File{}
	for _, path := range paths {
		info, err := os.Lstat(filepath.Join(dir, filepath.FromSlash(string(path))))
		if limit, _ := content.DefaultLimits().Size(path); err != nil || info.Size() <= limit {
			continue
		}
		file, err := objects.Lookup(at.tree, path)
		if err != nil || !file.Mode.IsFile() {
			continue
		}
		// Git knows of filters such as LFS, and seldom has to read the file.
		if _, err := git(ctx, dir, "--literal-pathspecs", "--no-optional-locks", "diff", "--quiet", "--no-ext-diff", at.commit, "--", string(path)); err == nil {
			files[path] = file
		}
	}
	return files
}

// withoutOversized returns a tree less the files that are too large to read, and a warning for each.
func withoutOversized(batch *repo.Batch, tree repo.Hash) (repo.Hash, problem.List, error) {
	paths, err := importer.Oversized(batch, tree, content.DefaultLimits())
	if err != nil || len(paths) == 0 {
		return tree, nil, err
	}
	var warnings problem.List
	gone := map[content.Path]repo.File{}
	for _, path := range paths {
		gone[path] = repo.File{}
		warnings.Add(importer.TooLarge(path, content.DefaultLimits()).Try("it was not checked; a site takes it only with a higher limit"))
	}
	tree, err = batch.EditTree(tree, gone)
	return tree, warnings, err
}
