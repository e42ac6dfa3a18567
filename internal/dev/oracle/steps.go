package oracle

import (
	"fmt"
	"path"
	"slices"
)

// A step is one thing that people do. It may be refused, or find nothing to do.
type step struct {
	name   string
	weight int // how often it is chosen, against the others
	kind   stepKind
	run    func(*story, workspace)
}

type stepKind int

const (
	anyStep stepKind = iota
	// A changeStep makes drafts. Other steps use these too, to race, review and schedule them.
	changeStep
)

// allSteps is the table of steps. It is a function because some steps take others.
func allSteps() []step {
	return []step{
		{"set a field", 6, changeStep, setField},
		{"create a record", 2, changeStep, createRecord},
		{"copy a record", 2, changeStep, copyRecord},
		{"translate a record", 3, changeStep, translate},
		{"move a record", 6, changeStep, moveRecord},
		{"move a folder", 3, changeStep, moveFolder},
		{"delete a record or a folder", 2, changeStep, deleteByCommand},
		{"edit by hand", 8, changeStep, editByHand},
		{"add a file by hand", 2, changeStep, addByHand},
		{"move by hand", 3, changeStep, moveByHand},
		{"delete by hand", 2, changeStep, deleteByHand},
		{"renumber two files", 3, changeStep, renumber},
		{"replace a file with one from the same template", 2, changeStep, replaceFromTemplate},
		{"have a file in the folder briefly", 2, changeStep, addBriefly},
		{"take a file away and put it back", 2, changeStep, removeBriefly},
		{"push", 3, changeStep, push},

		{"race a colleague", 18, anyStep, race},
		{"rewrite a text that a colleague rewrites", 4, anyStep, rewriteTogether},
		{"choose the name that a colleague chooses", 1, anyStep, nameTogether},
		{"save an editor's old buffer", 1, anyStep, saveOldBuffer},
		{"get approvals", 5, anyStep, getApprovals},
		{"reject or withdraw", 3, anyStep, sendBack},
		{"suggest a value, and accept it", 5, anyStep, suggest},
		{"publish", 6, anyStep, publishOnce},
		{"publish one language", 8, anyStep, publishLanguage},
		{"finish the work", 6, anyStep, finish},
		{"schedule", 2, anyStep, schedule},
		{"unpublish", 4, anyStep, unpublish},
		{"publish with an expiry", 1, anyStep, expire},
		{"update", 4, anyStep, update},
		{"discard", 2, anyStep, discard},
		{"close and open the folder", 1, anyStep, reopen},
		{"delete the workspace", 2, anyStep, deleteWorkspace},
		{"run an old undo", 2, anyStep, undoLate},

		{"edit live in place", 2, anyStep, editInPlace},
		{"revert", 5, anyStep, revert},
		{"roll back", 3, anyStep, rollBack},
		{"restore from the trash", 3, anyStep, restore},
		{"forget a version", 1, anyStep, forget},

		{"change the policy", 4, anyStep, changePolicy},
		{"close or open a page", 2, anyStep, changeAccess},
		{"look into a closed page", 2, anyStep, pry},
		{"end a token", 1, anyStep, endToken},
		{"start or stop the daemon", 3, anyStep, toggleDaemon},
		{"commit on the mirror's host", 2, anyStep, commitOnHost},
	}
}

// pickStep chooses a step of a kind by weight.
func pickStep(s *story, kind stepKind) step {
	var choices []step
	for _, step := range allSteps() {
		if kind == anyStep || step.kind == kind {
			for range step.weight {
				choices = append(choices, step)
			}
		}
	}
	return pick(s, choices)
}

// makeChange takes a step that makes drafts, as part of another step.
func makeChange(s *story, w workspace) {
	step := pickStep(s, changeStep)
	s.tell("# %s: %s", w.name, step.name)
	s.take(step, w)
}

// sections are the folders that stay where they are, since stages name them.
var sections = []string{"news", "press", "hr"}

// pickFile chooses a file that suits, most often the story's favourite, or returns "".
func pickFile(s *story, files tree, suits func(name string) bool) string {
	names := slices.DeleteFunc(files.paths(), func(name string) bool { return !suits(name) || refIn(files[name]) == "" })
	name := pick(s, names)
	if favourite := files.find(s.favourite); s.chance(60) && slices.Contains(names, favourite) {
		return favourite
	}
	return name
}

func anyFile(string) bool { return true }

// isLoose reports whether a file can be moved or deleted without its folder.
func isLoose(name string) bool { return !isPageRecord(name) }

// pickFolder chooses a folder that can be moved or deleted, or returns "".
func pickFolder(s *story, files tree) string {
	name := pickFile(s, files, func(name string) bool {
		return path.Dir(name) != "." && !slices.Contains(sections, path.Dir(name))
	})
	if name == "" {
		return ""
	}
	return path.Dir(name)
}

// newPath makes up a path that nothing has had, most often in a section that is reviewed.
func newPath(s *story, files tree, extension string) string {
	folder := pick(s, []string{"press", "press", "news", pickFolder(s, files)})
	s.paths++
	return path.Join(folder, fmt.Sprintf("n%d%s", s.paths, extension))
}

// newText returns the text of a new record. Some have an ID of their own, or Windows line ends.
func newText(s *story, name string) string {
	template := templateFor(name)
	if template == yamlTemplate && s.chance(50) {
		template = "id: REF\n" + template
	}
	lineEnd := "\n"
	if s.chance(15) {
		lineEnd = "\r\n"
	}
	return s.ledger.newFile(template, lineEnd)
}
