package record

// mergeAcrossMoves returns the merge by line, if it settles what only seems to be
// a conflict: one side renamed a map or nested it elsewhere, and the other edited in it.
// By field, that is an edit to something removed. By line, the edit follows its neighbours.
func mergeAcrossMoves(s Sides, docs three[document]) (data []byte, ok bool) {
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
	counts := each(docs, func(d document) scalarCounts { return countScalars(d.record.Root) })
	inMerge := countScalars(byLine.Root)
	for _, c := range noChoices.conflicts {
		if !wasMoved(c, counts, inMerge) {
			return nil, false
		}
	}
	return data, true
}

// wasMoved reports whether the one side that lacks c's field has kept all that
// was in it, and whether the merge has none of that twice.
func wasMoved(c Conflict, counts three[scalarCounts], inMerge scalarCounts) bool {
	if c.Base == nil || (c.Ours == nil) == (c.Theirs == nil) {
		return false
	}
	mover := counts.ours
	if c.Theirs == nil {
		mover = counts.theirs
	}
	scalars := countScalars(c.Base)
	for scalar := range scalars {
		doubled := inMerge[scalar] > max(counts.ours[scalar], counts.theirs[scalar])
		if mover[scalar] < counts.base[scalar] || doubled {
			return false
		}
	}
	return len(scalars) > 0
}

// scalarCounts says how often each scalar occurs, by its canonical spelling.
type scalarCounts map[string]int

func countScalars(v *Value) scalarCounts {
	counts := scalarCounts{}
	counts.add(v)
	return counts
}

func (c scalarCounts) add(v *Value) {
	if !v.IsCollection() {
		c[string(v.AppendCanonical(nil))]++
	}
	for i := range v.Len() {
		c.add(v.Nth(i))
	}
}
