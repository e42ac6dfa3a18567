package edit

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// keepID writes a record's ID into its file where its path would no longer give that ID.
func keepID(ed *Editor, e *Edit) {
	isNew := e.From == nil && !e.To.IsZero()
	if !isNew && !e.Moves() {
		return
	}
	file := ed.entry(e.To)
	if !file.CanHoldID || file.Lang != "" {
		return
	}
	switch {
	case isNew:
		if takesLiveID(ed, file) {
			writeID(ed, e, file, ed.ID(file))
		}
	case e.To.Path == e.From.Base.Path:
		removeWrittenID(ed, e, file)
	case !file.IDWritten && file.ID != e.From.ID && e.From.WasLive():
		writeID(ed, e, file, e.From.ID)
	}
}

// takesLiveID reports whether a new file's path gives it the same ID as a live
// record's path does, as with a.yaml and a.md. The clash would change the live record's ID.
func takesLiveID(ed *Editor, file *index.Entry) bool {
	if file.IDWritten {
		return false
	}
	owner := ed.Live.Find(content.Key{ID: file.ID})
	return owner != "" && ed.ID(file) != file.ID && !ed.Live.Entry(owner).IDWritten
}

func writeID(ed *Editor, e *Edit, file *index.Entry, id content.ID) {
	data, err := record.Set(file.Path, ed.Work.Data(file.File), file.Type.ID, record.Text(string(id)), ed.Work.Limits)
	if err != nil {
		e.Problems.Add(problem.From(merge.Unkeepable(err, file.Path, file.Type.ID))...)
		return
	}
	e.To.Hash = ed.Batch.AddBlob(data)
	e.Notes = append(e.Notes, fmt.Sprintf("wrote %s: %s into %s, so that no ID changes", file.Type.ID, id, file.Path))
}

// removeWrittenID undoes writeID for a record that is moved back, if the ID is its only change.
func removeWrittenID(ed *Editor, e *Edit, file *index.Entry) {
	base := e.From.Base
	withID, err := record.Set(base.Path, ed.Work.Data(base.File), file.Type.ID, record.Text(string(e.From.ID)), ed.Work.Limits)
	if err == nil && repo.HashBlob(withID) == file.File.Hash {
		e.To.Hash = base.Hash
	}
}

// recordKey returns the key of the edit's record. A record that live has keeps
// its key, and a new one takes the key that its file gives it.
func recordKey(ed *Editor, e *Edit, byNewPath map[content.Path]*Edit) content.Key {
	if e.From != nil {
		if e.From.Kind() != draft.New || e.To.IsZero() {
			return e.From.Key()
		}
	}
	file := ed.entry(e.To)
	arrives := func(path content.Path) bool { return byNewPath[path] != nil }
	if original := byNewPath[ed.Live.Policy.Names.FindOriginal(file.Path, arrives)]; original != nil && file.Lang != "" {
		return content.Key{ID: recordKey(ed, original, byNewPath).ID, Lang: file.Lang}
	}
	// The ID cannot be read from a file that does not parse.
	if file.Broken && e.From != nil {
		return e.From.Key()
	}
	return content.Key{ID: ed.ID(file), Lang: file.Lang}
}
