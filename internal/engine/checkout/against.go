package checkout

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// against checks what merging the files at paths into the revision base would give. Git does
// that merge, and keeps no ID or unique value, so a change to one is a fault.
func against(ctx context.Context, r *repo.Repo, batch *repo.Batch, dir, base string, paths []content.Path) (int, check.Findings, error) {
	target, fork, err := trees(ctx, r, dir, base)
	if err != nil {
		return 0, check.Findings{}, err
	}
	large := inherited(ctx, batch, dir, paths, fork)
	work, err := readWork(ctx, batch, dir, slices.DeleteFunc(paths, func(path content.Path) bool { return !large[path].IsZero() }))
	if err != nil {
		return 0, check.Findings{}, err
	}
	work, workErr := batch.EditTree(work, large)
	work, _, sizeErr := withoutOversized(batch, work)
	forked, _, forkErr := withoutOversized(batch, fork.tree)
	target, unchecked, err := withoutOversized(batch, target)
	if err = cmp.Or(workErr, sizeErr, forkErr, err); err != nil {
		return 0, check.Findings{}, err
	}
	before, err := build(ctx, batch, target)
	if err != nil {
		return 0, check.Findings{}, err
	}
	tree, conflicts, err := mergeInto(ctx, batch, before, forked, work, base)
	if err != nil {
		return 0, check.Findings{}, err
	}
	after := before.At(ctx, tree)
	var (
		changes []check.Change
		altered problem.List
	)
	for _, e := range pair(before, tree) {
		change := check.Change{To: e.To.Path}
		if e.From != nil {
			change.From = e.From.Path()
			altered.Add(alteredFields(before, after, change, base)...)
		}
		changes = append(changes, change)
	}
	found := check.Checker{Schemas: new(check.Schemas)}.Changes(ctx, before, after, changes)
	found.Added.Add(append(conflicts, altered...)...)
	found.Existing.Add(unchecked...)
	return after.Tally.Records, found, cmp.Or(after.Err(), ctx.Err())
}

// A fork is where HEAD left the base revision.
type fork struct {
	commit string
	tree   repo.Hash // the content's
}

// trees returns the content at base, and where HEAD forked from it.
func trees(ctx context.Context, r *repo.Repo, dir, base string) (target repo.Hash, at fork, err error) {
	tip, err := git(ctx, dir, "rev-parse", "--verify", "--quiet", "--end-of-options", base+"^{commit}")
	if err != nil {
		return target, at, problem.New(problem.NotFound, "this checkout has no revision %q", base).Try("fetch it first, for instance with: git fetch origin")
	}
	at.commit, err = git(ctx, dir, "merge-base", tip, "HEAD")
	if err != nil {
		return target, at, problem.New(problem.NotFound, "HEAD and %s share no history here", base).Try("in a shallow clone, run: git fetch --unshallow")
	}
	root := Prefix(ctx, dir)
	if target, err = folderAt(r, tip, root); err != nil {
		return target, at, err
	}
	at.tree, err = folderAt(r, at.commit, root)
	return target, at, err
}

func folderAt(r *repo.Repo, revision string, folder content.Path) (repo.Hash, error) {
	hash, err := repo.ParseHash(revision)
	if err != nil {
		return hash, err
	}
	commit, err := r.Commit(hash)
	if err != nil {
		return hash, err
	}
	file, err := r.Lookup(commit.Tree, folder)
	return file.Hash, err
}

// alteredFields finds a record's changed ID and unique values.
func alteredFields(before, after *index.View, change check.Change, base string) problem.List {
	old, now := before.Entry(change.From), after.Entry(change.To)
	if now == nil || before.Fields(old) == nil || after.Fields(now) == nil {
		return nil
	}
	var list problem.List
	if id := before.Key(old.Path).ID; old.Lang == "" && old.HoldsID && now.HoldsID && id != after.Key(now.Path).ID && (old.Written || now.Written || old.Path != now.Path) {
		list.Add(problem.New(problem.Invalid, "the ID would change from %q, as on %s, to %q", id, base, now.ID).
			At(now.Path).In(now.Type.ID.String(), now.IDLine).Try("write %s: %s into the record", now.Type.ID, id))
	}
	for _, field := range merge.KeptFields(old) {
		if was, is := before.Fields(old).At(field), after.Fields(now).At(field); !was.Equal(is) {
			line := 0
			if is != nil {
				line = is.Line
			}
			list.Add(problem.New(problem.Invalid, "the unique field would change from %q, as on %s, to %q", was.String(), base, is.String()).
				At(now.Path).In(field.String(), line).Try("put the old value back, or give the field on_publish: update in stet.yaml"))
		}
	}
	return list
}
