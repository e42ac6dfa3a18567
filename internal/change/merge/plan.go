package merge

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Plan is the merge of some of a workspace's drafts into live.
type Plan struct {
	*Sides
	Steps []*Step
	// Needed lists drafts that were not chosen, and that the chosen ones cannot go without.
	Needed []Need
	// Tree is live with every step that has no clash.
	Tree repo.Hash

	batch   *repo.Batch
	places  *placer
	inPlace bool
	chosen  map[*draft.Draft]*Step
	taken   map[content.Path]*Step // by where live has the record
	left    map[content.Path]*draft.Draft
	result  *index.View
}

// A Need is a draft that the record at For needs.
type Need struct {
	Draft *draft.Draft
	For   content.Path
}

// Drafts merges the chosen drafts into live. New objects go into batch.
func Drafts(batch *repo.Batch, sides *Sides, chosen []*draft.Draft) (*Plan, error) {
	return (&Plan{Sides: sides, batch: batch}).make(chosen)
}

// InPlace is Drafts for an edit of live itself, which may change unique fields.
func InPlace(batch *repo.Batch, sides *Sides, chosen []*draft.Draft) (*Plan, error) {
	return (&Plan{Sides: sides, batch: batch, inPlace: true}).make(chosen)
}

func (p *Plan) make(chosen []*draft.Draft) (*Plan, error) {
	p.match(chosen)
	p.places = newPlacer(p.Sides, p.moves().only(p.chooses))
	p.place()
	p.sweep()
	p.carry()
	p.findOccupied()
	for _, step := range p.Steps {
		p.mergeFile(step)
	}
	p.findNeededPages()
	slices.SortStableFunc(p.Steps, func(a, b *Step) int { return cmp.Compare(a.Path(), b.Path()) })

	var err error
	if p.Tree, err = p.tree(func(s *Step) repo.File { return s.Result.File }); err != nil {
		return nil, cmp.Or(p.Live.Err(), err)
	}
	p.findOrphans()
	return p, p.Live.Err()
}

// match finds each draft's live record.
func (p *Plan) match(chosen []*draft.Draft) {
	p.chosen, p.taken = make(map[*draft.Draft]*Step, len(chosen)), make(map[content.Path]*Step, len(chosen))
	for _, d := range chosen {
		step := &Step{Draft: d, Key: d.Key(), Live: p.Counterpart(d)}
		p.chosen[d], p.Steps = step, append(p.Steps, step)
		switch {
		case step.Live == nil && (p.Follows(d) || d.Kind() == draft.Moved && d.Yields() && d.Settled.Work == d.Work):
			step.moot = true
		case step.Live == nil && !d.Base.IsZero() && !d.Work.IsZero():
			step.Clash = &Clash{Kind: RecordDeleted, Work: d.Work.Path}
		case step.Live == nil:
		case p.taken[step.Live.Path] != nil:
			step.Clash = &Clash{Kind: Occupied, Work: d.Path(), Live: step.Live.Path}
		default:
			step.Key, p.taken[step.Live.Path] = p.Live.Key(step.Live.Path), step
		}
	}
}

// place decides where each draft goes: originals first, as translations go beside them.
func (p *Plan) place() {
	for _, translations := range []bool{false, true} {
		for _, step := range p.Steps {
			if step.Clash != nil || step.moot || step.Draft.Work.IsZero() || (step.Draft.Lang != "") != translations {
				continue
			}
			to, beside := p.besideOriginal(step)
			if !beside {
				to = p.places.file(step)
			}
			if step.Clash = to.clash; to.clash == nil {
				step.Result.Path = to.path
			}
		}
	}
}

func (p *Plan) besideOriginal(step *Step) (to placement, found bool) {
	path, lang := p.Live.Policy.Split(step.Draft.Work.Path)
	if lang == "" || p.DraftAt(path) == nil {
		return to, false
	}
	original := p.DraftAt(path)
	switch chosen, live := p.chosen[original], p.Counterpart(original); {
	case chosen != nil && chosen.moot:
		to.clash = &Clash{Kind: RecordDeleted, Work: path}
	case chosen != nil:
		to = placement{chosen.Result.Path, chosen.Clash}
	case original.Kind() == draft.New || p.movesItself(original):
		p.Needed = append(p.Needed, Need{original, step.Draft.Work.Path})
		to = p.places.work(path)
	case live == nil:
		to.clash = &Clash{Kind: RecordDeleted, Work: path}
	default:
		to = p.places.live(live.Path)
	}
	to.path = p.Live.Policy.Translation(to.path, lang)
	return to, true
}

// findNeededPages lists the new and moved pages that chosen drafts go under.
func (p *Plan) findNeededPages() {
	if len(p.chosen) == len(p.State.Drafts) {
		return
	}
	for _, step := range p.Steps {
		if step.Draft == nil || step.Draft.Kind() != draft.New && step.Draft.Kind() != draft.Moved {
			continue
		}
		for folder := step.Draft.Work.Path.Dir(); folder != ""; folder = folder.Dir() {
			page := p.WorkPage(folder)
			if page == nil {
				continue
			}
			d := p.State.At(page.Path)
			if d != nil && p.chosen[d] == nil && d.Base.Path.Dir() != folder {
				p.Needed = append(p.Needed, Need{d, step.Draft.Work.Path})
			}
		}
	}
}

// leftOut returns the draft that was not chosen of the record that live has at path.
func (p *Plan) leftOut(path content.Path) *draft.Draft {
	if p.left == nil {
		p.left = map[content.Path]*draft.Draft{}
		for _, d := range p.based {
			if live := p.Counterpart(d); live != nil && p.chosen[d] == nil {
				p.left[live.Path] = d
			}
		}
	}
	return p.left[path]
}

// tree returns live with the steps taken, each record having the file that pick gives.
func (p *Plan) tree(pick func(*Step) repo.File) (repo.Hash, error) {
	files := make(map[content.Path]repo.File, len(p.Steps))
	for _, step := range p.Steps {
		if step.Clash == nil && step.Live != nil {
			files[step.Live.Path] = repo.File{}
		}
	}
	for _, step := range p.Steps {
		if step.Clash == nil && !step.Result.IsZero() {
			files[step.Result.Path] = pick(step)
		}
	}
	return p.batch.EditTree(p.Live.Hash, files)
}

// Result returns the view of Tree, under live's policy.
func (p *Plan) Result(ctx context.Context) *index.View {
	if p.result == nil {
		p.result = p.Live.At(ctx, p.Tree)
	}
	return p.result
}

// Step returns the step for a chosen draft.
func (p *Plan) Step(d *draft.Draft) *Step { return p.chosen[d] }

func (p *Plan) chooses(d *draft.Draft) bool { return p.chosen[d] != nil }

// MovesLive reports whether there is anything to publish.
func (p *Plan) MovesLive() bool {
	return slices.ContainsFunc(p.Steps, func(s *Step) bool { return !s.Idle() })
}

// Whole reports whether every draft of the workspace is chosen.
func (p *Plan) Whole() bool { return len(p.chosen) == len(p.State.Drafts) }
