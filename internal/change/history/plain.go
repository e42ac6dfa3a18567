package history

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// plainChanges says what a commit without trailers did. Each version is named after the commit.
func (in *indexer) plainChanges(hash repo.Hash, commit repo.Commit, parent repo.Hash) []ledger.Change {
	old := in.live.Other(parent)
	files := old.Diff(commit.Tree)
	sides := merge.NewSides(in.live, old, &draft.State{})
	renamed := findRenames(sides, files)
	renamedAway := map[content.Path]bool{}
	for _, from := range renamed {
		renamedAway[from] = true
	}
	var changes []ledger.Change
	for _, file := range files {
		change := ledger.Change{
			Kind: draft.Modified, Path: file.Path, From: renamed[file.Path],
			Version: versionOf(hash), Authors: []content.User{content.User(commit.Author.Name)},
		}
		switch {
		case renamedAway[file.Path]:
			continue
		case change.From != "":
			change.Kind = draft.Moved
		case file.Old.IsZero():
			change.Kind = draft.New
		case file.New.IsZero():
			key := keyIn(old, file.Path)
			change.Kind = draft.Deleted
			change.ID, change.Lang = key.ID, key.Lang
		}
		changes = append(changes, change)
	}
	return changes
}

// findRenames returns where each renamed file came from, pairing them as a save does.
func findRenames(sides *merge.Sides, files []repo.Change) map[content.Path]content.Path {
	files = slices.DeleteFunc(slices.Clone(files), func(c repo.Change) bool { return !c.Old.IsZero() && !c.New.IsZero() })
	adds := slices.ContainsFunc(files, func(c repo.Change) bool { return c.Old.IsZero() })
	deletes := slices.ContainsFunc(files, func(c repo.Change) bool { return c.New.IsZero() })
	if !adds || !deletes {
		return nil
	}
	renamed := map[content.Path]content.Path{}
	for _, e := range (&edit.Editor{Sides: sides}).Pair(files) {
		if e.Moves() {
			renamed[e.To.Path] = e.From.Path()
		}
	}
	return renamed
}

// versionOf names a version after its commit.
func versionOf(commit repo.Hash) content.Version {
	const digits = 12
	return content.Version(commit.String()[:digits])
}
