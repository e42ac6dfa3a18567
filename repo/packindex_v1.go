package repo

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// loadVersion1 reads an index in the first format, which git writes under
// pack.indexVersion=1, and keeps it in memory as version 2. It reports whether the file is one.
func (x *packIndex) loadVersion1() bool {
	const (
		fanoutSize = 256 * 4
		entrySize  = 4 + hashSize // an offset, then a name
		isLarge    = 1 << 31
	)
	fanout := make([]byte, fanoutSize)
	if _, err := x.readAt(fanout, 0); err != nil {
		return false
	}
	count := int64(binary.BigEndian.Uint32(fanout[fanoutSize-4:]))
	if x.size != fanoutSize+count*entrySize+2*hashSize {
		return false
	}
	entries := make([]byte, count*entrySize)
	if _, err := x.readAt(entries, fanoutSize); err != nil {
		return false
	}

	var names, offsets, largeOffsets []byte
	for entry := range slices.Chunk(entries, entrySize) {
		names = append(names, entry[4:]...)
		offset := binary.BigEndian.Uint32(entry)
		if offset >= isLarge {
			position := uint32(len(largeOffsets) / 8)
			largeOffsets = binary.BigEndian.AppendUint64(largeOffsets, uint64(offset))
			offset = isLarge | position
		}
		offsets = binary.BigEndian.AppendUint32(offsets, offset)
	}
	// Nothing reads the checksums, so they are left as zeros.
	whole := slices.Concat([]byte(indexMagic), fanout, names, make([]byte, 4*count), offsets, largeOffsets, make([]byte, 2*hashSize))
	x.whole.Store(bytes.NewReader(whole))
	x.size = int64(len(whole))
	return true
}
