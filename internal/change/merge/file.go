package merge

import (
	"bytes"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// mergeFile gives a placed step its content.
func (p *Plan) mergeFile(step *Step) {
	if step.Clash != nil || step.Result.Path == "" {
		return
	}
	switch {
	case step.Draft == nil:
		step.Result.File = step.Live.File
	case step.Live == nil:
		step.Result.File = step.Draft.Work.File
	case step.Draft.Kind() == draft.Moved && step.Result.Path == step.Live.Path && !p.edited(step.Draft):
		step.Result.File = step.Live.File // with no move left, there is no need for the ID that the move wrote
	default:
		step.Result.File = p.threeWay(step, p.withLiveValues(step))
	}
	if !step.Blocked() {
		p.keepID(step)
	}
	step.pending = p.withDraftValues(step)
}

// Texts returns the three versions of a step's file as they are merged: the
// workspace's, as Ours, no longer differs in the fields that are kept.
func (p *Plan) Texts(step *Step) record.Sides {
	return record.Sides{
		Base:   p.Live.Data(step.Draft.Base.File),
		Ours:   p.Live.Data(p.withLiveValues(&Step{Draft: step.Draft, Key: step.Key, Live: step.Live})),
		Theirs: p.Live.Data(step.Live.File),
	}
}

func (p *Plan) threeWay(step *Step, work repo.File) repo.File {
	base, live := step.Draft.Base.File, step.Live.File
	merged := repo.File{Hash: pick(base.Hash, work.Hash, live.Hash), Mode: pick(base.Mode, work.Mode, live.Mode)}
	if base == live || base == work || work == live {
		return merged
	}
	plain := work.Mode.IsFile() && live.Mode.IsFile() && (base.IsZero() || base.Mode.IsFile())
	if plain && (base.Hash == live.Hash || base.Hash == work.Hash || work.Hash == live.Hash) {
		return merged
	}
	if plain {
		sides := record.Sides{Base: p.Live.Data(base), Ours: p.Live.Data(work), Theirs: p.Live.Data(live)}
		result := record.Merge(step.Result.Path, sides, p.Live.Limits)
		// Two records that were written apart are not blended into one unasked.
		if step.Conflicts = result.Conflicts; len(result.Conflicts) == 0 && (!base.IsZero() || bytes.Equal(result.Data, sides.Theirs)) {
			return repo.File{Hash: p.batch.AddBlob(result.Data), Mode: merged.Mode}
		}
	}
	if e := p.Live.Describe(step.Draft.Work.Path, work); e.Broken && !step.Live.Broken {
		// The draft has to be mended before its conflicts mean anything.
		step.Conflicts, step.Faults = nil, append(step.Faults, e.Faults...)
	} else if len(step.Conflicts) == 0 {
		step.Conflicts = []record.Conflict{{}}
	}
	return live
}

// pick returns the side that changed, or work if both did.
func pick[T comparable](base, work, live T) T {
	if work == base {
		return live
	}
	return work
}

// rewrite returns file with its bytes edited, or reports why they cannot be.
func (p *Plan) rewrite(step *Step, file repo.File, edit func([]byte) ([]byte, error)) repo.File {
	data, err := edit(p.Live.Data(file))
	if err != nil {
		step.Faults.Add(problem.From(err)...)
		return file
	}
	return repo.File{Hash: p.batch.AddBlob(data), Mode: file.Mode}
}

// withDraftValues returns what the workspace holds after an update: the merge,
// but with what the author typed into the kept fields, which is theirs to drop.
func (p *Plan) withDraftValues(step *Step) repo.File {
	if step.Blocked() && step.Draft != nil {
		return step.Draft.Work.File
	}
	file := step.Result.File
	if len(step.Kept) > 0 && step.Before() == (draft.Placed{Path: step.Result.Path, File: step.Draft.Base.File}) {
		return step.Draft.Work.File
	}
	for _, kept := range step.Kept {
		file = p.rewrite(step, file, func(data []byte) ([]byte, error) {
			return record.CopyField(step.Result.Path, data, p.Live.Data(step.Draft.Work.File), kept.Field, p.Live.Limits)
		})
	}
	return file
}
