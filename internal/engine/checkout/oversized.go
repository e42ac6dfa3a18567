package checkout

import (
	"context"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/repo"
)

// sizeLimit is the default one, as there is no server.yaml outside a site.
func sizeLimit(path content.Path) naming.SizeLimit {
	return importer.SizeLimit(path, content.DefaultLimits())
}

func refuseOversized(path content.Path) problem.Problem {
	return sizeLimit(path).TooLarge(path).Try("make it smaller, or keep it outside the content")
}

// unchangedOversized returns those of paths that are too large to read, and that this
// branch has left as they were.
func unchangedOversized(ctx context.Context, objects repo.Reader, dir string, paths []content.Path, fork forkPoint) map[content.Path]repo.File {
	files := map[content.Path]repo.File{}
	for _, path := range paths {
		info, err := os.Lstat(filepath.Join(dir, filepath.FromSlash(string(path))))
		if err != nil || info.Size() <= sizeLimit(path).Bytes {
			continue
		}
		file, err := objects.Lookup(fork.tree, path)
		if err != nil || !file.Mode.IsFile() {
			continue
		}
		// Git knows of filters such as LFS, and seldom has to read the file.
		if _, err := git(ctx, dir, "--literal-pathspecs", "--no-optional-locks", "diff", "--quiet", "--no-ext-diff", fork.commit, "--", string(path)); err == nil {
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
		warnings.Add(sizeLimit(path).TooLarge(path).Try("it was not checked; a site takes it only with a higher limit"))
	}
	tree, err = batch.EditTree(tree, gone)
	return tree, warnings, err
}
