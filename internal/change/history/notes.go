package history

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Ref holds the notes of every record.
const Ref repo.Ref = "refs/stet/history"

// Notes are what users have added to one record's history, or taken from it.
type Notes struct {
	Format     int          `json:"format"`
	ID         content.ID   `json:"id"`
	Lang       content.Lang `json:"lang,omitempty"`
	Snapshots  []Snapshot   `json:"snapshots,omitempty"`
	Amendments []Amendment  `json:"amendments,omitempty"`
	Forgotten  []Act        `json:"forgotten,omitempty"`
}

// An Act is who did something to a version, and when.
type Act struct {
	Version content.Version `json:"version"`
	// Path tells apart the versions of one imported commit, which share a name.
	Path content.Path `json:"path,omitempty"`
	User content.User `json:"user"`
	Time time.Time    `json:"time"`
}

// A Snapshot is a named state of a record, on live or in a workspace.
type Snapshot struct {
	Act
	Title     string            `json:"title,omitempty"`
	Workspace content.Workspace `json:"workspace"`
	// It was made from Parent or, without one, from the version whose file was Base.
	Parent content.Version `json:"parent,omitempty"`
	Base   repo.Hash       `json:"base,omitzero"`
	File   draft.Placed    `json:"file"`
}

// An Amendment gives an old version other content.
type Amendment struct {
	Act
	Message string    `json:"message,omitempty"`
	File    repo.File `json:"file"`
}

// A Notebook is the notes at one commit of Ref, and the changes to be made to them.
type Notebook struct {
	batch        *repo.Batch
	commit, tree repo.Hash
	changed      map[content.Path]repo.File
}

// OpenNotebook returns the notes as they are now.
func OpenNotebook(r *repo.Repo, batch *repo.Batch) (*Notebook, error) {
	hash, err := r.Ref(Ref)
	book := &Notebook{batch: batch, commit: hash, changed: map[content.Path]repo.File{}}
	if err != nil || hash.IsZero() {
		return book, err
	}
	commit, err := batch.Commit(hash)
	book.tree = commit.Tree
	return book, err
}

// IsEmpty reports whether no record has notes.
func (b *Notebook) IsEmpty() bool { return b.tree.IsZero() }

// notesPath spreads records over folders, so that a note costs the same however many there are.
func notesPath(key content.Key) content.Path {
	sum := sha256.Sum256([]byte(string(key.Lang) + "/" + string(key.ID)))
	return shardedPath("records", hex.EncodeToString(sum[:16])) + ".yaml"
}

func shardedPath(folder content.Path, name string) content.Path {
	return folder.Join(name[:2]).Join(name[2:])
}

// Empty reports whether no record has notes.
func (b *Notebook) Empty() bool { return b.commit.IsZero() }

// Read returns a record's notes, which may be empty.
func (b *Notebook) Read(key content.Key) (Notes, error) {
	path := notesPath(key)
	file, err := b.batch.Lookup(b.tree, path)
	if err != nil || file.IsZero() {
		return Notes{Format: draft.Format, ID: key.ID, Lang: key.Lang}, err
	}
	data, err := b.batch.Blob(file.Hash)
	if err != nil {
		return Notes{}, err
	}
	notes, err := record.Decode[Notes](data)
	if err != nil {
		return Notes{}, fmt.Errorf("cannot read %s in %s: %w", path, Ref, err)
	}
	if notes.Format > draft.Format {
		return Notes{}, problem.New(problem.Invalid, "%s in %s is stored in format %d, and this stet reads up to %d",
			path, Ref, notes.Format, draft.Format).Try("install a newer stet")
	}
	return notes, nil
}

// Write replaces a record's notes. Nothing is stored until the update from Stage is applied.
func (b *Notebook) Write(notes Notes) error {
	data, err := record.Encode(notes)
	if err != nil {
		return err
	}
	b.changed[notesPath(content.Key{ID: notes.ID, Lang: notes.Lang})] = repo.File{Hash: b.batch.AddBlob(data), Mode: repo.Regular}
	for _, s := range notes.Snapshots {
		if s.Workspace != content.Live {
			b.keepReachable(s.File.File)
		}
	}
	for _, a := range notes.Amendments {
		b.keepReachable(a.File)
	}
	return nil
}

// keepReachable puts a file that only notes refer to in the notes' tree, so that git gc keeps it.
func (b *Notebook) keepReachable(file repo.File) {
	if file.Mode != repo.Submodule {
		b.changed[shardedPath("files", file.Hash.String())] = repo.File{Hash: file.Hash, Mode: repo.Regular}
	}
}

// Stage returns the update that stores what was written.
func (b *Notebook) Stage(by repo.Signature, message string) (repo.RefUpdate, error) {
	tree, err := b.batch.EditTree(b.tree, b.changed)
	commit := b.batch.AddCommit(repo.Commit{Tree: tree, Parents: []repo.Hash{b.commit}, Author: by, Committer: by, Message: message + "\n"})
	return repo.RefUpdate{Ref: Ref, Old: b.commit, New: commit}, err
}

// LastSnapshot returns the newest snapshot that is not forgotten, or nil.
func (n Notes) LastSnapshot() *Snapshot {
	for _, s := range slices.Backward(n.Snapshots) {
		if !slices.ContainsFunc(n.Forgotten, func(a Act) bool { return a.Version == s.Version }) {
			return &s
		}
	}
	return nil
}
