package record

import "slices"

// mergeAcrossRenames returns the merge by line, if it settles what is only
// seemingly a conflict: one side renamed a map or list, and the other edited in it.
// By field, that is an edit to something removed. By line, the edit lands under the new name.
func mergeAcrossRenames(s Sides, docs three[document]) (data []byte, ok bool) {
	file, isText := mergeFileText(s, mergeLines)
	if !isText || file.hasClashes() {
		return nil, false
	}
	data = file.bytesTaking(Ours)
	byLine, err := Parse(docs.ours.path, data, docs.ours.limits)
	if err != nil {
		return nil, false
	}
	// The caller's choices must not hide any conflict from this.
	var noChoices conflictResolver
	if _, ok := mergeDocuments(s, docs, &noChoices); !ok || len(noChoices.conflicts) == 0 {
		return nil, false
	}
	for _, c := range noChoices.conflicts {
		if !isRenamed(c, docs, byLine.Root) {
			return nil, false
		}
	}
	return data, true
}

// isRenamed reports whether the side that lacks c's field has the base's value
// under a new key beside it, and whether merged has the other side's value there.
func isRenamed(c Conflict, docs three[document], merged *Value) bool {
	field, err := ParseField(c.Field)
	if err != nil || c.Base == nil || c.Base.Len() == 0 {
		return false
	}
	renamer, edited := docs.ours, c.Theirs
	switch {
	case c.Theirs == nil:
		renamer, edited = docs.theirs, c.Ours
	case c.Ours != nil:
		return false
	}
	holder := field[:len(field)-1]
	siblings := renamer.record.Root.At(holder)
	return siblings != nil && slices.ContainsFunc(siblings.Pairs, func(p Pair) bool {
		renamed := holder.Key(p.Key)
		isNew := docs.base.record.Root.At(renamed) == nil
		return isNew && p.Value.Equal(c.Base) && merged.At(renamed).Equal(edited)
	})
}
