package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/keptids"
)

// A record may exist in translations only. They share the ID that their original would
// have, so stet.ids.yaml keeps it at the original's path, where an original may later join them.

// idOfOtherLanguages returns the ID of the translations with no original that a new file at e joins.
func idOfOtherLanguages(s *Sides, e *index.Entry) (id content.ID, ok bool) {
	if !s.Live.Policy.Names.HasContentKey() {
		return "", false
	}
	for _, other := range s.Work.Translations(e.Original) {
		if other.Path == e.Path || !other.SharesKeptID() {
			continue
		}
		if original := s.Work.Original(other.Path); !s.Work.Has(original) {
			return s.DraftAt(other.Path).ID, true
		}
	}
	return "", false
}

// usedWithoutOriginal reports whether translations in the workspace have id, and would have their original elsewhere than at except.
func usedWithoutOriginal(s *Sides, id content.ID, except content.Path) bool {
	if !s.Live.Policy.Names.HasContentKey() {
		return false
	}
	isElsewhere := func(path content.Path) bool {
		original := s.Work.Original(path)
		return s.Work.Has(path) && original != except && !s.Work.Has(original)
	}
	for _, lang := range s.Live.Policy.Names.Languages() {
		for _, d := range s.State.Keyed(content.Key{ID: id, Lang: lang}) {
			if !d.Work.IsZero() && isElsewhere(d.Work.Path) {
				return true
			}
		}
	}
	return slices.ContainsFunc(s.Live.KeptWithoutOriginal(id), isElsewhere)
}

// keepIDsWithoutOriginal is the part of keepIDs for translations that have no original.
func keepIDsWithoutOriginal(p *Plan, changes keptids.Changes, given map[content.ID]bool) {
	if !p.Live.Policy.Names.HasContentKey() {
		return
	}
	arrives := map[content.Path]bool{}
	for _, outcome := range p.Outcomes {
		if outcome.isPlaced() {
			arrives[outcome.Result.Path] = true
		}
		live := outcome.Live
		if live == nil || !live.SharesKeptID() || staysOnLive(p, live.Path) {
			continue
		}
		old := p.Live.Original(live.Path)
		_, decided := changes[old]
		if !decided && !p.Live.Has(old) && p.Live.KeptID(old) != "" && firstStaying(p, old) == nil {
			changes[old] = ""
		}
	}

	inResult := func(path content.Path) bool { return arrives[path] || staysOnLive(p, path) }
	decided := map[content.Path]content.ID{}
	for _, outcome := range p.Outcomes {
		if !outcome.isPlaced() || outcome.Key.Lang == "" || outcome.Result.Path == outcome.From() {
			continue
		}
		result := p.describe(outcome.Result)
		original := p.Live.Policy.Names.FindOriginal(result.Path, inResult)
		if !result.SharesKeptID() || inResult(original) {
			continue
		}
		if decided[original] == "" {
			decided[original] = idWithoutOriginal(p, outcome, result, given)
		}
		id := decided[original]
		outcome.Key.ID = id
		given[id] = true
		if id != result.ID {
			changes[original] = id
		} else if p.Live.KeptID(original) != "" {
			changes[original] = ""
		}
	}
}

// idWithoutOriginal returns the ID of a translation at its new path. It keeps
// its own unless it joins other languages, or leaves some behind.
func idWithoutOriginal(p *Plan, outcome *Outcome, result *index.Entry, given map[content.ID]bool) content.ID {
	if id, ok := idOfStayingLanguages(p, result); ok {
		return id
	}
	if live := outcome.Live; live != nil && !given[outcome.Key.ID] {
		old := p.Live.Original(live.Path)
		if !staysOnLive(p, old) && firstStaying(p, old) == nil {
			return outcome.Key.ID
		}
	}
	return idOnArrival(p, outcome, result, given)
}

// idOfStayingLanguages returns the ID of live's translations with no original that result joins.
func idOfStayingLanguages(p *Plan, result *index.Entry) (id content.ID, ok bool) {
	if !p.Live.Policy.Names.HasContentKey() || p.Live.Has(result.Original) {
		return "", false
	}
	other := firstStaying(p, result.Original)
	if other == nil || !other.SharesKeptID() {
		return "", false
	}
	return p.Live.Key(other.Path).ID, true
}

// heldWithoutOriginal reports whether live's translations that have no original keep id, elsewhere than at original.
func heldWithoutOriginal(p *Plan, id content.ID, original content.Path) bool {
	return slices.ContainsFunc(p.Live.WithoutOriginal(id), func(path content.Path) bool {
		if outcome := p.byLivePath[path]; outcome != nil && outcome.Clash == nil && outcome.Result.IsZero() {
			return false
		}
		joined := staysOnLive(p, path) && p.Live.Original(path) == original
		return !joined
	})
}

// firstStaying returns one of live's translations of original that the plan leaves in place, or nil.
func firstStaying(p *Plan, original content.Path) *index.Entry {
	for _, e := range p.Live.Translations(original) {
		if staysOnLive(p, e.Path) {
			return e
		}
	}
	return nil
}

// staysOnLive reports whether live has a file at path that the plan neither moves nor deletes.
func staysOnLive(p *Plan, path content.Path) bool {
	if outcome := p.byLivePath[path]; outcome != nil && outcome.Clash == nil {
		return outcome.Result.Path == path
	}
	return p.Live.Has(path)
}
