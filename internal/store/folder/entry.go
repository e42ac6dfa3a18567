package folder

import (
	"encoding/binary"
	"hash/crc32"
	"io/fs"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// An entry is what is remembered about one file.
type entry struct {
	base repo.File
	// sig, unless it is zero, stands for the base: a file that still has this
	// signature need not be read.
	sig signature
}

// A signature is the part of a file's status that an edit changes.
type signature struct {
	size, mtime, ctime int64
	inode              uint64
	mode               fs.FileMode
}

func signatureOf(info fs.FileInfo) signature {
	inode, ctime := inodeAndChangeTime(info)
	return signature{info.Size(), info.ModTime().UnixNano(), ctime, inode, info.Mode()}
}

// settled reports whether any edit after now is sure to change s. File times
// move in ticks, so an edit in the tick of the last one may not.
func (s signature) settled(now time.Time) bool {
	tick := 50 * time.Millisecond
	if s.ctime%int64(time.Second) == 0 {
		tick = 2 * time.Second
	}
	return s.ctime < now.Add(-tick).UnixNano()
}

// A lag says why a path may not match the remembered tree. Every update looks
// at such paths again.
type lag byte

const (
	inStep  lag = iota
	behind      // held back by an edit, or just saved
	dropped     // its edit was moved away, which may have emptied a folder
	sameLag     // in an outcome: leave the lag as it is
)

// An outcome is a change to the memory of one path. A zero base forgets it.
type outcome struct {
	path  content.Path
	entry entry
	lag   lag
}

// An intent says that a path is about to be given a file, or none.
type intent struct {
	Path content.Path
	Want repo.File
}

// An identity tells a folder from another that took its name.
type identity struct {
	Inode      uint64
	Born       int64
	Generation uint32
}

// A state is what is remembered about the folder as a whole.
type state struct {
	Format   int
	Identity identity
	Tree     repo.Hash
	Stamp    []byte
	Files    int
	Recheck  bool // any path may differ from Tree, not only those that lag
	Adopting bool // files of unknown origin have yet to be given a base
	Intents  []intent
}

const (
	format    = 1
	hashSize  = len(repo.Hash{})
	entrySize = hashSize + 6*8
)

func (e entry) encode() []byte {
	data := append(make([]byte, 0, entrySize+crc32.Size), e.base.Hash[:]...)
	for _, n := range [...]uint64{
		uint64(e.base.Mode), uint64(e.sig.size), uint64(e.sig.mtime), uint64(e.sig.ctime), e.sig.inode, uint64(e.sig.mode),
	} {
		data = binary.LittleEndian.AppendUint64(data, n)
	}
	return data
}

func decodeEntry(key, sealed []byte) (entry, error) {
	data, err := unseal(key, sealed)
	if err != nil || len(data) != entrySize {
		return entry{}, ErrUnknown
	}
	field := func(i int) uint64 { return binary.LittleEndian.Uint64(data[hashSize+8*i:]) }
	return entry{
		base: repo.File{Hash: repo.Hash(data[:hashSize]), Mode: repo.Mode(field(0))},
		sig:  signature{int64(field(1)), int64(field(2)), int64(field(3)), field(4), fs.FileMode(field(5))},
	}, nil
}

// seal appends a checksum of key and value, since bbolt keeps none.
func seal(key, value []byte) []byte {
	return binary.LittleEndian.AppendUint32(value, checksum(key, value))
}

func unseal(key, sealed []byte) ([]byte, error) {
	n := len(sealed) - crc32.Size
	if n < 0 || binary.LittleEndian.Uint32(sealed[n:]) != checksum(key, sealed[:n]) {
		return nil, ErrUnknown
	}
	return sealed[:n], nil
}

func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, value)
}
