package repo

import (
	"bufio"
	"crypto/sha1"
	"encoding/binary"
	"hash"
	"hash/crc32"
	"io"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/idxfile"
	"golang.org/x/sync/errgroup"
)

// writePack stores objects as one pack without deltas, which Upkeep adds
// later. It leaves the syncing of the folder to its caller.
func (s *objectStore) writePack(objects []*stagedObject) error {
	packFile, err := s.createTemp()
	if err != nil {
		return err
	}
	defer packFile.Discard()
	indexFile, err := s.createTemp()
	if err != nil {
		return err
	}
	defer indexFile.Discard()

	index, err := encodePack(packFile, objects)
	if err != nil {
		return err
	}
	stem := filepath.Join(s.packDir(), "pack-"+Hash(index.PackfileChecksum).String())
	var group errgroup.Group
	group.Go(packFile.Finish)
	group.Go(func() error {
		if err := encodeIndex(indexFile, index); err != nil {
			return err
		}
		return indexFile.Finish()
	})
	if err := group.Wait(); err != nil {
		return err
	}
	// The index goes last: git gc removes one that has no pack.
	if err := packFile.MoveTo(stem + ".pack"); err != nil {
		return err
	}
	return indexFile.MoveTo(stem + ".idx")
}

// A packStream keeps the sums and the offset that a pack's index needs.
type packStream struct {
	out    *bufio.Writer // It remembers its first error until Flush.
	sum    hash.Hash
	crc    uint32
	offset uint64
}

func (p *packStream) Write(data []byte) (int, error) {
	p.sum.Write(data)
	p.crc = crc32.Update(p.crc, crc32.IEEETable, data)
	p.offset += uint64(len(data))
	return p.out.Write(data)
}

func encodePack(w io.Writer, objects []*stagedObject) (*idxfile.MemoryIndex, error) {
	stream := &packStream{out: bufio.NewWriterSize(w, bufferFor(objects)), sum: sha1.New()}
	header := binary.BigEndian.AppendUint32([]byte("PACK\x00\x00\x00\x02"), uint32(len(objects)))
	_, _ = stream.Write(header)
	var index idxfile.Writer
	for _, o := range objects {
		start := stream.offset
		stream.crc = 0
		_, _ = stream.Write(packEntryHeader(o.object))
		if err := deflate(stream, nil, o.object); err != nil {
			return nil, err
		}
		index.Add(plumbing.Hash(o.name), start, stream.crc)
	}
	checksum := plumbing.Hash(stream.sum.Sum(nil))
	_, _ = stream.Write(checksum[:])
	if err := stream.out.Flush(); err != nil {
		return nil, err
	}
	if err := index.OnFooter(checksum); err != nil {
		return nil, err
	}
	return index.Index()
}

// bufferFor lets a small pack go out in one write without a large buffer.
func bufferFor(objects []*stagedObject) int {
	size := 0
	for _, o := range objects {
		size = min(size+len(o.data)+64, writeBuffer)
	}
	return size
}

// packEntryHeader encodes the type and size, as pack.readHeader reads them.
func packEntryHeader(o object) []byte {
	first := byte(o.kind)<<4 | byte(len(o.data)&15)
	rest := uint64(len(o.data) >> 4)
	if rest == 0 {
		return []byte{first}
	}
	return binary.AppendUvarint([]byte{first | 0x80}, rest)
}

func encodeIndex(w io.Writer, index *idxfile.MemoryIndex) error {
	buffered := bufio.NewWriterSize(w, 16<<10)
	if _, err := idxfile.NewEncoder(buffered).Encode(index); err != nil {
		return err
	}
	return buffered.Flush()
}
