package lookup

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// maxNames bounds each search for what a mistyped name stands for.
const maxNames = 5000

// recordNotFound says that selector names nothing, and what the user may have
// meant. A hint never names what they may not read.
func recordNotFound(w *txn.Workspace, selector request.Selector, lang content.Lang, tried []content.Path) error {
	where := "on live"
	if !w.IsLive() {
		where = "in workspace " + string(w.Name())
	}
	if lang != "" {
		if original := originalNamed(w, selector, tried); original != "" {
			refusal := problem.New(problem.NotFound, "it has no translation into %s %s", lang, where).At(original)
			if isNewOnLive(w, w.Work.InLanguage(original, lang)) {
				return refusal.Try("live has it; run: %s", problem.Stet("workspace", "update", w.Name()))
			}
			return refusal.Try("to start one, run: %s", problem.Stet("translate", original, lang))
		}
	}

	refusal := problem.New(problem.NotFound, "there is no record %q %s", selector, where)
	for _, path := range tried {
		if isNewOnLive(w, path) {
			return refusal.Try("live has it; run: %s", problem.Stet("workspace", "update", w.Name()))
		}
		if nearest, found := nearestPath(w, path); found {
			return refusal.Try("did you mean %s?", problem.Shell(nearest))
		}
	}
	// A visitor's 404 is routine and anyone can cause one, so it gets no search of the whole site.
	if !w.Tx.Session.IsVisitor() {
		if similar, found := findSimilarName(w, content.Path(selector)); found {
			return refusal.Try("did you mean %s?", problem.Shell(similar))
		}
	}
	return refusal.Try("for the paths and IDs, run: %s", problem.Stet("ls", "-r"))
}

// originalNamed returns the original of the file that selector names, by path or by ID, or "".
func originalNamed(w *txn.Workspace, selector request.Selector, tried []content.Path) content.Path {
	var candidates []content.Path
	for _, path := range tried {
		candidates = append(candidates, w.Work.Original(path), path)
	}
	for _, path := range append(candidates, PathOf(w, content.Key{ID: content.ID(selector)})) {
		if path != "" && w.Work.Has(path) && w.ShowsFile(path) {
			return path
		}
	}
	return ""
}

// isNewOnLive reports whether the workspace lacks path only because it is behind live.
func isNewOnLive(w *txn.Workspace, path content.Path) bool {
	if w.IsLive() || !w.Live.Has(path) || w.Work.Has(path) {
		return false
	}
	return w.Reads(path) && w.State.From(path) == nil
}

// nearestPath corrects the first name in path that is not there.
func nearestPath(w *txn.Workspace, path content.Path) (nearest content.Path, found bool) {
	wrong := path
	for !w.Work.IsFolder(wrong.Dir()) {
		wrong = wrong.Dir()
	}
	children := w.Work.Children(wrong.Dir())
	var names []string
	for _, child := range children[:min(len(children), maxNames)] {
		names = append(names, child.Name)
	}
	// The user may also have left the extension out.
	for _, ext := range append([]string{""}, w.Live.Policy.Names.Extensions()...) {
		name, near := problem.Nearest(wrong.Name()+ext, names)
		if !near {
			continue
		}
		guess := path.Rebase(wrong, wrong.Dir().Join(name))
		if guess != path && Knows(w, guess) {
			return guess, true
		}
	}
	return "", false
}

// findSimilarName finds the only file, in any folder, whose name is the typed
// one or one typo away from it. Extensions do not count.
func findSimilarName(w *txn.Workspace, typed content.Path) (only content.Path, found bool) {
	stem := func(p content.Path) string { return strings.TrimSuffix(p.Name(), p.Ext()) }
	want := stem(typed)
	seen := 0
	for path := range w.Work.Files("") {
		seen++
		if seen > maxNames {
			break
		}
		name := stem(path)
		similar := name == want || problem.OneSlip(name, want)
		if !similar || !w.ShowsFile(path) {
			continue
		}
		if only != "" {
			return "", false
		}
		only = path
	}
	return only, only != ""
}
