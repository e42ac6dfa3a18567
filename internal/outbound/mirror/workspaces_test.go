package mirror

import (
	"errors"
	"testing"

	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

var branch, state = draft.Branch("main"), draft.StateRef("main")

func at(t *testing.T, r *repo.Repo, ref repo.Ref) repo.Hash {
	t.Helper()
	hash, err := r.Ref(ref)
	if err != nil {
		t.Fatal(err)
	}
	return hash
}

func move(t *testing.T, r *repo.Repo, batch *repo.Batch, ref repo.Ref, to repo.Hash) {
	t.Helper()
	if _, err := batch.Apply(repo.RefUpdate{Ref: ref, Old: at(t, r, ref), New: to}); err != nil {
		t.Fatal(err)
	}
}

// commit moves ref to a new commit whose last parent is where parent points.
func commit(t *testing.T, r *repo.Repo, ref, parent repo.Ref, message string) {
	t.Helper()
	c, err := r.Commit(at(t, r, parent))
	if err != nil {
		t.Fatal(err)
	}
	batch := r.Batch()
	c.Parents, c.Message = []repo.Hash{at(t, r, parent)}, message
	move(t, r, batch, ref, batch.AddCommit(c))
}

// save gives the workspace main a draft, in place of any that it had.
func save(t *testing.T, r *repo.Repo, message string) {
	t.Helper()
	commit(t, r, branch, gitremote.Live, message)
	commit(t, r, state, branch, message)
}

func TestAWorkspacesBranchIsChangedOnlyWhileItsStateNamesIt(t *testing.T) {
	t.Parallel()
	ours, theirs := siteRepo(t, "site", gitremote.Live), siteRepo(t, "")
	remote := gitremote.New(theirs.Dir())
	for _, message := range []string{"first", "rewritten"} {
		save(t, ours, message)
		if err := push(t.Context(), ours, remote, false); err != nil || at(t, theirs, branch) != at(t, ours, branch) {
			t.Fatalf("the %s draft was not pushed: %v", message, err)
		}
	}

	commit(t, theirs, branch, branch, "somebody's own")
	own := at(t, theirs, branch)
	save(t, ours, "third")
	commit(t, ours, gitremote.Live, gitremote.Live, "a publish")
	if err := push(t.Context(), ours, remote, false); !errors.Is(err, errLeftOut) || at(t, theirs, branch) != own {
		t.Errorf("a commit made on the remote was not kept and reported: %v", err)
	}
	if at(t, theirs, gitremote.Live) != at(t, ours, gitremote.Live) {
		t.Error("the workspace held live up")
	}

	move(t, ours, ours.Batch(), branch, repo.Hash{})
	move(t, ours, ours.Batch(), state, repo.Hash{})
	if err := push(t.Context(), ours, remote, false); err != nil || at(t, theirs, branch) != own || !at(t, theirs, state).IsZero() {
		t.Errorf("deleting the workspace did not remove just its state: %v", err)
	}
}

func TestANewWorkspaceDoesNotClaimABranchAtTheSameCommit(t *testing.T) {
	t.Parallel()
	ours, theirs := siteRepo(t, "site", gitremote.Live, branch), siteRepo(t, "site", branch)
	own := at(t, theirs, branch)
	commit(t, ours, state, branch, "create")
	for range 2 {
		err := push(t.Context(), ours, gitremote.New(theirs.Dir()), false)
		if !errors.Is(err, errLeftOut) || at(t, theirs, branch) != own {
			t.Fatalf("the remote's main was not left alone: %v", err)
		}
		save(t, ours, "a draft")
	}
}

func TestAWorkspaceThatTheSiteNoLongerHasIsDeletedWithoutFetchingIt(t *testing.T) {
	t.Parallel()
	ours, theirs := siteRepo(t, "site", gitremote.Live), siteRepo(t, "site", gitremote.Live)
	save(t, theirs, "purged")
	purged := at(t, theirs, state)
	if err := push(t.Context(), ours, gitremote.New(theirs.Dir()), false); err != nil {
		t.Fatal(err)
	}
	if refs, _ := theirs.Refs("refs/"); len(refs) != 1 {
		t.Errorf("the remote has %v", refs)
	}
	if _, err := ours.Commit(purged); !errors.Is(err, repo.ErrMissing) {
		t.Errorf("the site has the state again: %v", err)
	}
}

func TestOnlyLiveSendsNoDrafts(t *testing.T) {
	t.Parallel()
	ours, theirs := siteRepo(t, "site", gitremote.Live, "refs/stet/history"), siteRepo(t, "")
	save(t, ours, "a draft")
	if err := push(t.Context(), ours, gitremote.New(theirs.Dir()), true); err != nil {
		t.Fatal(err)
	}
	if refs, _ := theirs.Refs("refs/"); len(refs) != 1 || refs[gitremote.Live].IsZero() {
		t.Errorf("the remote has %v", refs)
	}
}
