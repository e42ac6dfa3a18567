// Package tracking keeps what Stet knows about the commits of a hosted branch.
//
// Those commits are the host's, so they cannot carry trailers that are private, and
// theirs cannot be believed. Each has a [Note] instead, under refs/stet/. A [Line]
// reads commits with their notes applied, and so the rest of Stet need not know.
package tracking

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

const (
	// NotesRef holds the notes. A commit's note is stored before live moves to it.
	NotesRef repo.Ref = "refs/stet/upstream/notes"
	// Resets is the prefix of the refs that keep each tip that live left for another history.
	Resets repo.Ref = "refs/stet/upstream/resets/"

	noteFile = "note.json"
	// importedFile is among the notes of a site that began as a copy of its upstream.
	importedFile content.Path = "imported"
)

// A Note is what Stet knows about one commit of live.
type Note struct {
	// Hosted is set if the upstream's branch has had the commit.
	Hosted bool `json:"hosted,omitempty"`
	// Previous is what was live before, if that is not the commit's first parent.
	Previous repo.Hash `json:"previous,omitzero"`
	// Message stands for the commit's own, and has the trailers.
	Message string `json:"message,omitempty"`
	// Report lists what Stet would have refused in a commit from the upstream.
	Report problem.List `json:"report,omitempty"`

	InForce `json:"-"`
}

// InForce has the files that count in place of a commit's own.
type InForce struct {
	// Policy is the last valid policy, or zero if the commit's own is valid.
	Policy repo.File
	// KeptIDs is stet.ids.yaml as Stet would have it, or nil if the commit has that. Zero is no file.
	KeptIDs *repo.File
}

// A Line reads a repository as its notes stood at one moment. Each commit of live
// has its note's message, and what was live before it as its first parent.
// It serves one goroutine, but for the methods that it does not override.
type Line struct {
	repo.Reader
	// Tracks is set if the site publishes to an upstream.
	Tracks bool

	notes, tree repo.Hash // zero if there are no notes
	imported    bool
	added       map[repo.Hash]Note
}

// Plain returns the line of a repository that has no notes.
func Plain(objects repo.Reader) *Line { return &Line{Reader: objects} }

// Read returns the line of r, whose objects it reads through objects. A caller reads live's ref first.
func Read(r *repo.Repo, objects repo.Reader) (*Line, error) {
	notes, err := r.Ref(NotesRef)
	if err != nil || notes.IsZero() {
		return Plain(objects), err
	}
	commit, err := r.Commit(notes)
	if err != nil {
		return nil, err
	}
	imported, err := r.Lookup(commit.Tree, importedFile)
	return &Line{Reader: objects, notes: notes, tree: commit.Tree, imported: !imported.IsZero()}, err
}

// HasNotes reports whether the site has ever tracked an upstream.
func (l *Line) HasNotes() bool { return !l.notes.IsZero() }

// Commit implements [repo.Reader].
func (l *Line) Commit(hash repo.Hash) (repo.Commit, error) {
	commit, err := l.Reader.Commit(hash)
	if err != nil {
		return commit, err
	}
	note, err := l.Note(hash)
	switch {
	case note.Message != "":
		commit.Message = note.Message
	case l.imported:
		commit.Message = ledger.Disown(commit.Message)
	}
	if !note.Previous.IsZero() {
		commit.Parents = slices.Concat([]repo.Hash{note.Previous}, commit.Parents)
	}
	return commit, err
}

// Note returns a commit's note, which is zero if it has none.
func (l *Line) Note(commit repo.Hash) (Note, error) {
	note, isAdded := l.added[commit]
	if isAdded || !l.HasNotes() {
		return note, nil
	}
	file, err := l.Lookup(l.tree, folderOf(commit).Join(noteFile))
	if err != nil || file.IsZero() {
		return note, err
	}
	if err := readJSON(l, file, &note); err != nil {
		return note, fmt.Errorf("cannot read the note on %s in %s: %w", commit.Short(), NotesRef, err)
	}
	note.InForce, err = l.InForce(commit)
	return note, err
}

// InForce returns that part of a commit's note, without the cost of reading the rest.
func (l *Line) InForce(commit repo.Hash) (InForce, error) {
	note, isAdded := l.added[commit]
	if isAdded || !l.HasNotes() {
		return note.InForce, nil
	}
	policy, err := l.Lookup(l.tree, folderOf(commit).Join(string(content.PolicyPath)))
	if err != nil {
		return InForce{}, err
	}
	keptIDs, err := l.Lookup(l.tree, folderOf(commit).Join(string(content.IDsPath)))
	switch {
	case keptIDs.IsZero():
		return InForce{Policy: policy}, err
	case keptIDs.Hash == repo.HashBlob(nil):
		keptIDs = repo.File{}
	}
	return InForce{Policy: policy, KeptIDs: &keptIDs}, err
}

// Add gives a commit a note, in memory. Stage stores it.
func (l *Line) Add(commit repo.Hash, note Note) {
	if l.added == nil {
		l.added = map[repo.Hash]Note{}
	}
	l.added[commit] = note
}

// MarkImported has Stage record that no commit without a note is Stet's.
func (l *Line) MarkImported() { l.imported = true }

// Stage returns the update that stores the notes that Add gave to commits. A Line stages once.
func (l *Line) Stage(batch *repo.Batch, by repo.Signature, commits ...repo.Hash) (repo.RefUpdate, error) {
	files := map[content.Path]repo.File{}
	if l.imported {
		files[importedFile] = addFile(batch, nil)
	}
	for _, commit := range commits {
		note := l.added[commit]
		var keptIDs repo.File
		if note.KeptIDs != nil {
			if keptIDs = *note.KeptIDs; keptIDs.IsZero() {
				keptIDs = addFile(batch, nil)
			}
		}
		folder := folderOf(commit)
		files[folder.Join(noteFile)] = addJSON(batch, note)
		files[folder.Join(string(content.PolicyPath))] = note.Policy
		files[folder.Join(string(content.IDsPath))] = keptIDs
	}
	tree, err := batch.EditTree(l.tree, files)
	if tree == l.tree {
		return repo.RefUpdate{Ref: NotesRef, Old: l.notes, New: l.notes}, err
	}
	next := batch.AddCommit(repo.Commit{
		Tree:      tree,
		Parents:   []repo.Hash{l.notes},
		Author:    by,
		Committer: by,
		Message:   "Note " + problem.Count(len(commits), "commit") + "\n",
	})
	return repo.RefUpdate{Ref: NotesRef, Old: l.notes, New: next}, err
}

// KeepTip returns the update that records that live leaves tip for a history that lacks it.
func KeepTip(r *repo.Repo, tip repo.Hash) (repo.RefUpdate, error) {
	ref := Resets + repo.Ref(tip.String())
	old, err := r.Ref(ref)
	return repo.RefUpdate{Ref: ref, Old: old, New: tip}, err
}

func folderOf(commit repo.Hash) content.Path {
	digits := commit.String()
	return content.Path("commits/" + digits[:2] + "/" + digits[2:])
}

func addFile(batch *repo.Batch, data []byte) repo.File {
	return repo.File{Hash: batch.AddBlob(data), Mode: repo.Regular}
}

func addJSON[T Note | Push](batch *repo.Batch, value T) repo.File {
	data, _ := json.Marshal(value) // plain data cannot fail
	return addFile(batch, append(data, '\n'))
}

func readJSON[T Note | Push](objects repo.Reader, file repo.File, into *T) error {
	data, err := objects.Blob(file.Hash)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

// Latest reads each commit as a [Line] would that was read just then. It is for work that lasts.
type Latest struct{ *repo.Repo }

// Commit implements [repo.Reader].
func (l Latest) Commit(hash repo.Hash) (repo.Commit, error) {
	line, err := Read(l.Repo, l.Repo)
	if err != nil {
		return repo.Commit{}, err
	}
	return line.Commit(hash)
}
