package checkout

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/repo"
)

// snapshot returns the content as Git would commit it, with every edit and new file added.
// Git does the work, in a copy of the index, so that sparse checkouts, submodules,
// filters, line ends and exclude files mean what they mean to it.
func (c *clone) snapshot(ctx context.Context) (repo.Hash, error) {
	index, err := c.git(ctx, "rev-parse", "--path-format=absolute", "--git-path", "index")
	if err != nil {
		return repo.Hash{}, err
	}
	if err := copyIndex(index, c.scratchIndex()); err != nil {
		return repo.Hash{}, err
	}
	untracked, err := c.untracked(ctx)
	if err != nil {
		return repo.Hash{}, err
	}
	if err := c.refuseHuge(ctx, untracked); err != nil {
		return repo.Hash{}, err
	}
	if _, err := c.inScratch(ctx, "", "add", "--update"); err != nil {
		return repo.Hash{}, err
	}
	if _, err := c.inScratch(ctx, joinPaths(untracked), "update-index", "--add", "--remove", "--replace", "-z", "--stdin"); err != nil {
		return repo.Hash{}, err
	}
	tree, err := c.inScratch(ctx, "", "write-tree", "--missing-ok")
	if err != nil {
		return repo.Hash{}, err
	}
	return c.contentAt(ctx, tree)
}

// copyIndex keeps the file's time, by which Git knows the entries that it cannot trust.
func copyIndex(from, to string) error {
	source, err := os.Open(from)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // nothing has been added yet
	}
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	data, err := io.ReadAll(source)
	if err != nil {
		return err
	}
	if err := os.WriteFile(to, data, 0o600); err != nil {
		return err
	}
	return os.Chtimes(to, info.ModTime(), info.ModTime())
}

// untracked lists the content's new files from the checkout's top, less what tools leave.
func (c *clone) untracked(ctx context.Context) ([]content.Path, error) {
	out, err := c.git(ctx, "ls-files", "-z", "--others", "--exclude-standard", "--", "./"+string(c.root))
	ignores := ignore.InFolder(c.top)
	return slices.DeleteFunc(splitPaths(out), func(path content.Path) bool {
		isRepository := strings.HasSuffix(string(path), "/")
		if isRepository || folder.IsReserved(path.Name()) {
			return true
		}
		litter := ignores.LeftByTool(path)
		return litter != "" && !c.root.Within(litter)
	}), err
}

// refuseHuge refuses new files that are over their limit, before Git spends time and disk on them.
func (c *clone) refuseHuge(ctx context.Context, paths []content.Path) error {
	var refusals problem.List
	for _, path := range paths {
		info, err := os.Lstat(filepath.Join(c.top, filepath.FromSlash(string(path))))
		if err != nil || info.Size() <= sizeLimit(path).Bytes {
			continue
		}
		// A filter, such as that of Git LFS, may commit something smaller.
		filter, err := c.git(ctx, "check-attr", "filter", "--", string(path))
		if err != nil {
			return err
		}
		if strings.HasSuffix(filter, ": unspecified") {
			refusals.Add(refuseOversized(path.Rebase(c.root, "")))
		}
	}
	return refusals.Err()
}

func splitPaths(list string) []content.Path {
	var paths []content.Path
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == 0 }) {
		paths = append(paths, content.Path(name))
	}
	return paths
}

func joinPaths(paths []content.Path) string {
	var list bytes.Buffer
	for _, path := range paths {
		list.WriteString(string(path) + "\x00")
	}
	return list.String()
}
