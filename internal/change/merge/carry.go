package merge

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// carry moves what live has under a moved page, and beside a moved original.
func (p *Plan) carry() {
	for _, step := range p.Steps {
		if step.Clash != nil || step.Live == nil || step.Result.Path == "" || step.Result.Path == step.Live.Path {
			continue
		}
		for _, t := range p.Live.Translations(step.Live.Path) {
			p.follow(t, step, p.Live.Policy.Translation(step.Result.Path, t.Lang))
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(p.places.fromLive)) {
		carrier := p.chosen[p.places.fromLive[folder].drafts[0]]
		for path, file := range p.Live.Files(folder) {
			if p.taken[path] != nil {
				continue
			}
			if to := p.places.live(path); to.clash == nil && to.path != path {
				p.follow(p.Live.Describe(path, file), carrier, to.path)
			}
		}
	}
}

func (p *Plan) follow(live *index.Entry, carrier *Step, to content.Path) {
	if step := p.takeAlong(live, carrier); step != nil {
		step.Result.Path = to
		// Under a stage, a record with a draft of its own moves by that draft's review.
		if d := p.leftOut(live.Path); d != nil && len(p.stages(step)) > 0 {
			p.Needed = append(p.Needed, Need{d, carrier.Draft.Path()})
		}
	}
}

func (p *Plan) takeAlong(live *index.Entry, carrier *Step) *Step {
	if p.taken[live.Path] != nil {
		return nil
	}
	step := &Step{Carrier: carrier, Key: p.Live.Key(live.Path), Live: live}
	p.taken[live.Path], p.Steps = step, append(p.Steps, step)
	return step
}

func (p *Plan) stages(step *Step) []policy.Stage { return p.Live.Policy.StagesFor(step.Places()...) }
