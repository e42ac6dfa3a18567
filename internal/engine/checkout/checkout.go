// Package checkout checks content that is hosted elsewhere: a plain folder, or
// an ordinary Git checkout against the branch it will be merged into.
package checkout

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Check checks the content that dir is in, whose root is the nearest folder
// with a stet.yaml. It counts the records and writes nothing there.
func Check(ctx context.Context, dir, base string) (records int, found check.Findings, err error) {
	if dir, err = contentRoot(ctx, dir); err != nil {
		return 0, found, err
	}
	r, closeRepo, err := openRepository(ctx, dir, base != "")
	if err != nil {
		return 0, found, err
	}
	defer closeRepo()
	batch := r.Batch()
	paths, _, err := folder.List(ctx, dir, "")
	if err != nil {
		return 0, found, err
	}
	paths = append(paths, tracked(ctx, dir)...) // what Git would track, and what it does
	if base != "" {
		records, found, err = checkMerge(ctx, r, batch, dir, base, paths)
	} else {
		records, found, err = checkFiles(ctx, batch, dir, paths)
	}
	if !exists(dir, string(content.PolicyPath)) {
		found.Existing.Add(problem.New(problem.NotFound, "there is no stet.yaml, so only syntax and IDs were checked").
			Try("add one that declares types, to check unique fields, references and schemas"))
	}
	return records, found, err
}

// Suggest proposes a policy for the content that dir is in.
func Suggest(ctx context.Context, dir string) (*detect.Suggestion, error) {
	// A plain folder need not have a policy yet.
	if root, err := contentRoot(ctx, dir); err == nil {
		dir = root
	}
	r, closeRepo, err := openRepository(ctx, dir, false)
	if err != nil {
		return nil, err
	}
	defer closeRepo()

	paths, _, err := folder.List(ctx, dir, "")
	if err != nil {
		return nil, err
	}
	batch := r.Batch()
	work, err := readWork(ctx, batch, dir, append(paths, tracked(ctx, dir)...))
	if err != nil {
		return nil, err
	}
	view, err := buildIndex(ctx, batch, work)
	if err != nil {
		return nil, err
	}
	return detect.Suggest(ctx, batch, view)
}

// checkFiles checks the files at paths as they are on disk.
func checkFiles(ctx context.Context, batch *repo.Batch, dir string, paths []content.Path) (records int, found check.Findings, err error) {
	work, err := readWork(ctx, batch, dir, paths)
	if err != nil {
		return 0, found, err
	}
	view, err := buildIndex(ctx, batch, work)
	if err != nil {
		return 0, found, err
	}
	found.Added, found.Existing = check.Checker{Schemas: new(check.Schemas)}.All(ctx, view)
	found.Existing.Add(check.Slips(ctx, view)...)
	return view.Tally.Records, found, cmp.Or(view.Err(), ctx.Err())
}

// openRepository returns the checkout's repository, or else a temporary one to hold the files.
func openRepository(ctx context.Context, dir string, needsHistory bool) (r *repo.Repo, closeRepo func(), err error) {
	if needsHistory {
		gitDir, err := git(ctx, dir, "rev-parse", "--absolute-git-dir")
		if err != nil {
			return nil, nil, problem.New(problem.Usage, "--base needs a Git checkout: %v", err).Try("leave --base out to check a plain folder")
		}
		r, err = repo.Open(gitDir)
		return r, func() { _ = r.Close() }, err
	}
	scratch, err := os.MkdirTemp("", "stet-check-")
	if err != nil {
		return nil, nil, err
	}
	if r, err = repo.Init(filepath.Join(scratch, "repo.git")); err != nil {
		_ = os.RemoveAll(scratch)
		return nil, nil, err
	}
	return r, func() {
		_ = r.Close()
		_ = os.RemoveAll(scratch)
	}, nil
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	out, err := gitcmd.Run(ctx, dir, args...)
	return strings.TrimSuffix(string(out), "\n"), err
}

// readWork returns a tree of the files as they are on disk.
func readWork(ctx context.Context, batch *repo.Batch, dir string, paths []content.Path) (repo.Hash, error) {
	bounds := importer.Bounds{Limits: content.DefaultLimits(), Refuse: refuseOversized}
	return importer.ReadTree(ctx, batch, dir, paths, bounds, func(int) error { return nil })
}

// buildIndex indexes a tree under its needsHistory policy, or the starting one if it has none.
func buildIndex(ctx context.Context, objects repo.Reader, tree repo.Hash) (*index.View, error) {
	file, err := objects.Lookup(tree, content.PolicyPath)
	if err != nil {
		return nil, err
	}
	p, err := policy.Parse(policy.Starter())
	if !file.IsZero() {
		p, err = index.ReadPolicy(objects, file)
	}
	if err != nil {
		return nil, err
	}
	return index.Build(ctx, objects, tree, p, content.DefaultLimits()), nil
}
