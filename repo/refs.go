package repo

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/stet-content/stet/internal/base/problem"
)

// A Ref is the full name of a ref, such as refs/heads/live.
type Ref string

const head Ref = "HEAD"

const lockSuffix = ".lock"

// valid follows git check-ref-format.
func (name Ref) valid() bool {
	text := string(name)
	forbidden := func(r rune) bool { return r <= ' ' || r == 0x7f || strings.ContainsRune(`~^:?*[\`, r) }
	if !strings.HasPrefix(text, "refs/") || strings.HasSuffix(text, ".") || strings.ContainsFunc(text, forbidden) ||
		strings.Contains(text, "..") || strings.Contains(text, "@{") {
		return false
	}
	for part := range strings.SplitSeq(text, "/") {
		if part == "" || part[0] == '.' || strings.HasSuffix(part, lockSuffix) {
			return false
		}
	}
	return true
}

func (name Ref) parent() Ref { return Ref(path.Dir(string(name))) }

func badRefName(name Ref) error {
	return problem.New(problem.Usage, "%q is not a valid name for a Git ref", name).
		Try("use letters, digits and hyphens")
}

// A refStore is the loose refs and the packed-refs file.
type refStore struct {
	dirs    gitDirs
	packed  packedCache
	writing sync.Mutex // so that this process never waits on its own lock files
}

// Ref returns where a ref, or HEAD, points now: the zero Hash if it is absent.
func (r *Repo) Ref(name Ref) (Hash, error) { return r.refs.resolve(name) }

// Refs returns the refs whose full names start with prefix.
func (r *Repo) Refs(prefix Ref) (map[Ref]Hash, error) { return r.refs.list(prefix) }

func (s *refStore) path(name Ref) string {
	if name == head {
		return filepath.Join(s.dirs.own, string(head))
	}
	return filepath.Join(s.dirs.common, filepath.FromSlash(string(name)))
}

// resolve returns where a ref points. It reads the loose file first, because
// git packs a ref before it removes that file.
func (s *refStore) resolve(name Ref) (Hash, error) {
	const maxSymbolicDepth = 5
	for range maxSymbolicDepth {
		if name != head && !name.valid() {
			return Hash{}, badRefName(name)
		}
		text, found, err := readLooseRef(s.path(name))
		if err != nil {
			return Hash{}, err
		}
		if !found {
			packed, err := s.readPacked()
			return packed[name], err
		}
		target, symbolic := strings.CutPrefix(text, "ref:")
		if !symbolic {
			return s.parse(name, text)
		}
		name = Ref(strings.TrimSpace(target))
	}
	return Hash{}, fmt.Errorf("%s: the symbolic refs form a loop", name)
}

func (s *refStore) parse(name Ref, text string) (Hash, error) {
	h, err := ParseHash(text)
	if err != nil {
		return Hash{}, problem.New(problem.Failed, "the ref in %s is damaged: %v", s.path(name), err).
			Try("find its commit with git -C %s fsck, and write that hash into the file", problem.Shell(s.dirs.common))
	}
	return h, nil
}

func readLooseRef(path string) (text string, found bool, err error) {
	data, err := readSmall(path)
	if err == nil || isAbsent(err) {
		return strings.TrimSpace(string(data)), err == nil, nil
	}
	// A folder of other refs may have this name, or have had it a moment ago.
	info, statErr := os.Stat(path)
	isFolder := statErr == nil && info.IsDir()
	if isFolder || isAbsent(statErr) {
		return "", false, nil
	}
	return "", false, err
}

func (s *refStore) list(prefix Ref) (map[Ref]Hash, error) {
	refs := map[Ref]Hash{}
	// Only the deepest folder that the prefix names is read. The "x" stands for
	// any ref in it, since the prefix may end with a slash or in mid-name.
	folder := (prefix + "x").parent()
	if !(folder + "/x").valid() {
		folder = "refs"
	}
	err := s.eachFile(folder, func(name Ref) error {
		if !strings.HasPrefix(string(name), string(prefix)) || !name.valid() {
			return nil
		}
		h, err := s.resolve(name)
		if !h.IsZero() {
			refs[name] = h
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	packed, err := s.readPacked()
	for name, h := range packed {
		if refs[name].IsZero() && strings.HasPrefix(string(name), string(prefix)) {
			refs[name] = h
		}
	}
	return refs, err
}

// eachFile visits the files below a folder of refs, lock files included.
func (s *refStore) eachFile(folder Ref, visit func(Ref) error) error {
	entries, err := os.ReadDir(s.path(folder))
	err = unlessAbsent(err)
	for i := 0; err == nil && i < len(entries); i++ {
		name := folder + "/" + Ref(entries[i].Name())
		if entries[i].Type() == fs.ModeDir {
			err = s.eachFile(name, visit)
		} else {
			err = visit(name)
		}
	}
	return err
}
