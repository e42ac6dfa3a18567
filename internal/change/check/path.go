package check

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/index"
)

// pathFaults finds names that some systems could not check out. e may be nil.
func (t *treeChecker) pathFaults(e *index.Entry) []fault {
	if e == nil {
		return nil
	}
	if err := e.Path.Validate(); err != nil {
		return faultsOf(problem.New(problem.Invalid, "%v", err).At(e.Path).Try("rename the file"))
	}
	var faults []fault
	// Each folder on the way can clash, as well as the file.
	for at := e.Path; at != ""; at = at.Dir() {
		for _, name := range t.namesLike(at) {
			if name != at.Name() {
				clash := CaseClash(e.Path, at.Name(), t.Name(at.Dir().Join(name)))
				faults = append(faults, fault{Problem: clash, key: "case " + at.Name()})
			}
		}
	}
	return faults
}

// CaseClash says that a name in path is the same as another on macOS and Windows.
func CaseClash(path content.Path, name, other string) problem.Problem {
	return problem.New(problem.Invalid, "the name %q differs from %s only in case or in how accents are stored", name, other).
		At(path).Try("choose another name: macOS and Windows cannot hold both")
}

// Fold returns the form in which file systems that ignore case compare a name.
func Fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// Folded returns the names in a folder by their Fold.
func Folded(tree index.Tree, folder content.Path) map[string][]string {
	names := map[string][]string{}
	for _, child := range tree.Children(folder) {
		folded := Fold(child.Name)
		names[folded] = append(names[folded], child.Name)
	}
	return names
}

// namesLike returns the names in path's folder that fold as its own does, its own included.
func (t *treeChecker) namesLike(path content.Path) []string {
	folder := path.Dir()
	if t.folded[folder] == nil {
		t.folded[folder] = Folded(t.view.Tree, folder)
	}
	return t.folded[folder][Fold(path.Name())]
}
