package edit

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// WithFollowers adds the edits that follow from these: of the translations of an
// original, and of the rest of a section in its other languages. Prepare calls
// it too, and a second call adds nothing.
func (ed *Editor) WithFollowers(edits []*Edit) []*Edit {
	return carryLanguageFolders(ed, carryTranslations(ed, edits))
}

// A departure is a folder that edits move or delete as a whole.
type departure struct {
	to   content.Path // "" if it is deleted
	lead *Edit        // one of those edits
}

// carryLanguageFolders makes a section take along what its language folders hold
// besides translations: assets, and pages that have no original.
func carryLanguageFolders(ed *Editor, edits []*Edit) []*Edit {
	names := ed.Live.Policy.Names
	if !names.HasLanguageFolders() {
		return edits
	}
	byOldPath := map[content.Path]*Edit{}
	for _, e := range edits {
		byOldPath[e.before().Path] = e
	}
	departures := findDepartures(ed, edits, byOldPath)

	// A folder comes before the one above it, as it may go elsewhere.
	for _, folder := range slices.Backward(slices.Sorted(maps.Keys(departures))) {
		gone := departures[folder]
		for path, file := range ed.Work.FilesInAllLanguages(folder) {
			if byOldPath[path] != nil {
				continue
			}
			e := &Edit{From: ed.DraftAt(path), carried: true, leader: gone.lead}
			if gone.to != "" {
				dest := names.OriginalPlace(path).Rebase(folder, gone.to)
				e.To = draft.Placed{Path: names.FollowPlace(path, dest), File: file}
			}
			byOldPath[path] = e
			edits = append(edits, e)
		}
	}
	return edits
}

// findDepartures returns the folders that the edits move or delete as a whole.
func findDepartures(ed *Editor, edits []*Edit, byOldPath map[content.Path]*Edit) map[content.Path]departure {
	known := map[content.Path]bool{"": false}
	emptied := func(folder content.Path) bool {
		if _, ok := known[folder]; !ok {
			known[folder] = allLeave(ed, folder, byOldPath)
		}
		return known[folder]
	}

	departures := map[content.Path]departure{}
	for _, e := range edits {
		from, to := e.before().Path.Dir(), e.after().Path.Dir()
		if e.Deletes() && emptied(from) {
			if ed.entry(e.before()).Page || ed.folderRemoved(from) {
				departures[from] = departure{lead: e}
			}
			continue
		}
		for emptied(from) && !ed.Work.IsFolder(to) {
			// Where its files go different ways, the page's own record decides.
			if _, seen := departures[from]; !seen || ed.entry(e.before()).Page {
				departures[from] = departure{to: to, lead: e}
			}
			if from.Name() != to.Name() {
				break
			}
			from, to = from.Dir(), to.Dir()
		}
	}
	return departures
}

// allLeave reports whether the edits take every file out of a folder.
func allLeave(ed *Editor, folder content.Path, byOldPath map[content.Path]*Edit) bool {
	for path := range ed.Work.Files(folder) {
		if e := byOldPath[path]; e == nil || e.after().Path.Within(folder) {
			return false
		}
	}
	return true
}

// joinLeaders has each edit accepted or refused with the one that it follows, which may be in another folder.
func joinLeaders(edits []*Edit) {
	for _, e := range edits {
		if e.leader != nil && e.leader.group != "" {
			e.group = e.leader.group
		}
	}
}
