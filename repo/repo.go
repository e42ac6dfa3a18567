// Package repo stores content in a Git repository that git itself can read,
// push to and collect garbage in at the same time.
//
// A [Repo] reads objects and refs. A [Batch] stages new objects and then moves
// refs to them: the objects are durable before any ref names them, and each
// ref is durable before the next one moves. Both are safe for concurrent use.
// Only [Repo.Upkeep] needs the git program.
//
// # What other programs should use
//
// Reading is meant for any program, such as a hook or a site generator: [Open],
// [Reader], [Repo.Ref], [Repo.Refs], the questions about history, and the value
// types such as [Hash], [File] and [Commit].
//
// [Init], [Batch], [Repo.Upkeep] and [Repo.RecoverLocks] are how Stet itself
// writes. They check no permission and no stage rule, and take no site's lock.
// To change a site, use package workspace.
package repo

import (
	"errors"
	"path/filepath"
	"sync"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

var (
	// ErrMoved means that a ref was not where an update expected it.
	ErrMoved = errors.New("the ref has moved")
	// ErrMissing means that there is no such object of the type asked for.
	ErrMissing = errors.New("no such object")

	errClosed = errors.New("the repository is closed")
)

// The caches' budgets, in bytes.
const (
	treeBudget      = 24 << 20
	deltaBaseBudget = 24 << 20
	blobBudget      = 8 << 20
	commitBudget    = 4 << 20
)

// A Repo is an open repository.
type Repo struct {
	refs    *refStore
	objects *objectStore
	shallow map[Hash]bool // commits whose parents a shallow clone lacks

	trees   generationalCache[Hash, []Entry]
	blobs   generationalCache[Hash, []byte]
	commits generationalCache[Hash, Commit]

	packing sync.Mutex // held by Upkeep
}

// initialConfig makes git as careful as this package, and leaves packing to Upkeep.
const initialConfig = `[core]
	repositoryformatversion = 0
	bare = true
	fsync = all
[gc]
	auto = 0
[maintenance]
	auto = false
[receive]
	autogc = false
	fsckObjects = true
`

// Init makes a bare repository in dir, with live as its default branch.
func Init(dir string) (*Repo, error) {
	headPath := filepath.Join(dir, string(head))
	if exists(headPath) {
		return nil, problem.New(problem.Conflict, "%s is already a Git repository", dir).Try("choose another folder")
	}
	for _, folder := range []string{"objects/info", "objects/pack", "refs/heads", "refs/tags"} {
		if err := disk.MkdirAll(filepath.Join(dir, folder), folderPerm); err != nil {
			return nil, err
		}
	}
	if err := disk.WriteFile(filepath.Join(dir, "config"), []byte(initialConfig), filePerm); err != nil {
		return nil, err
	}
	// HEAD comes last because it is what makes the folder a repository.
	if err := disk.WriteFile(headPath, []byte("ref: refs/heads/live\n"), filePerm); err != nil {
		return nil, err
	}
	return Open(dir)
}

// Open opens a bare repository, a checkout, or a checkout's .git.
func Open(dir string) (*Repo, error) {
	dirs, err := findGitDirs(dir)
	if err != nil {
		return nil, err
	}
	if err := dirs.checkFormat(); err != nil {
		return nil, err
	}
	objectDirs, err := withAlternates(nil, filepath.Join(dirs.common, "objects"))
	if err != nil {
		return nil, err
	}
	r := &Repo{refs: &refStore{dirs: dirs}, objects: newObjectStore(objectDirs)}
	r.trees.budget = treeBudget
	r.blobs.budget = blobBudget
	r.commits.budget = commitBudget
	if r.shallow, err = dirs.shallowCommits(); err != nil {
		return nil, err
	}
	return r, nil
}

// Close releases the repository's open files.
func (r *Repo) Close() error {
	r.objects.packs.close()
	return nil
}

// Dir returns the absolute path of the Git directory.
func (r *Repo) Dir() string { return r.refs.dirs.own }
