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

// checkMerge checks what merging the files at paths into the revision base would give. Git does
// that merge, and keeps no ID or unique value, so a change to one is a fault.
func checkMerge(ctx context.Context, r *repo.Repo, batch *repo.Batch, dir, base string, paths []content.Path) (int, check.Findings, error) {
	trees, err := readMergeTrees(ctx, r, batch, dir, base, paths)
	if err != nil {
		return 0, check.Findings{}, err
	}
	before, err := buildIndex(ctx, batch, trees.target)
	if err != nil {
		return 0, check.Findings{}, err
	}
	merged, faults, err := mergeInto(ctx, batch, before, trees.fork, trees.work, base)
	if err != nil {
		return 0, check.Findings{}, err
	}
	after := before.At(ctx, merged)
	var changes []check.Change
	for _, e := range pair(before, merged) {
		change := check.Change{To: e.To.Path}
		if e.From != nil {
			change.From = e.From.Path()
			faults.Add(alteredFields(before, after, change, base)...)
		}
		changes = append(changes, change)
	}
	found := check.Checker{Schemas: new(check.Schemas)}.Changes(ctx, before, after, changes)
	found.Added.Add(faults...)
	found.Existing.Add(trees.unchecked...)
	if after.File(content.PolicyPath) != before.File(content.PolicyPath) {
		// If the new policy cannot be read, that is among the faults.
		if next, err := after.ReadPolicy(); err == nil {
			found.Existing.Add(check.Slips(ctx, after.Under(ctx, next))...)
		}
	}
	return after.Tally.Records, found, cmp.Or(after.Err(), ctx.Err())
}

// mergeTrees are the three sides of the merge, less the files that are too large to read.
type mergeTrees struct {
	target, fork, work repo.Hash
	unchecked          problem.List // a warning for each file left out of target
}

func readMergeTrees(ctx context.Context, r *repo.Repo, batch *repo.Batch, dir, base string, paths []content.Path) (trees mergeTrees, err error) {
	target, fork, err := resolveBase(ctx, r, dir, base)
	if err != nil {
		return trees, err
	}
	// A large file that this branch did not touch is not its fault, so it is not read and refused.
	large := unchangedOversized(ctx, batch, dir, paths, fork)
	paths = slices.DeleteFunc(paths, func(path content.Path) bool { return !large[path].IsZero() })
	work, err := readWork(ctx, batch, dir, paths)
	if err != nil {
		return trees, err
	}
	// Git's copy may be small enough to check, as an LFS pointer is.
	if work, err = batch.EditTree(work, large); err != nil {
		return trees, err
	}
	if trees.work, _, err = withoutOversized(batch, work); err != nil {
		return trees, err
	}
	if trees.fork, _, err = withoutOversized(batch, fork.tree); err != nil {
		return trees, err
	}
	trees.target, trees.unchecked, err = withoutOversized(batch, target)
	return trees, err
}

// A forkPoint is where HEAD left the base revision.
type forkPoint struct {
	commit string
	tree   repo.Hash // the content's
}

// resolveBase returns the content at base, and where HEAD forked from it.
func resolveBase(ctx context.Context, r *repo.Repo, dir, base string) (target repo.Hash, fork forkPoint, err error) {
	tip, err := git(ctx, dir, "rev-parse", "--verify", "--quiet", "--end-of-options", base+"^{commit}")
	if err != nil {
		return target, fork, problem.New(problem.NotFound, "this checkout has no revision %q", base).Try("fetch it first, for instance with: git fetch origin")
	}
	fork.commit, err = git(ctx, dir, "merge-base", tip, "HEAD")
	if err != nil {
		return target, fork, problem.New(problem.NotFound, "HEAD and %s share no history here", base).Try("in a shallow clone, run: git fetch --unshallow")
	}
	root := Prefix(ctx, dir)
	if target, err = folderAt(r, tip, root); err != nil {
		return target, fork, err
	}
	fork.tree, err = folderAt(r, fork.commit, root)
	return target, fork, err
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
	id := before.Key(old.Path).ID
	hasOwnID := old.Lang == "" && old.CanHoldID && now.CanHoldID
	// An ID that is not written in the file comes from its path.
	idTouched := old.IDWritten || now.IDWritten || old.Path != now.Path
	if hasOwnID && idTouched && id != after.Key(now.Path).ID {
		list.Add(problem.New(problem.Invalid, "the ID would change from %q, as on %s, to %q", id, base, now.ID).
			At(now.Path).In(now.Type.ID.String(), now.IDLine).Try("write %s: %s into the record", now.Type.ID, id))
	}
	var pairs []merge.FieldPair
	for _, field := range merge.KeptFields(old) {
		pairs = append(pairs, merge.MatchField(field, before.Fields(old), after.Fields(now))...)
	}
	for _, pair := range pairs {
		field := pair.New
		was := before.Fields(old).At(pair.Old)
		is := after.Fields(now).At(field)
		if was.Equal(is) {
			continue
		}
		line := 0
		if is != nil {
			line = is.Line
		}
		list.Add(problem.New(problem.Invalid, "the unique field would change from %q, as on %s, to %q", was.String(), base, is.String()).
			At(now.Path).In(field.String(), line).Try("put the old value back, or give the field on_publish: update in stet.yaml"))
	}
	return list
}
