package importer

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitfiles"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// flushEvery bounds the memory that an import takes.
const flushEvery = 64 << 20

func (im *Importer) addFolder(ctx context.Context, dir string) error {
	paths, ignored, err := folder.List(ctx, dir, im.site)
	if err != nil {
		return err
	}
	im.noteLostHistory(ctx, dir)
	if len(ignored) > 0 {
		im.Notes = append(im.Notes, "left out as litter, or because .gitignore names them: "+firstFew(ignored))
	}
	unflushed := 0
	bounds := Bounds{Limits: im.limits, Refuse: im.refuseOversized}
	im.tree, err = ReadTree(ctx, im.batch, dir, paths, bounds, func(size int) error {
		unflushed += size
		if unflushed < flushEvery {
			return nil
		}
		unflushed = 0
		return im.batch.Flush()
	})
	return err
}

// Bounds say how large a file may be, and how to refuse one that is larger.
type Bounds struct {
	content.Limits
	Refuse func(content.Path) problem.Problem
}

// ReadTree adds the files at paths in dir to batch as a tree, calling added with the
// size of each. A path with nothing at it is ignored over. Every file that
// cannot be taken is listed in the error.
func ReadTree(ctx context.Context, batch *repo.Batch, dir string, paths []content.Path, bounds Bounds, added func(size int) error) (repo.Hash, error) {
	files := make(map[content.Path]repo.File, len(paths))
	var refusals problem.List
	for i, path := range paths {
		if err := ctx.Err(); err != nil {
			return repo.Hash{}, err
		}
		data, mode, err := readFile(dir, path, bounds)
		if errors.Is(err, fs.ErrNotExist) || mode == repo.Folder {
			continue
		}
		if err == nil {
			err = gitfiles.CheckPlace(path, mode.IsFile())
		}
		if err == nil && mode.IsFile() {
			err = gitfiles.CheckContent(path, func() []byte { return data })
		}
		refusals.Add(problem.From(err)...)
		if len(refusals) > 0 {
			continue // only to find the other refusals
		}
		files[path] = repo.File{Hash: batch.AddBlob(data), Mode: mode}
		if err := added(len(data)); err != nil {
			return repo.Hash{}, err
		}
		progress.Report(ctx, "reading", i+1, len(paths))
	}
	if len(refusals) > 0 {
		return repo.Hash{}, refusals
	}
	return batch.EditTree(repo.Hash{}, files)
}

func readFile(dir string, path content.Path, bounds Bounds) ([]byte, repo.Mode, error) {
	if err := path.Validate(); err != nil {
		return nil, 0, problem.New(problem.Invalid, "%v", err).At(path).Try("rename it, or name it in .gitignore")
	}
	name := filepath.Join(dir, filepath.FromSlash(string(path)))
	info, err := os.Lstat(name)
	if err != nil {
		return nil, 0, err
	}
	switch {
	case info.IsDir():
		return nil, repo.Folder, nil
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := os.Readlink(name)
		return []byte(target), repo.Symlink, err
	case !info.Mode().IsRegular():
		return nil, 0, problem.New(problem.Invalid, "it is not a plain file or a link").At(path).Try("remove it, or name it in .gitignore")
	}
	if info.Size() > SizeLimit(path, bounds.Limits).Bytes {
		return nil, 0, bounds.Refuse(path)
	}
	data, err := os.ReadFile(name)
	if info.Mode()&0o100 != 0 {
		return data, repo.Executable, err
	}
	return data, repo.Regular, err
}
