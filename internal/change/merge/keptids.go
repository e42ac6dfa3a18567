package merge

import (
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/keptids"
	"github.com/stet-content/stet/repo"
)

// freeID returns the first ID for a record that holds none which is not taken: the
// one that its path gives, else its full path, else that with a number.
func freeID(e *index.Entry, taken func(content.ID) bool) content.ID {
	if !taken(e.ID) {
		return e.ID
	}
	id := content.ID(e.Original)
	for n := 2; taken(id); n++ {
		id = content.ID(string(e.Original) + "~" + strconv.Itoa(n))
	}
	return id
}

// keepIDs decides the ID of each record that arrives at a path, and returns the
// changes that stet.ids.yaml needs for that.
func keepIDs(p *Plan) keptids.Changes {
	changes := keptids.Changes{}
	for _, outcome := range p.Outcomes {
		leaves := outcome.Clash == nil && outcome.Live != nil && outcome.Result.Path != outcome.Live.Path
		if leaves && p.Live.KeptID(outcome.Live.Path) != "" {
			changes[outcome.Live.Path] = ""
		}
	}
	given := map[content.ID]bool{}
	for _, outcome := range p.Outcomes {
		path := outcome.Result.Path
		if !outcome.isPlaced() || path == outcome.From() {
			continue
		}
		var kept content.ID
		if result := p.describe(outcome.Result); result.NeedsKeptID() {
			outcome.Key.ID = idOnArrival(p, outcome, result, given)
			given[outcome.Key.ID] = true
			if outcome.Key.ID != result.ID {
				kept = outcome.Key.ID
			}
		}
		if kept != "" || p.Live.KeptID(path) != "" {
			changes[path] = kept
		}
	}
	keepIDsWithoutOriginal(p, changes, given)
	shareIDsWithTranslations(p)
	return changes
}

// idOnArrival returns the ID of a record that holds none, at its new path. given has the IDs that the plan has given out.
func idOnArrival(p *Plan, outcome *Outcome, result *index.Entry, given map[content.ID]bool) content.ID {
	if live := outcome.Live; live != nil && live.HasLastingID() {
		return outcome.Key.ID
	}
	if id, ok := idOfStayingLanguages(p, result); ok {
		return id
	}
	taken := func(id content.ID) bool {
		if heldWithoutOriginal(p, id, result.Original) {
			return true
		}
		for _, claim := range p.Live.Claims(id) {
			other := p.byLivePath[claim.Path]
			if other == nil || other.Clash != nil || !other.Result.IsZero() {
				return true // the plan does not delete it
			}
		}
		return given[id]
	}
	// Others may know a record that was live by its ID, and its author a new one by its full path.
	if d := outcome.Draft; d != nil && d.Kind() == draft.New && !taken(d.ID) {
		if d.WasLive() || strings.HasPrefix(string(d.ID), string(result.Original)) {
			return d.ID
		}
	}
	return freeID(result, taken)
}

// shareIDsWithTranslations gives the translations of new records the IDs that those ended up with.
func shareIDsWithTranslations(p *Plan) {
	for _, outcome := range p.Outcomes {
		if outcome.Live != nil || outcome.Key.Lang == "" {
			continue
		}
		original := p.State.At(p.Work.Original(outcome.Draft.Work.Path))
		if other := p.byDraft[original]; other != nil {
			outcome.Key.ID = other.Key.ID
		}
	}
}

// withKeptIDs returns tree with the changes made to its stet.ids.yaml. Without any, and
// none noted from an upstream, the file is not read. Without entries, it is removed.
func withKeptIDs(p *Plan, tree repo.Hash, changes keptids.Changes) (repo.Hash, error) {
	if len(changes) == 0 && p.Live.KeptFile() == p.Live.File(content.IDsPath) {
		return tree, nil
	}
	var file repo.File
	if table := p.Live.KeptIDs().With(changes); len(table) > 0 {
		file = repo.File{Hash: p.batch.AddBlob(table.Bytes()), Mode: repo.Regular}
	}
	return p.batch.EditTree(tree, map[content.Path]repo.File{content.IDsPath: file})
}

// keptInBase returns the ID that the base keeps for the record at path, or "".
func keptInBase(s *Sides, path content.Path) content.ID {
	if id, ok := s.State.IDs[path]; ok {
		return id
	}
	base := s.Work.KeepingAsAt(s.State.Live)
	if base.KeptFile() == s.Live.KeptFile() {
		return s.Live.KeptID(path) // the index has it, so the file need not be read
	}
	return base.KeptIDs().ID(path)
}

// noteBaseID notes in ids that the base now has d's record at path. The
// workspace's stet.ids.yaml says so only once live is merged in.
func noteBaseID(s *Sides, ids map[content.Path]content.ID, d *draft.Draft, path content.Path) {
	if path == d.Base.Path || path == "" {
		return
	}
	file := s.Live.Describe(path, d.Work.File)
	if file == nil {
		file = s.Live.Describe(path, d.Base.File)
	}
	if file.SharesKeptID() && !s.Work.Has(file.Original) && !s.Live.Has(file.Original) {
		path = file.Original
	} else if !file.NeedsKeptID() {
		return
	}
	ids[path] = d.ID
	// A new record that has followed its page on live took its ID from the path there.
	if !d.WasLive() && file.ID == d.ID {
		ids[path] = ""
	}
}
