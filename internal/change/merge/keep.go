package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// KeptFields returns the unique fields of a live record that a publish leaves as they are.
func KeptFields(live *index.Entry) []record.Field {
	if live == nil || !live.Record || live.Broken {
		return nil
	}
	var fields []record.Field
	for _, rule := range live.Type.Unique {
		if !rule.Update {
			fields = append(fields, rule.Field)
		}
	}
	return fields
}

// withLiveValues returns the draft's file with its edits to the ID and to
// unique fields undone, so that the merge gives live's values and cannot
// conflict over them.
func (p *Plan) withLiveValues(step *Step) repo.File {
	d := step.Draft
	work, base := p.Live.Describe(d.Work.Path, d.Work.File), p.Live.Describe(d.Base.Path, d.Base.File)
	if work.Broken || p.Live.Fields(step.Live) == nil {
		return work.File
	}
	if p.Live.Fields(base) == nil {
		base = step.Live
	}
	var fields []record.Field
	if !p.inPlace {
		fields = KeptFields(step.Live)
	}
	changesID := work.Written && work.ID != step.Key.ID || !work.Written && base.Written
	if changesID && step.Live.HoldsID && slices.Equal(work.Type.ID, step.Live.Type.ID) {
		fields = append([]record.Field{work.Type.ID}, fields...)
	}
	file := work.File
	for _, field := range fields {
		typed, live := p.Live.Fields(work).At(field), p.Live.Fields(step.Live).At(field)
		if typed.Equal(p.Live.Fields(base).At(field)) {
			continue
		}
		if !work.Record {
			step.Faults.Add(lostField(step, field))
			continue
		}
		file = p.rewrite(step, file, func(data []byte) ([]byte, error) {
			data, err := record.CopyField(work.Path, data, p.Live.Data(base.File), field, p.Live.Limits)
			return data, Unkeepable(err, work.Path, field)
		})
		if kept := (Kept{Field: field, Live: live.String(), Draft: typed.String()}); !typed.Equal(live) {
			if slices.Equal(field, work.Type.ID) {
				kept.Live = string(step.Key.ID)
			}
			step.Kept = append(step.Kept, kept)
		}
	}
	return file
}

func lostField(step *Step, field record.Field) problem.Problem {
	return problem.New(problem.Invalid, "the file is no longer a record with fields, so it would lose this one").
		At(step.Draft.Work.Path).In(field.String(), 0).
		Try("put the field back, or replace the record with stet rm and stet new")
}

// Unkeepable rewords an error from writing a kept field, if the file has no place
// for it. That is a fault of the content, where for set it is one of the call.
func Unkeepable(err error, path content.Path, field record.Field) error {
	if problem.From(err).Kind() != problem.Usage {
		return err
	}
	return problem.New(problem.Invalid, "this field has to be kept, but the file has a single value or a list where it belongs").
		At(path).In(field.String(), 0).Try("write that as name: value lines, or replace the record with stet rm and stet new")
}

// keepID writes a record's ID into it where its new path would give it another.
func (p *Plan) keepID(step *Step) {
	live := step.Live
	if live == nil && step.Draft.WasLive() {
		live = p.Live.Describe(step.Draft.Work.Path, step.Draft.Work.File) // it is brought back, and may follow a page that live has moved
	}
	if live == nil || live.Lang != "" || !live.HoldsID || step.Result.Path == live.Path && step.Result.File == live.File {
		return
	}
	result := p.Live.Describe(step.Result.Path, step.Result.File)
	if result.HoldsID && result.ID != step.Key.ID && (result.Written || live.Written || result.Path != live.Path) {
		step.Result.File = p.rewrite(step, result.File, func(data []byte) ([]byte, error) {
			data, err := record.Set(result.Path, data, result.Type.ID, record.Text(string(step.Key.ID)), p.Live.Limits)
			return data, Unkeepable(err, result.Path, result.Type.ID)
		})
	}
}
