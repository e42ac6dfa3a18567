package history

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// plainChanges says what a commit without trailers did. Each version is named after the commit.
func (in *indexer) plainChanges(hash repo.Hash, commit repo.Commit, parent repo.Hash) []ledger.Change {
	old := in.live.Other(parent)
	files := slices.DeleteFunc(old.Diff(commit.Tree), func(c repo.Change) bool { return c.Path == content.IDsPath })
	var changes []ledger.Change
	for _, change := range in.pairFiles(old, files) {
		change.Version = versionOf(hash)
		change.Authors = []content.User{content.User(commit.Author.Name)}
		if change.Kind == draft.Deleted {
			key := keyIn(old, change.Path)
			change.ID, change.Lang = key.ID, key.Lang
		}
		changes = append(changes, change)
	}
	slices.SortStableFunc(changes, func(a, b ledger.Change) int { return cmp.Compare(a.Path, b.Path) })
	return changes
}

// pairFiles says what became of each file of old. It finds renames as a save does,
// but reads only the files that can have a part in one.
func (in *indexer) pairFiles(old index.Tree, files []repo.Change) []ledger.Change {
	before, after := map[repo.Hash]bool{}, map[repo.Hash]bool{}
	for _, c := range files {
		before[c.Old.Hash] = true
		after[c.New.Hash] = true
	}
	var changes []ledger.Change
	var mayMove []repo.Change
	for _, c := range files {
		switch {
		// An added or deleted file has the zero hash on one side, so it gets here if the commit has both kinds.
		case before[c.New.Hash] || after[c.Old.Hash]:
			mayMove = append(mayMove, c)
		case c.Old.IsZero():
			changes = append(changes, ledger.Change{Kind: draft.New, Path: c.Path})
		case c.New.IsZero():
			changes = append(changes, ledger.Change{Kind: draft.Deleted, Path: c.Path})
		default:
			changes = append(changes, ledger.Change{Kind: draft.Modified, Path: c.Path})
		}
	}
	for _, e := range edit.Between(in.live, old, mayMove) {
		changes = append(changes, e.LedgerChange())
	}
	return changes
}

// versionOf names a version after its commit.
func versionOf(commit repo.Hash) content.Version {
	const digits = 12
	return content.Version(commit.String()[:digits])
}
