package merge

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// carry moves the live records that have no chosen draft, but must go along
// with one: the translations of a moved original, and all under a moved page.
func (p *Plan) carry() {
	for _, step := range p.Steps {
		moves := step.isPlaced() && step.Live != nil && step.Result.Path != step.Live.Path
		if !moves {
			continue
		}
		for _, translation := range p.Live.Translations(step.Live.Path) {
			to := p.Live.Policy.Names.Translation(step.Result.Path, translation.Lang)
			p.carryRecord(translation, step, to)
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(p.placer.fromLive)) {
		carrier := p.byDraft[p.placer.fromLive[folder].lead()]
		for path, file := range p.Live.Files(folder) {
			if p.byLivePath[path] != nil {
				continue
			}
			if to := p.placer.placeLivePath(path); to.clash == nil && to.path != path {
				p.carryRecord(p.Live.Describe(path, file), carrier, to.path)
			}
		}
	}
}

func (p *Plan) carryRecord(live *index.Entry, carrier *Step, to content.Path) {
	step := p.addCarried(live, carrier)
	if step == nil {
		return
	}
	step.Result.Path = to
	// Under a stage, a record with a draft of its own moves by that draft's review.
	if d := p.unchosenAt(live.Path); d != nil && len(p.stagesOf(step)) > 0 {
		p.Needed = append(p.Needed, Need{d, carrier.Draft.Path()})
	}
}

// addCarried adds a step for a live record that is moved or deleted along with
// carrier. It returns nil if the record has a step already.
func (p *Plan) addCarried(live *index.Entry, carrier *Step) *Step {
	if p.byLivePath[live.Path] != nil {
		return nil
	}
	step := &Step{Carrier: carrier, Key: p.Live.Key(live.Path), Live: live}
	p.byLivePath[live.Path] = step
	p.Steps = append(p.Steps, step)
	return step
}

func (p *Plan) stagesOf(step *Step) []policy.Stage { return p.Live.Policy.StagesFor(step.Places()...) }
