package lookup

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// mostNames bounds the search for what a mistyped name stands for.
const mostNames = 5000

// recordNotFound says that text names nothing, and what the user may have meant. A
// hint never names what they may not read.
func recordNotFound(w *txn.Workspace, text request.Selector, lang content.Lang, tried []content.Path) error {
	where := "on live"
	if !w.IsLive() {
		where = "in workspace " + string(w.Name())
	}
	refusal := problem.New(problem.NotFound, "there is no record %q %s", text, where)
	if original := PathOf(w, content.Key{ID: content.ID(text)}); lang != "" && original != "" && w.ShowsFile(original) {
		refusal.Message = "it has no translation into " + string(lang) + " " + where
		return refusal.At(original).Try("to start one, run: stet translate %s %s", problem.Shell(original), problem.Shell(lang))
	}
	for _, path := range tried {
		if !w.IsLive() && w.Live.Has(path) && !w.Work.Has(path) && w.Reads(path) && w.State.From(path) == nil {
			return refusal.Try("live has it; run: stet workspace update %s", w.Name())
		}
		if nearest, near := nearestPath(w, path); near {
			return refusal.Try("did you mean %s?", problem.Shell(nearest))
		}
	}
	if namesake, found := findSimilarName(w, content.Path(text)); found {
		return refusal.Try("did you mean %s?", problem.Shell(namesake))
	}
	return refusal.Try("for the paths and IDs, run: stet ls -r")
}

// nearestPath corrects the first name in path that is not there.
func nearestPath(w *txn.Workspace, path content.Path) (content.Path, bool) {
	wrong := path
	for !w.Work.IsFolder(wrong.Dir()) {
		wrong = wrong.Dir()
	}
	children := w.Work.Children(wrong.Dir())
	var names []string
	for _, child := range children[:min(len(children), mostNames)] {
		names = append(names, child.Name)
	}
	for _, typed := range []string{wrong.Name(), wrong.Name() + ".yaml", wrong.Name() + ".md"} {
		name, near := problem.Nearest(typed, names)
		if guess := path.Rebase(wrong, wrong.Dir().Join(name)); near && guess != path && Knows(w, guess) {
			return guess, true
		}
	}
	return "", false
}

// findSimilarName finds the only file, in any folder, whose name is typed's or a slip away from it.
func findSimilarName(w *txn.Workspace, typed content.Path) (only content.Path, found bool) {
	stem := func(p content.Path) string { return strings.TrimSuffix(p.Name(), p.Ext()) }
	seen, want := 0, stem(typed)
	for path := range w.Work.Files("") {
		if seen++; seen > mostNames {
			break
		}
		if name := stem(path); (name == want || problem.OneSlip(name, want)) && w.ShowsFile(path) {
			if only != "" {
				return "", false
			}
			only = path
		}
	}
	return only, only != ""
}
