package manifest

import (
	"encoding/binary"
	"hash/crc32"
	"io/fs"

	"github.com/stet-content/stet/internal/store/folder/osdir"
	"github.com/stet-content/stet/repo"
)

const (
	format    = 1
	hashSize  = len(repo.Hash{})
	entrySize = hashSize + 6*8
)

// encode returns the hash and then six numbers, with room for the checksum.
func (e Entry) encode() []byte {
	data := append(make([]byte, 0, entrySize+crc32.Size), e.Base.Hash[:]...)
	for _, n := range [...]uint64{
		uint64(e.Base.Mode),
		uint64(e.Signature.Size),
		uint64(e.Signature.ModTime),
		uint64(e.Signature.ChangeTime),
		e.Signature.Inode,
		uint64(e.Signature.Mode),
	} {
		data = binary.LittleEndian.AppendUint64(data, n)
	}
	return data
}

func decodeEntry(key, stored []byte) (Entry, error) {
	data, err := verifyChecksum(key, stored)
	if err != nil || len(data) != entrySize {
		return Entry{}, ErrUnusable
	}
	field := func(i int) uint64 { return binary.LittleEndian.Uint64(data[hashSize+8*i:]) }
	return Entry{
		Base: repo.File{Hash: repo.Hash(data[:hashSize]), Mode: repo.Mode(field(0))},
		Signature: osdir.Signature{
			Size:       int64(field(1)),
			ModTime:    int64(field(2)),
			ChangeTime: int64(field(3)),
			Inode:      field(4),
			Mode:       fs.FileMode(field(5)),
		},
	}, nil
}

// withChecksum appends a checksum of key and value, since bbolt keeps none.
func withChecksum(key, value []byte) []byte {
	return binary.LittleEndian.AppendUint32(value, checksum(key, value))
}

// verifyChecksum returns the value that withChecksum was given.
func verifyChecksum(key, stored []byte) ([]byte, error) {
	n := len(stored) - crc32.Size
	if n < 0 || binary.LittleEndian.Uint32(stored[n:]) != checksum(key, stored[:n]) {
		return nil, ErrUnusable
	}
	return stored[:n], nil
}

func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, value)
}
