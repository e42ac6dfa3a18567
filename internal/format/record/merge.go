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
	// Clashes are the parts of a text or list that conflict; the rest of it merged.
	// Without any, the value conflicts as a whole.
	Clashes []Clash
}

func newConflict(field string, line int, values three[*Value]) Conflict {
	return Conflict{Field: field, Line: line, Base: values.base, Ours: values.ours, Theirs: values.theirs}
}

// A Choice resolves the conflict at Field by taking one side wherever the two
// clash. Field "" resolves every conflict that no other choice names.
type Choice struct {
	Field string
	// Clash narrows the choice to one of the conflict's Clashes, counted from 1.
	Clash int
	Take  Side
	// Value, if set, replaces the field's value or the clash's lines, whichever side is taken.
	Value *Literal
}

// Merged is the result of a merge. Data has Ours wherever the sides clash, and
// everything else merged.
type Merged struct {
	Data      []byte
	Conflicts []Conflict
}

// MergeRules are a site's settings for merging one file.
type MergeRules struct {
	Limits content.Limits
	// Newest are the fields in which the later time wins, where both sides changed it.
	Newest []Field
}

// Merge merges with no rules but the limits.
func Merge(path content.Path, s Sides, limits content.Limits, choices ...Choice) Merged {
	return MergeRules{Limits: limits}.Merge(path, s, choices...)
}

// Merge combines two versions of any file: records by field, prose by word, other text by line.
func (rules MergeRules) Merge(path content.Path, s Sides, choices ...Choice) Merged {
	switch {
	case bytes.Equal(s.Base, s.Theirs) || bytes.Equal(s.Ours, s.Theirs):
		return Merged{Data: s.Ours}
	case bytes.Equal(s.Base, s.Ours):
		return Merged{Data: s.Theirs}
	}
	r := &conflictResolver{choices: choices, newest: rules.Newest}
	if data, ok := mergeContent(path, s, rules.Limits, r); ok {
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
		file, isText := mergeFileText(s, textMergeFor(path))
		if !isText {
			return nil, false
		}
		return r.settleFile(s, file), true
	}
	docs, hasTrees := openSides(path, s, limits)
	if hasTrees {
		data, ok := mergeDocuments(s, docs, r)
		if len(r.conflicts)+len(r.choices) > 0 {
			if byLine, moved := mergeAcrossMoves(s, docs); moved {
				r.conflicts = nil
				return byLine, true
			}
		}
		if ok {
			return data, true
		}
		r.conflicts = nil
	}

	// Otherwise merge by line. That cannot overrule a conflict between the trees,
	// and must not make an invalid file of two valid ones, whichever side is taken.
	file, isText := mergeFileText(s, mergeLines)
	if !isText {
		return nil, false
	}
	if hasTrees && !file.hasClashes() {
		return nil, false
	}
	valid := func(data []byte) bool {
		_, err := Parse(path, data, limits)
		return err == nil
	}
	staysValid := valid(file.bytesTaking(Ours)) && valid(file.bytesTaking(Theirs))
	if !staysValid && valid(s.Ours) && valid(s.Theirs) {
		return nil, false
	}
	return r.settleFile(s, file), true
}

// settleFile applies the choices to a file that was merged as text, and notes the clashes that remain.
func (r *conflictResolver) settleFile(s Sides, file mergedFile) []byte {
	text, open := r.settle("", file.mergedText)
	if len(open) > 0 {
		files := three[[]byte]{s.Base, s.Ours, s.Theirs}
		r.noteClashes(newConflict("", 1, each(files, fileValue)), open)
	}
	return file.form.Encode(text)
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
	newest    []Field
	conflicts []Conflict
}

// choiceFor returns the most exact choice for one clash of a field, or for its
// whole value if clash is 0: one for that clash, for the field, or for all fields.
func (r *conflictResolver) choiceFor(field string, clash int) (Choice, bool) {
	for _, want := range []Choice{{Field: field, Clash: clash}, {Field: field}, {}} {
		for _, c := range r.choices {
			if c.Field == want.Field && c.Clash == want.Clash {
				return c, true
			}
		}
	}
	return Choice{}, false
}

// newValueFor returns the value that is to replace all of a field, or nil.
func (r *conflictResolver) newValueFor(field string) *Literal {
	choice, _ := r.choiceFor(field, 0)
	return choice.Value
}

// decide returns the choice for all of c. If there is none, it notes c and returns Ours.
func (r *conflictResolver) decide(c Conflict) Choice {
	choice, chosen := r.choiceFor(c.Field, 0)
	if !chosen {
		r.conflicts = append(r.conflicts, c)
	}
	return choice
}

// noteClashes notes c as a conflict over just these clashes, if there are any.
func (r *conflictResolver) noteClashes(c Conflict, open []Clash) {
	if len(open) > 0 {
		c.Clashes = open
		r.conflicts = append(r.conflicts, c)
	}
}
