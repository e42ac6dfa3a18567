package merge

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// findOccupied finds steps that end where something else is. A step that
// clashes stays where it is, which can put it in another's way.
func (p *Plan) findOccupied() {
	for again := true; again; {
		again = false
		ends := make(map[content.Path]*Step, len(p.Steps))
		for _, step := range p.Steps {
			if step.Clash == nil && step.Result.Path != "" && p.outranks(step, ends[step.Result.Path]) {
				ends[step.Result.Path] = step
			}
		}
		for _, step := range p.Steps {
			if step.Clash != nil || step.Result.Path == "" {
				continue
			}
			if other := p.inTheWay(step, ends); other != "" {
				step.Clash = &Clash{Kind: Occupied, Work: step.Result.Path, Live: other}
				step.Result, again = draft.Placed{}, true
			}
		}
	}
	// A record that was carried along, and then adopted, has one step too many.
	p.Steps = slices.DeleteFunc(p.Steps, func(s *Step) bool { return s.Draft == nil && p.taken[s.Live.Path] != s })
}

// outranks reports whether a step has a better claim to its place than other.
// The clash is then reported on the draft that can do something about it.
func (p *Plan) outranks(step, other *Step) bool {
	if other == nil || step.From() == step.Result.Path {
		return true
	}
	return other.From() != other.Result.Path && p.placesItself(other) && !p.placesItself(step)
}

func (p *Plan) inTheWay(step *Step, ends map[content.Path]*Step) content.Path {
	path := step.Result.Path
	if other := ends[path]; other != step {
		if other.Draft != nil || other.Clash != nil || !p.adopt(step, other.Live) {
			return path
		}
		ends[path], other.Result = step, draft.Placed{}
	}
	if path == step.From() {
		return ""
	}
	for above := path.Dir(); above != ""; above = above.Dir() {
		if ends[above] != nil || !p.Live.IsFolder(above) && p.Live.Has(above) && p.stays(above) {
			return above
		}
	}
	for there, file := range p.Live.Files(path) {
		if p.stays(there) && (there != path || !p.adopt(step, p.Live.Describe(there, file))) {
			return there
		}
	}
	return ""
}

func (p *Plan) stays(path content.Path) bool {
	return p.taken[path] == nil || p.taken[path].Clash != nil
}

// adopt makes a new record the draft of the one that live has gained at the
// same path, if no ID tells them apart.
func (p *Plan) adopt(step *Step, live *index.Entry) bool {
	if step.Draft == nil || step.Draft.Kind() != draft.New || step.Live != nil || p.leftOut(live.Path) != nil {
		return false
	}
	if other := p.taken[live.Path]; other != nil && (other.Draft != nil || other.Clash != nil) {
		return false
	}
	work := p.Live.Describe(live.Path, step.Draft.Work.File)
	if live.Lang == "" && work.ID != live.ID {
		return false
	}
	step.Live, step.Key, p.taken[live.Path] = live, p.Live.Key(live.Path), step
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
			if other := p.taken[path]; other != nil && other.Clash != nil {
				continue // reported already
			}
			if d := p.leftOut(path); d != nil && d.Kind() != draft.Modified {
				p.Needed = append(p.Needed, Need{d, step.Path()})
			} else if step.Clash == nil {
				step.Clash = &Clash{Kind: Orphaned, Work: cmp.Or(step.Carrier, step).Draft.Base.Path.Dir(), Live: path}
			}
		}
	}
}
