package oracle

import (
	"path"
	"slices"
	"strings"
)

// assign returns FIELD=MARKER, with a new marker for a field of the file.
func assign(s *story, text, field string) string {
	id := refIn(text)
	s.ledger.allow(id, field+": MARK\n")
	return field + "=" + string(s.ledger.newMarker(edit{record: id, slot: field, replaced: markerAt(text, field)}))
}

// checkSaved checks that a command that succeeded has put its markers somewhere.
func checkSaved(s *story, r result) {
	saved := s.now.values()
	for _, m := range markersIn(r.line) {
		if r.ok() && !saved[value{s.ledger.edits[m].record, m}] {
			s.fail(faultf(Lost, "%s was accepted, and is nowhere", m))
		}
	}
}

func setField(s *story, w workspace) {
	files := s.now.branches[w.name]
	if name := pickFile(s, files, hasFields); name != "" {
		field := pick(s, []string{"title", "title", "summary", "summary", "note", "slug"})
		checkSaved(s, s.run(w, "set", name, assign(s, files[name], field)))
	}
}

func editInPlace(s *story, w workspace) {
	if name := pickFile(s, s.now.live, hasFields); name != "" {
		field := pick(s, []string{"title", "summary", "slug"})
		r := s.run(workspace{owner: w.owner}, "set --live", name, assign(s, s.now.live[name], field))
		checkSaved(s, r)
		skippedReview := r.ok() && len(s.now.live.stagesOver(name)) > 0
		if skippedReview && !strings.Contains(s.run(workspace{owner: admin}, "log", name).output, "in place") {
			s.fail(faultf(Unreviewed, "the log of %s does not mark an edit in place under a stage", name))
		}
	}
}

func createRecord(s *story, w workspace) {
	id := s.ledger.newRecord("ref: REF\n", "\n")
	s.ledger.records[id].mayGainID = true
	name := newPath(s, s.now.branches[w.name], ".yaml")
	checkSaved(s, s.run(w, "new", name, "ref="+string(id), assign(s, string(id), "title"), assign(s, string(id), "slug")))
}

func copyRecord(s *story, w workspace) {
	files := s.now.branches[w.name]
	// The copy of a translation could not be given a ref of its own in the same command.
	name := pickFile(s, files, func(name string) bool { return hasFields(name) && isLoose(name) && files[germanName(name)] == "" })
	if name == "" {
		return
	}
	id := s.ledger.newCopy(files[name])
	checkSaved(s, s.run(w, "cp", name, newPath(s, files, path.Ext(name)), "ref="+string(id), assign(s, string(id), "slug")))
}

func moveRecord(s *story, w workspace) {
	files := s.now.branches[w.name]
	if name := pickFile(s, files, isLoose); name != "" {
		s.run(w, "mv", name, newPath(s, files, path.Ext(name)))
	}
}

func moveFolder(s *story, w workspace) {
	files := s.now.branches[w.name]
	if folder := pickFolder(s, files); folder != "" {
		s.run(w, "mv", folder, newPath(s, files, ""))
	}
}

func deleteByCommand(s *story, w workspace) {
	files := s.now.branches[w.name]
	name := pickFile(s, files, isLoose)
	if s.chance(30) {
		name = pickFolder(s, files)
	}
	if name != "" {
		s.run(w, "rm -r", name)
	}
}

// pickDraft chooses a file that the workspace has and live has not, or returns "".
func pickDraft(s *story, w workspace) string {
	files := s.now.branches[w.name]
	return pickFile(s, files, func(name string) bool { return files[name] != s.now.live[name] })
}

func discard(s *story, w workspace) {
	if name := pickDraft(s, w); name != "" && s.chance(70) {
		s.run(w, "discard", name)
		return
	}
	s.run(w, "discard --all")
}

func update(s *story, w workspace) {
	if r := s.run(w, "workspace update"); !r.ok() {
		followHint(s, r)
	}
}

func reopen(s *story, w workspace) {
	if s.run(w, "workspace close").ok() {
		s.run(w, "workspace open", w.name)
	}
}

// deleteWorkspace deletes a workspace, and then brings it back or starts it afresh.
func deleteWorkspace(s *story, w workspace) {
	outside := workspace{owner: w.owner}
	r := s.run(outside, "workspace delete --force", w.name)
	hints := hintsOf(r)
	if i := slices.IndexFunc(hints, hint.isUndo); i >= 0 && s.now.branches[w.name] == nil && s.chance(50) {
		s.call(hints[i].call)
	}
	if s.now.branches[w.name] == nil {
		s.run(outside, "workspace create", w.name)
	}
}

// undoLate runs an undo that was printed some steps ago, and may no longer be possible.
func undoLate(s *story, _ workspace) {
	if undo := pick(s, s.undos); undo.line != "" {
		for _, r := range s.ledger.records {
			r.rewound = true
		}
		s.call(undo)
	}
}
