package edit

import (
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// refuseIDsFile refuses any edit of stet.ids.yaml, and any file that would be in its way.
func refuseIDsFile(e *Edit) {
	for _, path := range []content.Path{e.before().Path, e.To.Path} {
		top, _, _ := strings.Cut(string(path), "/")
		if !strings.EqualFold(top, string(content.IDsPath)) {
			continue
		}
		refusal := IDsFileChanged().At(path).Try("leave that file as it is")
		if len(e.Sources) > 0 {
			refusal = refusal.Try("to undo the edit, run: %s", problem.Stet("discard", path))
		}
		e.Problems.Add(refusal)
		return
	}
}

// IDsFileChanged is the refusal of a change to stet.ids.yaml.
func IDsFileChanged() problem.Problem {
	return problem.New(problem.Invalid, "only Stet writes %s, as it publishes a move", content.IDsPath).At(content.IDsPath)
}

// keepID writes a record's ID into its file where its path would no longer give that ID,
// if its type asks for that. For any other record, the publish keeps the ID in stet.ids.yaml.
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
	case isNew && e.ID != "":
		writeID(ed, e, file, e.ID)
	case isNew:
		if takesLiveID(ed, file) {
			writeID(ed, e, file, ed.NewID(file, nil))
		}
	case e.To.Path == e.From.Base.Path:
		removeWrittenID(ed, e, file)
	case e.From.WasLive():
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
	return owner != "" && !ed.Live.Entry(owner).IDWritten
}

func writeID(ed *Editor, e *Edit, file *index.Entry, id content.ID) {
	if !file.WantsID || file.ID == id {
		return
	}
	data, err := record.Set(file.Path, ed.Work.Data(file.File), file.Type.ID, record.Text(string(id)), ed.Work.Limits)
	if err != nil {
		return // the file has no place for the field, so stet.ids.yaml keeps the ID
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

// A keyGiver decides the keys of the records in one set of edits.
type keyGiver struct {
	ed        *Editor
	byNewPath map[content.Path]*Edit
	movedIDs  map[content.ID]bool // of live records that move, and whose paths a new record may take
}

func newKeyGiver(ed *Editor, edits []*Edit) keyGiver {
	k := keyGiver{ed: ed, byNewPath: make(map[content.Path]*Edit, len(edits)), movedIDs: map[content.ID]bool{}}
	for _, e := range edits {
		k.byNewPath[e.To.Path] = e
		if e.Moves() && e.From.WasLive() {
			k.movedIDs[e.From.ID] = true
		}
	}
	return k
}

// keyOf returns the key of the edit's record. A record that is or was live keeps
// its key, and a new one takes the key that its file gives it.
func (k keyGiver) keyOf(e *Edit) content.Key {
	if e.From != nil {
		if e.From.Kind() != draft.New || e.To.IsZero() {
			return e.From.Key()
		}
	}
	file := k.ed.entry(e.To)
	arrives := func(path content.Path) bool { return k.byNewPath[path] != nil }
	if original := k.byNewPath[k.ed.Live.Policy.Names.FindOriginal(file.Path, arrives)]; original != nil && file.Lang != "" {
		return content.Key{ID: k.keyOf(original).ID, Lang: file.Lang}
	}
	if e.From != nil {
		// The ID cannot be read from a file that does not parse.
		broughtBack := e.From.WasLive() && file.NeedsKeptID()
		if file.Broken || broughtBack {
			return e.From.Key()
		}
	}
	if e.ID != "" && file.NeedsKeptID() {
		return content.Key{ID: e.ID}
	}
	id := k.ed.NewID(file, func(id content.ID) bool { return k.movedIDs[id] })
	return content.Key{ID: id, Lang: file.Lang}
}
