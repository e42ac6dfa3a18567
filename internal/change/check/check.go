// Package check finds faults in content: syntax, schemas, IDs, unique fields,
// references and translations. It needs no site, only views of trees.
package check

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/store/index"
)

// A Checker checks trees for one reader.
type Checker struct {
	Schemas *Schemas
	// Name names another file in a message. Nil names every file.
	Name func(content.Path) string
	// Pending returns the unpublished draft that has an ID, or "". It may be nil.
	Pending func(content.ID) content.Path
}

// A Change is a file's path before and after. A new file has no From and a deleted one no To.
type Change struct{ From, To content.Path }

// Findings are the faults that a change adds, and those that were there before.
type Findings struct{ Added, Existing problem.List }

// A fault is a problem with a key that stays the same when its file is edited
// or moved. A collision is one fault for each of the records that it is with.
type fault struct {
	problem.Problem
	key  string
	with []content.Path
}

func plain(problems ...problem.Problem) []fault {
	faults := make([]fault, len(problems))
	for i, p := range problems {
		faults[i] = fault{p, withoutPositions(p.Field) + " " + withoutDigits(p.Message), nil}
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

// All lists every fault of a tree, and separately what is only worth a warning.
func (c Checker) All(ctx context.Context, view *index.View) (faults, warnings problem.List) {
	files := c.files(view, view.Tree)
	faults = files.schemaFaults()
	done := 0
	for path, file := range view.Files("") {
		if ctx.Err() != nil {
			break
		}
		e := view.Describe(path, file)
		for _, f := range append(files.faults(e), files.pathFaults(e)...) {
			faults.Add(f.Problem)
		}
		warnings.Add(e.Warnings...)
		done++
		progress.Report(ctx, "checking", done, view.Tally.Records+view.Tally.Assets+1)
	}
	return faults, warnings
}

// Changes checks what differs between two trees that are seen under one
// policy. If the policy is among the changes, both are judged by the new one,
// so declaring a rule that old content breaks gives warnings.
func (c Checker) Changes(ctx context.Context, before, after *index.View, changes []Change) Findings {
	var found Findings
	oldRules := c.files(before, before.Tree)
	if file := after.File(content.PolicyPath); file != before.File(content.PolicyPath) {
		if next, err := after.ReadPolicy(); err != nil {
			found.Added.Add(problem.From(err)...)
		} else {
			before = before.Under(ctx, next)
			after = before.At(ctx, after.Hash)
		}
	}
	was, now := c.files(before, after.Tree), c.files(after, after.Tree)
	found.sort(plain(oldRules.schemaFaults()...), plain(now.schemaFaults()...))
	changed, moved := make(map[content.Path]bool, len(changes)), map[content.Path]content.Path{}
	for _, change := range changes {
		if change.From != "" && change.From != change.To {
			moved[change.From] = change.To
		}
	}
	for _, change := range changes {
		if changed[change.To] = true; change.To == "" {
			continue
		}
		e := after.Entry(change.To)
		found.Existing.Add(e.Warnings...)
		if change.From != change.To {
			found.sort(was.pathFaults(before.Entry(change.From)), now.pathFaults(e))
		}
		if change.From == "" {
			found.Added.Add(now.takenID(before, e)...)
		}
		if faults := now.faults(e); len(faults) > 0 {
			found.sort(following(was.faults(before.Entry(change.From)), moved), faults)
		}
	}
	for _, change := range changes {
		if old := before.Entry(change.From); old != nil {
			found.Added.Add(now.lostReferences(before, old, changed)...)
		}
	}
	if now.rules() != oldRules.rules() {
		found.addExisting(c.All(ctx, after))
	}
	return found
}

// following names the records that faults are with by where they have moved to.
func following(faults []fault, moved map[content.Path]content.Path) []fault {
	for _, one := range faults {
		for i, path := range one.with {
			if to, ok := moved[path]; ok {
				one.with[i] = to
			}
		}
	}
	return faults
}

type faultKey struct {
	key  string
	with content.Path
}

func (f fault) keys() []faultKey {
	if len(f.with) == 0 {
		return []faultKey{{key: f.key}}
	}
	keys := make([]faultKey, len(f.with))
	for i, path := range f.with {
		keys[i] = faultKey{f.key, path}
	}
	return keys
}

// sort files each fault in now under Added or Existing.
func (f *Findings) sort(was, now []fault) {
	balance := map[faultKey]int{}
	for _, old := range was {
		for _, key := range old.keys() {
			balance[key]--
		}
	}
	for _, one := range now {
		for _, key := range one.keys() {
			balance[key]++
		}
	}
	for _, one := range now {
		if slices.ContainsFunc(one.keys(), func(key faultKey) bool { return balance[key] > 0 }) {
			f.Added.Add(one.Problem)
		} else {
			f.Existing.Add(one.Problem)
		}
	}
}

func (f *Findings) addExisting(faults, _ problem.List) {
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
