package workspace

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// mostNames bounds the search for what a mistyped name stands for.
const mostNames = 5000

// recordNotFound says that text names nothing, and what the user may have meant. A
// hint never names what they may not read.
func recordNotFound(b *branch, text Selector, lang Lang, tried []Path) error {
	where := "on live"
	if !b.isLive() {
		where = "in workspace " + string(b.name())
	}
	refusal := problem.New(problem.NotFound, "there is no record %q %s", text, where)
	if original := b.pathOf(content.Key{ID: ID(text)}); lang != "" && original != "" && b.showsFile(original) {
		refusal.Message = "it has no translation into " + string(lang) + " " + where
		return refusal.At(original).Try("to start one, run: stet translate %s %s", problem.Shell(original), problem.Shell(lang))
	}
	for _, path := range tried {
		if !b.isLive() && b.Live.Has(path) && !b.Work.Has(path) && b.reads(path) && b.State.From(path) == nil {
			return refusal.Try("live has it; run: stet workspace update %s", b.name())
		}
		if nearest, near := nearestPath(b, path); near {
			return refusal.Try("did you mean %s?", problem.Shell(nearest))
		}
	}
	if namesake, found := b.namesake(Path(text)); found {
		return refusal.Try("did you mean %s?", problem.Shell(namesake))
	}
	return refusal.Try("for the paths and IDs, run: stet ls -r")
}

// nearestPath corrects the first name in path that is not there.
func nearestPath(b *branch, path Path) (Path, bool) {
	wrong := path
	for !b.Work.IsFolder(wrong.Dir()) {
		wrong = wrong.Dir()
	}
	children := b.Work.Children(wrong.Dir())
	var names []string
	for _, child := range children[:min(len(children), mostNames)] {
		names = append(names, child.Name)
	}
	for _, typed := range []string{wrong.Name(), wrong.Name() + ".yaml", wrong.Name() + ".md"} {
		name, near := problem.Nearest(typed, names)
		if guess := path.Rebase(wrong, wrong.Dir().Join(name)); near && guess != path && b.knows(guess) {
			return guess, true
		}
	}
	return "", false
}

// namesake finds the only file, in any folder, whose name is typed's or a slip away from it.
func (b *branch) namesake(typed Path) (only Path, found bool) {
	stem := func(p Path) string { return strings.TrimSuffix(p.Name(), p.Ext()) }
	seen, want := 0, stem(typed)
	for path := range b.Work.Files("") {
		if seen++; seen > mostNames {
			break
		}
		if name := stem(path); (name == want || problem.OneSlip(name, want)) && b.showsFile(path) {
			if only != "" {
				return "", false
			}
			only = path
		}
	}
	return only, only != ""
}
