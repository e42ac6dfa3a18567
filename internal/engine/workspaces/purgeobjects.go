package workspaces

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// heldFiles maps each blob that was a draft, by its hash as git prints it, to a path that it had.
type heldFiles map[string]content.Path

// filesEverHeld reads every state of the workspaces that end in these commits.
func filesEverHeld(tx *txn.Tx, lastStates []repo.Hash) (heldFiles, error) {
	held := heldFiles{}
	seen := map[repo.Hash]bool{} // a workspace that was brought back shares its earlier states
	for _, hash := range lastStates {
		for !seen[hash] {
			seen[hash] = true
			state, err := draft.Read(tx.Batch, hash)
			if err != nil {
				return nil, err
			}
			for _, d := range slices.Concat(state.Drafts, state.Archived) {
				if !d.Work.IsZero() && d.Work.File != d.Base.File {
					held[d.Work.Hash.String()] = d.Work.Path
				}
			}
			commit, err := tx.Batch.Commit(hash)
			if err != nil {
				return nil, err
			}
			if len(commit.Parents) == 2 { // the first state has only the branch's tip
				hash = commit.Parents[0]
			}
		}
	}
	return held, tx.Ctx.Err()
}

// pruneObjects removes every object that no ref reaches, loose or packed.
func pruneObjects(ctx context.Context, s *site.Site) error {
	// Stet keeps no reflogs, but Git does if it is told to.
	if _, err := git(ctx, s, "reflog", "expire", "--all", "--expire-unreachable=now"); err != nil {
		return err
	}
	_, err := git(ctx, s, "-c", "core.fsync=all", "-c", "gc.bigPackThreshold=0", "-c", "gc.cruftPacks=false", "gc", "--quiet", "--prune=now")
	return err
}

// findReachable asks Git which of the files it still has, and why.
func findReachable(ctx context.Context, s *site.Site, held heldFiles) ([]report.Reachable, error) {
	left, err := stillStored(ctx, s, held)
	if err != nil || len(left) == 0 {
		return nil, err
	}
	refs, err := s.Repo.Refs("refs/")
	if err != nil {
		return nil, err
	}
	var all []report.Reachable
	unexplained := maps.Clone(left)
	live := string(draft.Branch(content.Live))
	for _, ref := range slices.Sorted(maps.Keys(refs)) {
		// A workspace's state reaches all that its branch does.
		name, isBranch := strings.CutPrefix(string(ref), string(draft.Branches))
		if _, hasState := refs[draft.StateRef(content.Workspace(name))]; isBranch && hasState {
			continue
		}
		args := []string{"rev-list", "--objects", "--no-object-names", string(ref)}
		if string(ref) != live {
			args = append(args, "--not", live)
		}
		objects, err := git(ctx, s, append(args, "--")...)
		if err != nil {
			return nil, err
		}
		reached := left.among(objects)
		if len(reached) > 0 {
			all = append(all, report.Reachable{Ref: string(ref), Paths: reached.paths()})
		}
		for hash := range reached {
			delete(unexplained, hash)
		}
	}
	if len(unexplained) > 0 {
		all = append(all, report.Reachable{Paths: unexplained.paths()})
	}
	return all, nil
}

// stillStored asks git, since this process may have the files in memory.
func stillStored(ctx context.Context, s *site.Site, held heldFiles) (heldFiles, error) {
	cmd := gitcmd.Own(ctx, s.Layout.Repo(), "cat-file", "--batch-check=%(objectname)")
	var hashes bytes.Buffer
	for hash := range held {
		hashes.WriteString(hash + "\n")
	}
	cmd.Stdin = &hashes
	stored, err := cmd.Output() // a line says "HASH missing" of the others
	return held.among(stored), err
}

// among returns the files whose hashes are whole lines of git's output.
func (held heldFiles) among(output []byte) heldFiles {
	found := heldFiles{}
	for line := range bytes.Lines(output) {
		hash := string(bytes.TrimSpace(line))
		if path, isHeld := held[hash]; isHeld {
			found[hash] = path
		}
	}
	return found
}

func (held heldFiles) paths() []content.Path {
	return slices.Compact(slices.Sorted(maps.Values(held)))
}

func git(ctx context.Context, s *site.Site, args ...string) ([]byte, error) {
	return gitcmd.RunOwn(ctx, s.Layout.Repo(), args...)
}
