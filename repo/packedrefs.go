package repo

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
)

// coarsestFileTime is the longest interval in which a file system may give two
// writes the same modification time.
const coarsestFileTime = 2 * time.Second

// A packedCache is the packed-refs file as it was last read.
type packedCache struct {
	mu   sync.Mutex
	refs map[Ref]Hash
	info fs.FileInfo // nil if the file could still change without its stat changing
}

func (s *refStore) packedPath() string { return filepath.Join(s.dirs.common, "packed-refs") }

// readPacked returns a map that is shared and must not be changed.
func (s *refStore) readPacked() (map[Ref]Hash, error) {
	now := time.Now()
	info, err := os.Stat(s.packedPath())
	if err != nil {
		return nil, unlessAbsent(err)
	}
	c := &s.packed
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.info != nil && sameVersion(c.info, info) {
		return c.refs, nil
	}
	refs, err := parsePacked(s.packedPath())
	if err != nil {
		return nil, err
	}
	c.refs = refs
	c.info = nil
	if now.Sub(info.ModTime()) > coarsestFileTime {
		c.info = info
	}
	return refs, nil
}

func parsePacked(path string) (map[Ref]Hash, error) {
	lines, err := readLines(path)
	refs := make(map[Ref]Hash, len(lines))
	for i, line := range lines {
		if line[0] == '#' || line[0] == '^' { // The header, or the target of a tag.
			continue
		}
		digits, name, _ := strings.Cut(line, " ")
		h, err := ParseHash(digits)
		if err != nil || name == "" {
			return nil, fmt.Errorf("%s:%d: the line is not a hash and a ref's name", path, i+1)
		}
		refs[Ref(name)] = h
	}
	return refs, err
}

// removePacked durably drops a ref from packed-refs, whose lock the caller holds. It
// reports whether the file was replaced, even if an error followed.
func (s *refStore) removePacked(name Ref) (replaced bool, err error) {
	lines, err := readLines(s.packedPath())
	if err != nil {
		return false, err
	}
	var kept []byte
	found, dropping := false, false
	for _, line := range lines {
		if line[0] != '^' { // A tag's target goes with the line before it.
			_, lineName, _ := strings.Cut(line, " ")
			dropping = Ref(lineName) == name
		}
		if dropping {
			found = true
		} else {
			kept = append(append(kept, line...), '\n')
		}
	}
	if !found {
		// An earlier attempt may have replaced the file and failed to sync.
		return false, disk.SyncDir(s.dirs.common)
	}
	file, err := disk.CreateTemp(s.dirs.common, disk.TempPrefix, filePerm)
	if err != nil {
		return false, err
	}
	defer file.Discard()
	if _, err := file.Write(kept); err != nil {
		return false, err
	}
	if err := file.MoveTo(s.packedPath()); err != nil {
		return false, err
	}
	return true, disk.SyncDir(s.dirs.common)
}
