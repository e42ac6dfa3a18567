package merge

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A liveFolder is what live has done with a folder of the base.
type liveFolder struct {
	path    content.Path
	moved   bool // live moved this very folder, not just one above it
	deleted bool // live deleted its page record
}

// sampleSize is how many of its records are looked up to trace a folder that has no page record.
const sampleSize = 16

// onLive follows a folder of the base to live.
func (s *Sides) onLive(folder content.Path) liveFolder {
	if folder == "" {
		return liveFolder{}
	}
	if known, ok := s.liveFolders[folder]; ok {
		return known
	}
	found := findOnLive(s, folder)
	s.liveFolders[folder] = found
	return found
}

func findOnLive(s *Sides, folder content.Path) liveFolder {
	expected := s.withLiveMoves(folder)
	page := s.basePage(folder)
	if page == nil {
		if s.Live.IsFolder(expected) {
			return liveFolder{path: expected}
		}
		traced, ok := followOriginalFolder(s, folder)
		if !ok {
			traced = traceFolder(s, folder, expected)
		}
		return liveFolder{path: traced, moved: traced != expected}
	}
	live := findByIdentity(s, page)
	recordStayed := live != nil && live.Page && live.Path.Dir() == expected
	if !recordStayed && outlivesRecord(s, folder, expected, page) {
		return liveFolder{path: expected}
	}
	if live != nil && live.Page && live.Path.Dir() != "" {
		return liveFolder{path: live.Path.Dir(), moved: live.Path.Dir() != expected}
	}
	// The page is not deleted if another record has taken its place.
	return liveFolder{path: expected, deleted: s.Live.PageRecord(expected) == nil}
}

// outlivesRecord reports whether live has moved or removed only the record of a page, and left
// files of it at expected. A page with _access cannot lose its record, so that one has gone whole.
func outlivesRecord(s *Sides, folder, expected content.Path, page *draft.Draft) bool {
	if !s.Live.IsFolder(expected) || s.describe(page.Base).Access != nil {
		return false
	}
	return slices.ContainsFunc(sampleUnder(s, folder), func(d *draft.Draft) bool {
		live := findByIdentity(s, d)
		return live != nil && live.Path == d.Base.Path.Rebase(folder, expected)
	})
}

// withLiveMoves returns where a path of the base is after live's moves of the folders above it.
func (s *Sides) withLiveMoves(path content.Path) content.Path {
	return s.onLive(path.Dir()).path.Join(path.Name())
}

// traceFolder finds a folder that has no page record by where its records went.
// Unless they all went to one new folder, it is taken to have stayed.
func traceFolder(s *Sides, folder, stayed content.Path) content.Path {
	var dest content.Path
	for _, d := range sampleUnder(s, folder) {
		live := findByIdentity(s, d)
		if live == nil {
			continue
		}
		inside := string(d.Base.Path[len(folder):])
		went, sameInside := strings.CutSuffix(string(live.Path), inside)
		if !sameInside {
			return stayed
		}
		if dest != "" && dest != content.Path(went) {
			return stayed
		}
		dest = content.Path(went)
	}
	if dest == "" || baseHasFolder(s, dest) {
		return stayed
	}
	return dest
}

func baseHasFolder(s *Sides, folder content.Path) bool {
	if s.basePage(folder) != nil {
		return true
	}
	return s.Work.IsFolder(folder) && s.BaseFolder(folder) == folder
}

// sampleUnder returns up to sampleSize of the files that the base has under folder.
func sampleUnder(s *Sides, folder content.Path) []*draft.Draft {
	var sample []*draft.Draft
	for path := range s.Work.Files(folder) {
		if s.State.At(path) != nil {
			continue
		}
		sample = append(sample, s.DraftAt(path))
		if len(sample) == sampleSize {
			return sample
		}
	}
	for _, d := range s.withBase {
		if !d.Base.Path.Within(folder) {
			continue
		}
		sample = append(sample, d)
		if len(sample) == sampleSize {
			return sample
		}
	}
	return sample
}
