package repo

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/gitcmd"
)

// The counts at which Upkeep packs.
const (
	upkeepPacks = 32
	upkeepLoose = 1024
)

// Upkeep packs the repository with the git program if loose objects or small
// packs have piled up, and otherwise costs five folder listings. It joins only
// packs of a similar size, so its cost follows what was added, and it removes
// no object. It is safe beside readers and writers, and returns at once if
// another call or git gc is at work. Meanwhile git gc refuses to start, as it
// does beside another gc.
func (r *Repo) Upkeep(ctx context.Context) error {
	if !r.packing.TryLock() {
		return nil
	}
	defer r.packing.Unlock()
	due, err := r.objects.needsPacking()
	if err != nil || !due {
		return err
	}
	release, err := r.refs.dirs.lockOutGC()
	if err != nil || release == nil {
		return err
	}
	defer release()
	_, err = gitcmd.RunOwn(ctx, r.Dir(), "-c", "pack.threads=1", "-c", "pack.windowMemory=64m",
		"repack", "--geometric=2", "-d", "-l", "-n", "-q", "--no-write-bitmap-index")
	if err != nil {
		return err
	}
	_, err = r.objects.packs.rescan() // Closing the old packs frees their space.
	return err
}

func (s *objectStore) needsPacking() (bool, error) {
	names, err := readNames(s.packDir())
	if err != nil {
		return false, err
	}
	packs := 0
	for _, name := range names {
		stem, isIndex := strings.CutSuffix(name, ".idx")
		isPack := isIndex && name[0] != '.' && hasName(names, stem+".pack")
		if isPack && !hasName(names, stem+".keep") {
			packs++
		}
	}
	// Hashes are spread evenly, so four of the 256 folders stand for all.
	sample := []string{"17", "5a", "9c", "e3"}
	loose := 0
	for _, folder := range sample {
		names, err := readNames(filepath.Join(s.dirs[0], folder))
		if err != nil {
			return false, err
		}
		loose += len(names) * 256 / len(sample)
	}
	return packs >= upkeepPacks || loose >= upkeepLoose, nil
}
