package index

import (
	"sync"

	"github.com/stet-content/stet/repo"
)

const (
	keptBytes   = 32 << 20
	largestKept = 64 << 10
	// The repository's own cache is enough for this many files.
	keepFrom = 256
)

// A keeper holds on to the records that one request reads. A large publish goes
// over its files several times, and they do not fit in the repository's cache.
type keeper struct {
	repo.Reader

	mu          sync.Mutex
	blobs       map[repo.Hash][]byte
	reads, size int
}

func (k *keeper) Blob(hash repo.Hash) ([]byte, error) {
	k.mu.Lock()
	data, kept := k.blobs[hash]
	k.mu.Unlock()
	if kept {
		return data, nil
	}
	data, err := k.Reader.Blob(hash)
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.reads++; err == nil && k.reads > keepFrom && k.size < keptBytes && len(data) <= largestKept {
		if k.blobs == nil {
			k.blobs = map[repo.Hash][]byte{}
		}
		k.blobs[hash], k.size = data, k.size+len(data)
	}
	return data, err
}

func (k *keeper) Size(hash repo.Hash) (int64, error) {
	k.mu.Lock()
	data, kept := k.blobs[hash]
	k.mu.Unlock()
	if kept {
		return int64(len(data)), nil
	}
	return k.Reader.Size(hash)
}
