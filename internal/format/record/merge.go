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
	neither // the base; only Settle takes it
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

// A Choice settles the conflict at Field by taking one side's value. Field ""
// settles every conflict that no other choice names.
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
	return merge(path, s, limits, &referee{choices: choices})
}

func merge(path content.Path, s Sides, limits content.Limits, r *referee) Merged {
	switch {
	case bytes.Equal(s.Base, s.Theirs) || bytes.Equal(s.Ours, s.Theirs):
		return Merged{Data: s.Ours}
	case bytes.Equal(s.Base, s.Ours):
		return Merged{Data: s.Theirs}
	}
	if data, ok := mergeContent(path, s, limits, r); ok {
		return Merged{data, r.conflicts}
	}
	r.conflicts = nil
	side := r.decide(wholeFile(s)).Take
	return Merged{three[[]byte]{s.Base, s.Ours, s.Theirs}.of(side), r.conflicts}
}

// mergeContent reports false if the file conflicts as a whole.
func mergeContent(path content.Path, s Sides, limits content.Limits, r *referee) ([]byte, bool) {
	if !hasFields(path, s.Base, s.Ours, s.Theirs) {
		return mergeFileLines(s, r)
	}
	if docs, ok := openSides(path, s, limits); ok {
		return mergeDocuments(s, docs, r)
	}
	// Lines must not make an invalid file of two valid ones.
	valid := func(data []byte) bool {
		_, err := Parse(path, data, limits)
		return err == nil
	}
	data, ok := mergeFileLines(s, r)
	return data, ok && (valid(data) || !valid(s.Ours) || !valid(s.Theirs))
}

func wholeFile(s Sides) Conflict {
	text := func(data []byte) *Value {
		if text, _, ok := asText(data); ok {
			return wholeText(data, text)
		}
		return nil
	}
	return Conflict{Line: 1, Base: text(s.Base), Ours: text(s.Ours), Theirs: text(s.Theirs)}
}

// A referee applies the caller's choices, and notes the conflicts that remain.
type referee struct {
	choices   []Choice
	conflicts []Conflict
	// byHunk takes a side only for the lines of a text that conflict, where a
	// choice otherwise takes its whole value.
	byHunk bool
}

func (r *referee) choice(field string) (choice Choice, chosen bool) {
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

// decide returns the choice for c, which is Ours if there is none.
func (r *referee) decide(c Conflict) Choice {
	choice, chosen := r.choice(c.Field)
	if !chosen {
		r.conflicts = append(r.conflicts, c)
	}
	return choice
}

// three holds one thing as the base and each side have it.
type three[T any] struct{ base, ours, theirs T }

func (t three[T]) of(side Side) T {
	switch side {
	case Ours:
		return t.ours
	case Theirs:
		return t.theirs
	}
	return t.base
}

func each[T, U any](t three[T], f func(T) U) three[U] {
	return three[U]{f(t.base), f(t.ours), f(t.theirs)}
}

// pick returns the side that changed, and ours if both did.
func pick[T comparable](t three[T]) T {
	if t.ours == t.base {
		return t.theirs
	}
	return t.ours
}

func clash[T comparable](t three[T]) bool {
	return t.ours != t.base && t.theirs != t.base && t.ours != t.theirs
}
