package index

import (
	"sync"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

const (
	// requestBudget is how many bytes of files one request may keep.
	requestBudget = 32 << 20
	largestKept   = 64 << 10
	// The repository's own cache is enough for this many reads.
	readsBeforeKeeping = 256

	// Parsed records are large. The first keptParsed stay for the whole request,
	// and after those only the latest recentParsed, as a merge asks for the same
	// few several times in a row.
	keptParsed   = 2_000
	recentParsed = 8
)

// A blobCache keeps the files that one request reads, as bytes and as parsed
// fields. A large publish goes over its files several times, and they do not
// fit in the repository's cache.
//
// When it is full it keeps what it has: if it evicted the oldest, each pass over
// more files than fit would miss every time.
type blobCache struct {
	repo.Reader

	mu        sync.Mutex // files are read on every core
	data      map[repo.Hash][]byte
	reads     int
	bytesLeft int

	// These are used on the request's goroutine only.
	parsed map[fileAt]*record.Value
	recent []fileAt // the entries of parsed past keptParsed, oldest first
	// keepsMore lifts keptParsed for the files in data, whose budget bounds them.
	keepsMore bool
}

// KeepParsed is for a request that goes over the same records several times. It
// spends memory, a few times the request's budget at most, to parse each only once.
func (t Tree) KeepParsed() { t.reader.objects.keepsMore = true }

// newBlobCache returns a cache that keeps about budget bytes of files.
func newBlobCache(objects repo.Reader, budget int) *blobCache {
	return &blobCache{Reader: objects, bytesLeft: budget}
}

// Blob implements [repo.Reader].
func (c *blobCache) Blob(hash repo.Hash) ([]byte, error) {
	if data, ok := c.kept(hash); ok {
		return data, nil
	}
	data, err := c.Reader.Blob(hash)
	if err != nil {
		return nil, err
	}
	c.keep(hash, data)
	return data, nil
}

// Size implements [repo.Reader].
func (c *blobCache) Size(hash repo.Hash) (int64, error) {
	if data, ok := c.kept(hash); ok {
		return int64(len(data)), nil
	}
	return c.Reader.Size(hash)
}

func (c *blobCache) kept(hash repo.Hash) ([]byte, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	data, ok := c.data[hash]
	return data, ok
}

func (c *blobCache) keep(hash repo.Hash, data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.reads++
	if c.reads <= readsBeforeKeeping || c.bytesLeft <= 0 || len(data) > largestKept {
		return
	}
	if c.data == nil {
		c.data = map[repo.Hash][]byte{}
	}
	c.data[hash] = data
	c.bytesLeft -= len(data)
}

// keepParsed keeps a record's parsed fields, and may evict another's.
func (c *blobCache) keepParsed(file fileAt, root *record.Value) {
	if c.parsed[file] != nil {
		return
	}
	if c.parsed == nil {
		c.parsed = map[fileAt]*record.Value{}
	}
	if _, hasBytes := c.kept(file.file.Hash); hasBytes && c.keepsMore {
		c.parsed[file] = root
		return
	}
	if len(c.recent) == recentParsed {
		delete(c.parsed, c.recent[0])
		c.recent = c.recent[1:]
	}
	if len(c.parsed) >= keptParsed {
		c.recent = append(c.recent, file)
	}
	c.parsed[file] = root
}
