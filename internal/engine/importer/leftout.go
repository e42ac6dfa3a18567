package importer

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// warnOfUncommitted names what a checkout has and its history does not.
func (im *Importer) warnOfUncommitted(ctx context.Context, source string) {
	if !exists(source, ".git") {
		return
	}
	status, _ := gitcmd.Run(ctx, source, "--no-optional-locks", "-c", "core.fsmonitor=false", // the import stands without it
		"status", "--porcelain", "-z", "--no-renames", "--untracked-files=all")
	var paths []content.Path
	for entry := range strings.SplitSeq(string(status), "\x00") {
		if len(entry) < len("XY f") {
			continue
		}
		path := content.Path(entry[len("XY "):])
		untrackedLitter := entry[0] == '?' && folder.IsLitter(path.Name())
		if !untrackedLitter && !im.inSite(filepath.Join(source, string(path))) {
			paths = append(paths, path)
		}
	}
	if len(paths) > 0 {
		im.Warnings.Add(problem.New(problem.Invalid, "changes that are not committed were not imported: %s", firstFew(paths)).
			Try("make them in a workspace, or commit them and make the site again"))
	}
}

// warnOfLinkedFiles warns of files that a repository names but stores elsewhere.
func (im *Importer) warnOfLinkedFiles() error {
	const hint = "to have the files themselves, copy the checkout without its .git and import the copy"
	return im.batch.Walk(im.tree, "", func(path content.Path, file repo.File) error {
		if file.Mode == repo.Submodule {
			im.Warnings.Add(problem.New(problem.Invalid, "it is a submodule, so its files were not imported").At(path).Try(hint))
		}
		if path.Name() != ".gitattributes" || !file.Mode.IsFile() {
			return nil
		}
		attributes, err := im.batch.Blob(file.Hash)
		if bytes.Contains(attributes, []byte("filter=lfs")) {
			im.Warnings.Add(problem.New(problem.Invalid, "the files that it keeps in Git LFS were imported as pointers").At(path).Try(hint))
		}
		return err
	})
}

// noteLostHistory tells the user if the folder is part of a larger checkout, whose history is not imported.
func (im *Importer) noteLostHistory(ctx context.Context, dir string) {
	// This fails outside a checkout, and without Git, and then no history is lost.
	if last, _ := gitcmd.Run(ctx, dir, "rev-list", "-1", "HEAD", "--", "."); len(last) > 0 {
		im.Notes = append(im.Notes, "imported the files without their history, as the folder is only part of a Git repository; "+
			"git subtree split makes a branch of it that can be imported")
	}
}

func firstFew(paths []content.Path) string {
	const listed = 5
	var names []string
	for _, path := range paths[:min(len(paths), listed)] {
		names = append(names, string(path))
	}
	if len(paths) > listed {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(paths)-listed)
	}
	return strings.Join(names, ", ")
}
