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
	for _, outcome := range p.Outcomes {
		moves := outcome.isPlaced() && outcome.Live != nil && outcome.Result.Path != outcome.Live.Path
		if !moves {
			continue
		}
		for _, translation := range p.Live.Translations(outcome.Live.Path) {
			to := p.Live.Policy.Names.Follow(translation.Path, outcome.Live.Path, outcome.Result.Path)
			p.carryRecord(translation, outcome, to)
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(p.placer.fromLive)) {
		carrier := p.byDraft[p.placer.fromLive[folder].lead()]
		for path, file := range p.Live.FilesInAllLanguages(folder) {
			if p.byLivePath[path] != nil {
				continue
			}
			if to := p.placer.placeLivePath(path); to.clash == nil && to.path != path {
				p.carryRecord(p.Live.Describe(path, file), carrier, to.path)
			}
		}
	}
}

func (p *Plan) carryRecord(live *index.Entry, carrier *Outcome, to content.Path) {
	outcome := p.addCarried(live, carrier)
	if outcome == nil {
		return
	}
	outcome.Result.Path = to
	// Under a stage, a record with a draft of its own moves by that draft's review.
	if d := p.unchosenAt(live.Path); d != nil && len(p.stagesOf(outcome)) > 0 {
		p.Needed = append(p.Needed, Need{d, carrier.Draft.Path()})
	}
}

// addCarried adds an outcome for a live record that is moved or deleted along with
// carrier. It returns nil if the record has an outcome already.
func (p *Plan) addCarried(live *index.Entry, carrier *Outcome) *Outcome {
	if p.byLivePath[live.Path] != nil {
		return nil
	}
	outcome := &Outcome{Carrier: carrier, Key: p.Live.Key(live.Path), Live: live}
	p.byLivePath[live.Path] = outcome
	p.Outcomes = append(p.Outcomes, outcome)
	return outcome
}

func (p *Plan) stagesOf(outcome *Outcome) []policy.Stage {
	return p.Live.Policy.StagesFor(outcome.Places()...)
}
