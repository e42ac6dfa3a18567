// Package checkout checks content that is hosted elsewhere: a plain folder, or
// an ordinary Git checkout against the branch it will be merged into.
package checkout

import (
	"cmp"
	"context"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Check checks the content that dir is in, whose root is the nearest folder
// with a stet.yaml. It counts the records and writes nothing there.
func Check(ctx context.Context, dir, base string) (records int, found check.Findings, err error) {
	if dir, err = contentRoot(ctx, dir); err != nil {
		return 0, found, err
	}
	err = withTrees(ctx, dir, base, func(t trees) error {
		if base != "" {
			records, found, err = checkMerge(ctx, t, base)
		} else {
			records, found, err = checkFiles(ctx, t)
		}
		if err != nil {
			return err
		}
		file, err := t.batch.Lookup(t.work, content.PolicyPath)
		if file.IsZero() {
			found.Existing.Add(problem.New(problem.NotFound, "there is no stet.yaml, so only syntax and IDs were checked").
				Try("add one that declares types, to check unique fields, references and schemas"))
		}
		return err
	})
	return records, found, err
}

// Suggest proposes a policy for the content that dir is in.
func Suggest(ctx context.Context, dir string) (*detect.Suggestion, error) {
	// A plain folder need not have a policy yet.
	if root, err := contentRoot(ctx, dir); err == nil {
		dir = root
	}
	var suggestion *detect.Suggestion
	err := withTrees(ctx, dir, "", func(t trees) error {
		view, err := buildIndex(ctx, t.batch, t.work)
		if err != nil {
			return err
		}
		suggestion, err = detect.Suggest(ctx, t.batch, view)
		return err
	})
	return suggestion, err
}

// checkFiles checks all of the content.
func checkFiles(ctx context.Context, t trees) (records int, found check.Findings, err error) {
	view, err := buildIndex(ctx, t.batch, t.work)
	if err != nil {
		return 0, found, err
	}
	found.Added, found.Existing = check.Checker{Schemas: new(check.Schemas)}.All(ctx, view)
	found.Existing.Add(check.Slips(ctx, view)...)
	return view.Tally.Records, found, cmp.Or(view.Err(), ctx.Err())
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	out, err := gitcmd.Run(ctx, dir, args...)
	return strings.TrimSuffix(string(out), "\n"), err
}

// buildIndex indexes a tree under its own policy, or the starting one if it has none.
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
