package publish

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/lazy"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// secondParent returns the commit that stands for a whole workspace in live's
// history. published has the tree, signatures and title of the publish.
//
// The branch has every save, with whatever was typed and taken back, so it will
// seldom do. One new commit takes its place, on top of the pushed commits that may stay.
func secondParent(w *txn.Workspace, published repo.Commit) (repo.Hash, error) {
	tip := w.State.Tip
	branch := &branchHistory{w: w, verdicts: map[repo.Hash]verdict{}}
	lives := []repo.Hash{published.Tree}
	single, err := branch.isOnePublishedSave(tip, lives)
	if err != nil || single {
		return tip, err
	}

	var pushed []repo.Hash
	if !w.State.OnlySaves {
		v, err := branch.judgeHead(tip, lives)
		if err != nil {
			return repo.Hash{}, err
		}
		pushed = v.keep
	}
	if slices.Contains(pushed, tip) {
		return tip, nil
	}
	published.Parents = append([]repo.Hash{w.Live.Commit}, pushed...)
	return w.Tx.Batch.AddCommit(published), nil
}

// A branchHistory judges the commits of a workspace's branch that live lacks.
// Its methods take lives: the trees that live has had since the commit in question.
type branchHistory struct {
	w        *txn.Workspace
	verdicts map[repo.Hash]verdict
}

// A verdict is about one commit and all its ancestors.
type verdict struct {
	// unpublished says that one of them is a save that did not go live.
	unpublished bool
	// keep are the newest of them that have a pushed commit in their history, and no such save.
	keep []repo.Hash
}

func (b *branchHistory) isOnePublishedSave(tip repo.Hash, lives []repo.Hash) (bool, error) {
	commit, err := b.w.Tx.Batch.Commit(tip)
	if err != nil || !slices.Equal(commit.Parents, []repo.Hash{b.w.State.Live}) {
		return false, err
	}
	return b.wentLive(commit, lives)
}

// judgeHead is judge for a commit whose merge bases with live are not known yet.
func (b *branchHistory) judgeHead(hash repo.Hash, lives []repo.Hash) (verdict, error) {
	if v, known := b.verdicts[hash]; known {
		return v, nil
	}
	// A save that is published as it is made is not stored yet, so the search starts below it.
	stored := hash
	if hash == b.w.State.Tip {
		stored = b.w.Stored.Tip
	}
	bases, err := b.w.Tx.Site.Repo.MergeBases(stored, b.w.Live.Commit)
	if err != nil {
		return verdict{}, err
	}
	return b.judge(hash, bases, lives)
}

// judge stops at bases, which are the commit's merge bases with live.
func (b *branchHistory) judge(hash repo.Hash, bases, lives []repo.Hash) (verdict, error) {
	if v, known := b.verdicts[hash]; known || slices.Contains(bases, hash) {
		return v, nil
	}
	commit, err := b.w.Tx.Batch.Commit(hash)
	if err != nil {
		return verdict{}, err
	}
	var v verdict
	if len(commit.Parents) == 1 {
		v, err = b.judge(commit.Parents[0], bases, lives)
	} else {
		v, err = b.judgeParents(commit, lives)
	}
	if err != nil {
		return verdict{}, err
	}

	isSave := b.isSave(commit)
	if isSave && !v.unpublished {
		published, err := b.wentLive(commit, lives)
		if err != nil {
			return verdict{}, err
		}
		v.unpublished = !published
	}
	isPushed := !isSave && !mergeMessage().MatchString(commit.Message)
	holdsPushed := isPushed || len(v.keep) > 0
	if holdsPushed && !v.unpublished {
		v.keep = []repo.Hash{hash}
	}
	b.verdicts[hash] = v
	return v, nil
}

// judgeParents joins the verdicts on the parents of a merge.
func (b *branchHistory) judgeParents(merge repo.Commit, lives []repo.Hash) (verdict, error) {
	if len(merge.Parents) == 2 && strings.HasPrefix(merge.Message, "Merge live into ") {
		live, err := b.w.Tx.Batch.Commit(merge.Parents[1])
		if err != nil {
			return verdict{}, err
		}
		if entry, isPublish := ledger.Head(live.Message); isPublish {
			lives = append([]repo.Hash{live.Tree}, lives...)
			// An earlier publish of the whole workspace took all below it that may
			// stay. One save that it left is enough, so old history is not read again.
			if entry.Workspace == b.w.Name() && len(live.Parents) == 2 {
				left, err := b.endsInUnpublishedSave(merge.Parents[0], lives)
				if err != nil || left {
					return verdict{unpublished: true}, err
				}
			}
		}
	}
	var joined verdict
	for _, parent := range merge.Parents {
		v, err := b.judgeHead(parent, lives)
		if err != nil {
			return verdict{}, err
		}
		joined.unpublished = joined.unpublished || v.unpublished
		for _, hash := range v.keep {
			if !slices.Contains(joined.keep, hash) {
				joined.keep = append(joined.keep, hash)
			}
		}
	}
	return joined, nil
}

// endsInUnpublishedSave reports whether any of the commits at and just below tip,
// down to a merge or a commit of live, is a save that did not go live.
func (b *branchHistory) endsInUnpublishedSave(tip repo.Hash, lives []repo.Hash) (bool, error) {
	bases, err := b.w.Tx.Site.Repo.MergeBases(tip, b.w.Live.Commit)
	if err != nil {
		return false, err
	}
	for hash := tip; !slices.Contains(bases, hash); {
		commit, err := b.w.Tx.Batch.Commit(hash)
		if err != nil || len(commit.Parents) != 1 {
			return false, err
		}
		if b.isSave(commit) {
			if published, err := b.wentLive(commit, lives); err != nil || !published {
				return true, err
			}
		}
		hash = commit.Parents[0]
	}
	return false, nil
}

// wentLive reports whether every file that a commit changed has been live just as it left it.
func (b *branchHistory) wentLive(commit repo.Commit, lives []repo.Hash) (bool, error) {
	if slices.Contains(lives, commit.Tree) {
		return true, nil
	}
	objects := b.w.Tx.Batch
	parent, err := objects.Commit(commit.Parents[0])
	if err != nil {
		return false, err
	}
	changes, err := objects.Diff(parent.Tree, commit.Tree)
	if err != nil {
		return false, err
	}
	for _, change := range changes {
		hasIt := func(tree repo.Hash) bool {
			file, err := objects.Lookup(tree, change.Path)
			return err == nil && file == change.New
		}
		if !slices.ContainsFunc(lives, hasIt) {
			return false, nil
		}
	}
	return true, nil
}

var (
	// mergeMessage matches the commits that Stet makes from others, which add nothing of their own.
	mergeMessage = lazy.Regexp(`^(Merge (live|a push) into \S+|Complete the pushed changes)\n$`)
	// unmarkedSave matches the saves of the first release, which have no trailer.
	unmarkedSave = lazy.Regexp(`^(Add|Edit|Move|Delete|Discard|Save|Submit|Schedule) (\d+ records|.*[./]\S+|\S+)\n$`)
)

// isSave reports whether Stet made the commit from a user's edits.
func (b *branchHistory) isSave(commit repo.Commit) bool {
	if len(commit.Parents) != 1 {
		return false
	}
	if draft.IsSaveMessage(commit.Message) {
		return true
	}
	// A person may word a message as Stet did, but seldom signs as it does too.
	return unmarkedSave().MatchString(commit.Message) && b.isUsersSignature(commit.Author)
}

// isUsersSignature reports whether Stet signs like this for some user.
func (b *branchHistory) isUsersSignature(signature repo.Signature) bool {
	for user := range b.w.Live.Policy.Users {
		own := b.w.Tx.Signature(user)
		if own.Name == signature.Name && own.Email == signature.Email {
			return true
		}
	}
	return strings.HasSuffix(signature.Email, "@stet.invalid") // a user who has left the policy
}
