package workspace

import (
	"github.com/stet-content/stet/internal/base/problem"
)

const hiddenRecord = "a record that you may not read"

// reads reports whether the user may know of the file at path, in the workspace at hand or on live.
func (op *operation) reads(path Path) bool {
	switch {
	case path == "":
		return true
	case op.branch == nil:
		return op.readsAll || op.guard.ReadsPublished(path)
	}
	return op.branch.reads(path)
}

// name is how a message refers to another file.
func (op *operation) name(path Path) string {
	if op.reads(path) {
		return string(path)
	}
	return hiddenRecord
}

var hiddenMessages = map[ProblemKind]string{
	problem.Denied:   "a right is missing on ",
	problem.Conflict: "there is a conflict in ",
	problem.Stage:    "a stage is holding ",
	problem.Hook:     "a hook has something to say of ",
}

// redact leaves only the kind of each problem that is about a record the user
// may not read. Every problem passes through here on its way out.
func (op *operation) redact(problems Problems) Problems {
	var shown Problems
	for _, p := range problems {
		if !op.reads(p.Path) {
			message, ok := hiddenMessages[p.Kind]
			if !ok {
				message = "there is a problem in "
			}
			p = problem.New(p.Kind, "%s", message+hiddenRecord).Try("ask someone who may read it")
		}
		shown.Add(p)
	}
	return shown
}
