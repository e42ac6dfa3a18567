package merge

import (
	"bytes"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A contentMerge works out the content of one step's file.
type contentMerge struct {
	*Sides
	batch   *repo.Batch
	inPlace bool
	step    *Step
}

func newContentMerge(p *Plan, step *Step) contentMerge {
	return contentMerge{Sides: p.Sides, batch: p.batch, inPlace: p.inPlace, step: step}
}

// mergeContent gives a step that has its path its file.
func mergeContent(p *Plan, step *Step) {
	if !step.isPlaced() {
		return
	}
	m := newContentMerge(p, step)
	switch {
	case step.Draft == nil:
		step.Result.File = step.Live.File
	case step.Live == nil:
		step.Result.File = step.Draft.Work.File
	case step.Draft.Kind() == draft.Moved && step.Result.Path == step.Live.Path && !p.isEdited(step.Draft):
		step.Result.File = step.Live.File // with no move left, there is no need for the ID that the move wrote
	default:
		step.Result.File = m.threeWay(m.undoKeptFields())
	}
	if !step.Blocked() {
		m.keepID()
	}
	step.afterUpdate = m.withDraftValues()
}

// Texts returns the three versions of a step's file as they are merged: the
// workspace's, as Ours, no longer differs in the fields that are kept.
func (p *Plan) Texts(step *Step) record.Sides {
	// A scratch copy takes the kept fields and faults, which step has already.
	scratch := &Step{Draft: step.Draft, Key: step.Key, Live: step.Live}
	return record.Sides{
		Base:   p.Live.Data(step.Draft.Base.File),
		Ours:   p.Live.Data(newContentMerge(p, scratch).undoKeptFields()),
		Theirs: p.Live.Data(step.Live.File),
	}
}

// threeWay merges work with live's file. If they conflict, it records that in
// the step and returns live's.
func (m contentMerge) threeWay(work repo.File) repo.File {
	step := m.step
	base, live := step.Draft.Base.File, step.Live.File
	merged := repo.File{
		Hash: changedSide(base.Hash, work.Hash, live.Hash),
		Mode: changedSide(base.Mode, work.Mode, live.Mode),
	}
	if anyTwoEqual(base, work, live) {
		return merged
	}
	// Links and submodules have no content to merge.
	baseIsPlain := base.IsZero() || base.Mode.IsFile()
	if baseIsPlain && work.Mode.IsFile() && live.Mode.IsFile() {
		if anyTwoEqual(base.Hash, work.Hash, live.Hash) {
			return merged
		}
		sides := record.Sides{Base: m.Live.Data(base), Ours: m.Live.Data(work), Theirs: m.Live.Data(live)}
		result := record.Merge(step.Result.Path, sides, m.Live.Limits)
		step.Conflicts = result.Conflicts
		// Two records that were written apart are not blended into one unasked.
		wouldBlend := base.IsZero() && !bytes.Equal(result.Data, sides.Theirs)
		if len(result.Conflicts) == 0 && !wouldBlend {
			return repo.File{Hash: m.batch.AddBlob(result.Data), Mode: merged.Mode}
		}
	}
	if entry := m.Live.Describe(step.Draft.Work.Path, work); entry.Broken && !step.Live.Broken {
		// The draft has to be mended before its conflicts mean anything.
		step.Conflicts = nil
		step.Faults.Add(entry.Faults...)
	} else if len(step.Conflicts) == 0 {
		step.Conflicts = []record.Conflict{{}} // one without a field is about the whole file
	}
	return live
}

// changedSide returns the side that changed, or work if both did.
func changedSide[T comparable](base, work, live T) T {
	if work == base {
		return live
	}
	return work
}

func anyTwoEqual[T comparable](a, b, c T) bool { return a == b || a == c || b == c }

// rewrite returns file with its bytes edited. If the edit fails, it adds the
// fault to the step and returns file as it is.
func (m contentMerge) rewrite(file repo.File, edit func([]byte) ([]byte, error)) repo.File {
	data, err := edit(m.Live.Data(file))
	if err != nil {
		m.step.Faults.Add(problem.From(err)...)
		return file
	}
	return repo.File{Hash: m.batch.AddBlob(data), Mode: file.Mode}
}

// withDraftValues returns what the workspace holds after an update: the merge,
// but with what the author typed into the kept fields, which is theirs to drop.
func (m contentMerge) withDraftValues() repo.File {
	step := m.step
	if step.Draft == nil {
		return step.Result.File
	}
	work := step.Draft.Work.File
	liveIsUnchanged := step.Before() == draft.Placed{Path: step.Result.Path, File: step.Draft.Base.File}
	if step.Blocked() {
		return work
	}
	if len(step.Kept) > 0 && liveIsUnchanged {
		return work
	}
	file := step.Result.File
	for _, kept := range step.Kept {
		file = m.rewrite(file, func(data []byte) ([]byte, error) {
			return record.CopyField(step.Result.Path, data, m.Live.Data(work), kept.Field, m.Live.Limits)
		})
	}
	return file
}
