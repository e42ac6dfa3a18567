package importer

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// TooLarge is the fault of a file that is past its size limit. It has no hint.
func TooLarge(path content.Path, limits content.Limits) problem.Problem {
	limit, name := limits.Size(path)
	return problem.New(problem.Invalid, "the file is larger than the %s limit of %d bytes", name, limit).At(path)
}

// Oversized lists the files of a tree that are past their size limits, without reading them.
func Oversized(objects repo.Reader, tree repo.Hash, limits content.Limits) (paths []content.Path, err error) {
	err = objects.Walk(tree, "", func(path content.Path, file repo.File) error {
		if !file.Mode.IsFile() {
			return nil
		}
		size, err := objects.Size(file.Hash)
		if limit, _ := limits.Size(path); size > limit {
			paths = append(paths, path)
		}
		return err
	})
	return paths, err
}

func (im *Importer) refuseOversized(path content.Path) problem.Problem {
	_, name := im.limits.Size(path)
	return TooLarge(path, im.limits).
		Try("leave it out, or first make the site's folder with only a server.yaml in it that raises limits.%s", name)
}

// checkSizes refuses a Git source as it would a folder. A backup is restored
// whatever it holds: its site's limits were in server.yaml, which it lacks.
func (im *Importer) checkSizes(backup bool) error {
	paths, err := Oversized(im.batch, im.tree, im.limits)
	if err != nil {
		return err
	}
	var refusals problem.List
	for _, path := range paths {
		if _, name := im.limits.Size(path); backup {
			im.Warnings.Add(TooLarge(path, im.limits).Try("to edit it, raise limits.%s in server.yaml", name))
		} else {
			refusals.Add(im.refuseOversized(path))
		}
	}
	return refusals.Err()
}
