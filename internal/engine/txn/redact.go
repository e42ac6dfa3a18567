package txn

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// HiddenRecord is what a message says in place of a path that the user may not read.
const HiddenRecord = "a record that you may not read"

// hiddenMessages start the message of a redacted problem, by its kind.
var hiddenMessages = map[problem.Kind]string{
	problem.Denied:   "a right is missing on ",
	problem.Conflict: "there is a conflict in ",
	problem.Stage:    "a stage is holding ",
	problem.Hook:     "a hook has something to say of ",
}

// Reads reports whether the user may know of the file at path, in the opened
// workspace or else on live.
func (tx *Tx) Reads(path content.Path) bool {
	switch {
	case path == "":
		return true
	case tx.Opened == nil:
		return tx.ReadsAll || tx.Guard.ReadsPublished(path)
	}
	return tx.Opened.Reads(path)
}

// NameOf returns how a message refers to a file: by its path if the user may read it.
func (tx *Tx) NameOf(path content.Path) string {
	if tx.Reads(path) {
		return string(path)
	}
	return HiddenRecord
}

// Redact leaves only the kind of each problem that is about a record the user
// may not read. Begin passes every error and warning through it.
func (tx *Tx) Redact(problems problem.List) problem.List {
	var shown problem.List
	for _, p := range problems {
		if !tx.Reads(p.Path) {
			start := cmp.Or(hiddenMessages[p.Kind], "there is a problem in ")
			p = problem.New(p.Kind, "%s", start+HiddenRecord).Try("ask someone who may read it")
		}
		shown.Add(p)
	}
	return shown
}
