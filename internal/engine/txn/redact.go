package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

const HiddenRecord = "a record that you may not read"

// Reads reports whether the user may know of the file at path, in the workspace at hand or on live.
func (tx *Tx) Reads(path content.Path) bool {
	switch {
	case path == "":
		return true
	case tx.Opened == nil:
		return tx.ReadsAll || tx.Guard.ReadsPublished(path)
	}
	return tx.Opened.Reads(path)
}

// NameOf is how a message refers to another file.
func (tx *Tx) NameOf(path content.Path) string {
	if tx.Reads(path) {
		return string(path)
	}
	return HiddenRecord
}

var hiddenMessages = map[problem.Kind]string{
	problem.Denied:   "a right is missing on ",
	problem.Conflict: "there is a conflict in ",
	problem.Stage:    "a stage is holding ",
	problem.Hook:     "a hook has something to say of ",
}

// Redact leaves only the kind of each problem that is about a record the user
// may not read. Every problem passes through here on its way out.
func (tx *Tx) Redact(problems problem.List) problem.List {
	var shown problem.List
	for _, p := range problems {
		if !tx.Reads(p.Path) {
			message, ok := hiddenMessages[p.Kind]
			if !ok {
				message = "there is a problem in "
			}
			p = problem.New(p.Kind, "%s", message+HiddenRecord).Try("ask someone who may read it")
		}
		shown.Add(p)
	}
	return shown
}
