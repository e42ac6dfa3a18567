package merge

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// findOccupied gives a clash to each step that ends where something else is.
func (p *Plan) findOccupied() {
	// A record that clashes stays where it is, which can put it in another's way.
	for found := true; found; {
		found = false
		arrivals := p.arrivals()
		for _, step := range p.Steps {
			if !step.isPlaced() {
				continue
			}
			if other := p.obstacle(step, arrivals); other != "" {
				step.Clash = &Clash{Kind: Occupied, Work: step.Result.Path, Live: other}
				step.Result = draft.Placed{}
				found = true
			}
		}
	}
	// A record that was carried along, and then adopted, has one step too many.
	p.Steps = slices.DeleteFunc(p.Steps, func(s *Step) bool {
		return s.Draft == nil && p.byLivePath[s.Live.Path] != s
	})
}

// arrivals returns, for each path that steps end at, the one with the best claim to it.
func (p *Plan) arrivals() map[content.Path]*Step {
	arrivals := make(map[content.Path]*Step, len(p.Steps))
	for _, step := range p.Steps {
		if step.isPlaced() && p.hasBetterClaim(step, arrivals[step.Result.Path]) {
			arrivals[step.Result.Path] = step
		}
	}
	return arrivals
}

// hasBetterClaim prefers a record that is at the path already, and then one that
// is only carried there. The clash so falls to a draft that can go elsewhere.
func (p *Plan) hasBetterClaim(step, other *Step) bool {
	if other == nil || step.From() == step.Result.Path {
		return true
	}
	if other.From() == other.Result.Path {
		return false
	}
	return p.placesItself(other) && !p.placesItself(step)
}

// obstacle returns the path of what keeps a step from its place, or "". Where
// the step can adopt what is there, it does so instead.
func (p *Plan) obstacle(step *Step, arrivals map[content.Path]*Step) content.Path {
	path := step.Result.Path
	if other := arrivals[path]; other != step {
		onlyCarried := other.Draft == nil && other.Clash == nil
		if !onlyCarried || !p.adopt(step, other.Live) {
			return path
		}
		arrivals[path] = step
		other.Result = draft.Placed{}
	}
	if path == step.From() {
		return ""
	}
	// A file is in the way where the step needs a folder.
	for above := path.Dir(); above != ""; above = above.Dir() {
		liveFileStays := !p.Live.IsFolder(above) && p.Live.Has(above) && p.stays(above)
		if liveFileStays || arrivals[above] != nil {
			return above
		}
	}
	// So is a file at the path, or any in a folder of that name.
	for there, file := range p.Live.Files(path) {
		if !p.stays(there) {
			continue
		}
		if there != path || !p.adopt(step, p.Live.Describe(there, file)) {
			return there
		}
	}
	return ""
}

// stays reports whether no step takes the live file at path away.
func (p *Plan) stays(path content.Path) bool {
	step := p.byLivePath[path]
	return step == nil || step.Clash != nil
}

// adopt makes a new record the draft of the one that live has gained at the
// same path, if no ID tells them apart. It reports whether it did.
func (p *Plan) adopt(step *Step, live *index.Entry) bool {
	isNew := step.Draft != nil && step.Draft.Kind() == draft.New && step.Live == nil
	if !isNew || p.unchosenAt(live.Path) != nil {
		return false
	}
	if other := p.byLivePath[live.Path]; other != nil {
		if other.Draft != nil || other.Clash != nil {
			return false
		}
	}
	work := p.Live.Describe(live.Path, step.Draft.Work.File)
	if live.Lang == "" && work.ID != live.ID {
		return false
	}
	step.Live = live
	step.Key = p.Live.Key(live.Path)
	p.byLivePath[live.Path] = step
	return true
}

// findOrphans finds pages that lose their record while files stay under them.
func (p *Plan) findOrphans() {
	result := p.Live.Other(p.Tree)
	for _, step := range p.Steps {
		if step.Clash != nil || step.Live == nil || !step.Live.Page {
			continue
		}
		folder := step.Live.Path.Dir()
		if folder == "" || step.Result.Path == step.Live.Path || result.PageRecord(folder) != nil {
			continue
		}
		for path := range result.Files(folder) {
			if other := p.byLivePath[path]; other != nil && other.Clash != nil {
				continue // reported already
			}
			if d := p.unchosenAt(path); d != nil && d.Kind() != draft.Modified {
				p.Needed = append(p.Needed, Need{d, step.Path()}) // that draft would take it away
			} else if step.Clash == nil {
				page := cmp.Or(step.Carrier, step).Draft.Base.Path.Dir()
				step.Clash = &Clash{Kind: Orphaned, Work: page, Live: path}
			}
		}
	}
}
