package check

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// A fault is a problem together with what identifies it across a change, so
// that an old fault is not taken for a new one when its file is edited or moved.
type fault struct {
	problem.Problem
	key string
	// with lists the other records in a collision. It counts as one fault for each.
	with []content.Path
}

// faultsOf identifies problems by their field and their words.
func faultsOf(problems ...problem.Problem) []fault {
	faults := make([]fault, len(problems))
	for i, p := range problems {
		faults[i] = fault{Problem: p, key: withoutPositions(p.Field) + " " + withoutDigits(p.Message)}
	}
	return faults
}

var position = regexp.MustCompile(`\[\d+\]`)

// withoutPositions drops a field's places in lists, which an edit shifts.
func withoutPositions(field string) string { return position.ReplaceAllString(field, "[]") }

// withoutDigits drops a message's line numbers and counts.
func withoutDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, text)
}

// followMoves updates the paths in each fault's with to where those records have gone.
func followMoves(faults []fault, moved map[content.Path]content.Path) {
	for _, f := range faults {
		for i, path := range f.with {
			if to, ok := moved[path]; ok {
				f.with[i] = to
			}
		}
	}
}

// A faultID is one fault, or one pair of records in a collision.
type faultID struct {
	key  string
	with content.Path
}

func (f fault) ids() []faultID {
	if len(f.with) == 0 {
		return []faultID{{key: f.key}}
	}
	ids := make([]faultID, len(f.with))
	for i, path := range f.with {
		ids[i] = faultID{key: f.key, with: path}
	}
	return ids
}

// Findings are the faults that a change adds, and those that were there before.
type Findings struct{ Added, Existing problem.List }

// classify files each fault in after under Added or Existing. If there are more
// of one kind than before, which is the new one is unknown, so all count as added.
func (f *Findings) classify(before, after []fault) {
	increase := map[faultID]int{}
	for _, old := range before {
		for _, id := range old.ids() {
			increase[id]--
		}
	}
	for _, one := range after {
		for _, id := range one.ids() {
			increase[id]++
		}
	}
	for _, one := range after {
		if slices.ContainsFunc(one.ids(), func(id faultID) bool { return increase[id] > 0 }) {
			f.Added.Add(one.Problem)
		} else {
			f.Existing.Add(one.Problem)
		}
	}
}

// addExisting files under Existing those of faults that are not under Added.
func (f *Findings) addExisting(faults problem.List) {
	added := make(map[problem.Problem]bool, len(f.Added))
	for _, p := range f.Added {
		added[p] = true
	}
	for _, p := range faults {
		if !added[p] {
			f.Existing.Add(p)
		}
	}
}
