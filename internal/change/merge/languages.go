package merge

import (
	"github.com/stet-content/stet/internal/base/content"
)

// BaseOriginal returns the file that a translation of the base translates, which
// the workspace may have moved or deleted since. Any other path is given back.
func (s *Sides) BaseOriginal(path content.Path) content.Path {
	wasThere := func(path content.Path) bool { return s.State.From(path) != nil || s.Work.Has(path) }
	return s.Live.Policy.Names.FindOriginal(path, wasThere)
}

// originalFolderStays reports whether a folder is in a language folder, and the
// workspace still has its counterpart. It has then not moved, even if all its files have.
func originalFolderStays(s *Sides, folder content.Path) bool {
	branch, ok := s.Live.Policy.Names.BranchOf(folder)
	return ok && s.Work.IsFolder(branch.ToOriginal(folder))
}

// mirrorsOriginal reports whether a folder within a language folder only moves as its counterpart does.
func mirrorsOriginal(s *Sides, move *folderMove) bool {
	names := s.Live.Policy.Names
	branch, ok := names.BranchOf(move.from)
	return ok && s.moves().toWork(branch.ToOriginal(move.from)) == names.OriginalPlace(move.to)
}

// followOriginalFolder finds a folder within a language folder by where live has
// its counterpart. It reports false if there is no counterpart to go by.
func followOriginalFolder(s *Sides, folder content.Path) (livePath content.Path, ok bool) {
	branch, ok := s.Live.Policy.Names.BranchOf(folder)
	if !ok {
		return "", false
	}
	original := s.onLive(branch.ToOriginal(folder)).path
	if !s.Live.IsFolder(original) || !original.Within(branch.Original) {
		return "", false
	}
	return branch.ToTranslation(original), true
}
