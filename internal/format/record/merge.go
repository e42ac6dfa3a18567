package record

import (
	"bytes"

	"github.com/stet-content/stet/internal/base/content"
)

// A Side is one of the two versions that meet in a merge.
type Side uint8

// The sides. In a site, Ours is the workspace and Theirs is live.
const (
	Ours Side = iota
	Theirs
	baseSide // only Resolve chooses it
)

// Sides are two versions of a file and the one that both came from.
type Sides struct{ Base, Ours, Theirs []byte }

// A Conflict is a field that the sides changed in ways that cannot both hold.
// A value is nil where the field is absent. Field "" is the whole file, and then
// the values are its texts, or nil if it is binary.
type Conflict struct {
	Field              string
	Line               int // in Ours
	Base, Ours, Theirs *Value
}

func newConflict(field string, line int, values three[*Value]) Conflict {
	return Conflict{Field: field, Line: line, Base: values.base, Ours: values.ours, Theirs: values.theirs}
}

// A Choice resolves the conflict at Field by taking one side's value. Field ""
// resolves every conflict that no other choice names.
type Choice struct {
	Field string
	Take  Side
	Value *Literal // if set, it is the field's value, whichever side is taken
}

// Merged is the result of a merge. Data has Ours' value at each conflict, and
// everything else merged.
type Merged struct {
	Data      []byte
	Conflicts []Conflict
}

// Merge combines two versions of any file: records by field, other text by line.
func Merge(path content.Path, s Sides, limits content.Limits, choices ...Choice) Merged {
	return merge(path, s, limits, &conflictResolver{choices: choices})
}

func merge(path content.Path, s Sides, limits content.Limits, r *conflictResolver) Merged {
	switch {
	case bytes.Equal(s.Base, s.Theirs) || bytes.Equal(s.Ours, s.Theirs):
		return Merged{Data: s.Ours}
	case bytes.Equal(s.Base, s.Ours):
		return Merged{Data: s.Theirs}
	}
	if data, ok := mergeContent(path, s, limits, r); ok {
		return Merged{data, r.conflicts}
	}
	r.conflicts = nil // one conflict over the whole file replaces those in its fields
	files := three[[]byte]{s.Base, s.Ours, s.Theirs}
	choice := r.decide(newConflict("", 1, each(files, fileValue)))
	return Merged{files.of(choice.Take), r.conflicts}
}

// mergeContent reports false if the file conflicts as a whole.
func mergeContent(path content.Path, s Sides, limits content.Limits, r *conflictResolver) ([]byte, bool) {
	if !hasFields(path, s.Base, s.Ours, s.Theirs) {
		if format, _ := FormatOf(path); format.HasBody() {
			return mergeFileText(s, r.mergeProse) // all of it is body
		}
		return mergeFileText(s, r.mergeLines)
	}
	if docs, ok := openSides(path, s, limits); ok {
		return mergeDocuments(s, docs, r)
	}
	// Without trees, merge by line. That must not make an invalid file of two valid ones.
	valid := func(data []byte) bool {
		_, err := Parse(path, data, limits)
		return err == nil
	}
	data, ok := mergeFileText(s, r.mergeLines)
	if !ok {
		return nil, false
	}
	return data, valid(data) || !valid(s.Ours) || !valid(s.Theirs)
}

// fileValue returns the text of a file for a conflict, or nil if it is absent or binary.
func fileValue(data []byte) *Value {
	text, _, ok := asText(data)
	if !ok {
		return nil
	}
	return wholeText(data, text)
}

// A conflictResolver applies the caller's choices, and notes the conflicts that remain.
type conflictResolver struct {
	choices   []Choice
	conflicts []Conflict
	// byHunk takes a side only for the lines of a text that conflict, where a
	// choice otherwise takes its whole value.
	byHunk bool
}

// choiceFor returns the choice that names field, or else the one for all fields.
func (r *conflictResolver) choiceFor(field string) (choice Choice, chosen bool) {
	for _, c := range r.choices {
		if c.Field == field {
			return c, true
		}
		if c.Field == "" {
			choice, chosen = c, true
		}
	}
	return choice, chosen
}

// decide returns the choice for c. If there is none, it notes c and returns Ours.
func (r *conflictResolver) decide(c Conflict) Choice {
	choice, chosen := r.choiceFor(c.Field)
	if !chosen {
		r.conflicts = append(r.conflicts, c)
	}
	return choice
}
