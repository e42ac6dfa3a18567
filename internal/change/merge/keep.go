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

// undoKeptFields returns the draft's file with its edits to the ID and to
// unique fields undone, so that the merge gives live's values and cannot
// conflict over them. It lists those edits in the outcome's Kept.
func (m contentMerge) undoKeptFields() repo.File {
	outcome := m.outcome
	work := m.describe(outcome.Draft.Work)
	if work.Broken || m.Live.Fields(outcome.Live) == nil {
		return work.File
	}
	base := m.describe(outcome.Draft.Base)
	if m.Live.Fields(base) == nil {
		base = outcome.Live
	}
	file := work.File
	for _, field := range m.fieldsToKeep(base, work) {
		typed := m.Live.Fields(work).At(field)
		if typed.Equal(m.Live.Fields(base).At(field)) {
			continue
		}
		if !work.Record {
			outcome.Faults.Add(lostField(outcome, field))
			continue
		}
		file = m.rewrite(file, func(data []byte) ([]byte, error) {
			data, err := record.CopyField(work.Path, data, m.Live.Data(base.File), field, m.Live.Limits)
			return data, Unkeepable(err, work.Path, field)
		})
		live := m.Live.Fields(outcome.Live).At(field)
		if typed.Equal(live) {
			continue // the author gets what they typed after all
		}
		kept := Kept{Field: field, Live: live.String(), Draft: typed.String(), Typed: typed}
		if slices.Equal(field, work.Type.ID) {
			kept.IsID = true
			kept.Live = string(outcome.Key.ID) // live's ID may come from its path
		}
		outcome.Kept = append(outcome.Kept, kept)
	}
	return file
}

// fieldsToKeep returns the ID field if the draft changes it, and then the unique fields.
func (m contentMerge) fieldsToKeep(base, work *index.Entry) []record.Field {
	live := m.outcome.Live
	replacesID := work.IDWritten && work.ID != m.outcome.Key.ID
	removesID := !work.IDWritten && base.IDWritten
	changesID := replacesID || removesID

	var fields []record.Field
	if changesID && live.CanHoldID && slices.Equal(work.Type.ID, live.Type.ID) {
		fields = append(fields, work.Type.ID)
	}
	if !m.inPlace {
		fields = append(fields, KeptFields(live)...)
	}
	return fields
}

func lostField(outcome *Outcome, field record.Field) problem.Problem {
	return problem.New(problem.Invalid, "the file is no longer a record with fields, so it would lose this one").
		At(outcome.Draft.Work.Path).In(field.String(), 0).
		Try("put the field back, or replace the record with stet rm and stet new")
}

// Unkeepable rewords an error from writing a kept field into a file that has no
// place for it. The editor calls that a usage error, but here nobody asked to set
// the field, so it is the content that is invalid.
func Unkeepable(err error, path content.Path, field record.Field) error {
	if problem.From(err).Kind() != problem.Usage {
		return err
	}
	return problem.New(problem.Invalid, "this field has to be kept, but the file has a single value or a list where it belongs").
		At(path).In(field.String(), 0).Try("write that as name: value lines, or replace the record with stet rm and stet new")
}

// keepID writes a record's ID into it, if it would otherwise get another, as from a new path.
func (m contentMerge) keepID() {
	outcome := m.outcome
	before := outcome.Live
	if before == nil && outcome.Draft.WasLive() {
		// It is being brought back, and may follow a page that live has moved.
		before = m.describe(outcome.Draft.Work)
	}
	if before == nil || before.Lang != "" || !before.CanHoldID {
		return
	}
	if outcome.Result.Path == before.Path && outcome.Result.File == before.File {
		return
	}
	result := m.describe(outcome.Result)
	if !result.CanHoldID || result.ID == outcome.Key.ID {
		return
	}
	if !result.IDWritten && !before.IDWritten && result.Path == before.Path {
		return // its ID comes from its path, which is the same
	}
	outcome.Result.File = m.rewrite(result.File, func(data []byte) ([]byte, error) {
		data, err := record.Set(result.Path, data, result.Type.ID, record.Text(string(outcome.Key.ID)), m.Live.Limits)
		return data, Unkeepable(err, result.Path, result.Type.ID)
	})
}
