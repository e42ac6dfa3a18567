package repo

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"sort"
	"sync"
	"sync/atomic"
)

const (
	indexMagic   = "\xfftOc\x00\x00\x00\x02"
	indexNamesAt = len(indexMagic) + 256*4
	// An index up to this size is read whole, which saves a descriptor.
	smallIndex = 64 << 10
	// One up to this size is read whole once searching it has cost as much.
	mediumIndex    = 32 << 20
	bytesPerSearch = 2 << 10
	// searchWindow is how many names one read takes in.
	searchWindow = 96
)

var (
	errBadIndex = errors.New("the pack index is damaged")
	windows     = sync.Pool{New: func() any { return new([searchWindow * hashSize]byte) }}
)

// A packIndex finds objects in a .idx file without first loading it, so opening
// one takes the same time and memory however many objects it lists.
type packIndex struct {
	file     *os.File
	size     int64
	fanout   [257]uint32                  // where the names with each first byte begin
	whole    atomic.Pointer[bytes.Reader] // nil until load
	searches atomic.Int64
}

func openPackIndex(path string) (*packIndex, error) {
	file, size, err := openSized(path)
	if err != nil {
		return nil, err
	}
	index := &packIndex{file: file, size: size}
	if size <= smallIndex && index.load() {
		index.close()
	}
	err = index.readHeader()
	if errors.Is(err, errBadIndex) && index.loadVersion1() {
		err = index.readHeader()
	}
	if err != nil {
		index.close()
		return nil, err
	}
	return index, nil
}

// load reports whether the index is now in memory. If not, it still works.
func (x *packIndex) load() bool {
	whole := make([]byte, x.size)
	if _, err := x.file.ReadAt(whole, 0); err != nil {
		return false
	}
	x.whole.Store(bytes.NewReader(whole))
	return true
}

func (x *packIndex) readAt(into []byte, offset int64) (int, error) {
	if whole := x.whole.Load(); whole != nil {
		return whole.ReadAt(into, offset)
	}
	return x.file.ReadAt(into, offset)
}

func (x *packIndex) readHeader() error {
	var header [indexNamesAt]byte
	if _, err := x.readAt(header[:], 0); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	for i := range 256 {
		x.fanout[i+1] = binary.BigEndian.Uint32(header[len(indexMagic)+4*i:])
		if x.fanout[i+1] < x.fanout[i] {
			return errBadIndex
		}
	}
	leastSize := x.offsetsAt() + 4*x.count() + 2*hashSize // with the two checksums at the end
	if string(header[:len(indexMagic)]) != indexMagic || x.size < leastSize {
		return errBadIndex
	}
	return nil
}

func (x *packIndex) close() { _ = x.file.Close() }

func (x *packIndex) count() int64 { return int64(x.fanout[256]) }

// offsetsAt returns where the table of offsets starts: after the objects' names and checksums.
func (x *packIndex) offsetsAt() int64 { return int64(indexNamesAt) + x.count()*(hashSize+4) }

// search returns the position of the first name that is not below h. Hashes
// are spread evenly, so the first read is aimed by h's value and rarely misses.
func (x *packIndex) search(h Hash) (position int64, found bool, err error) {
	low := int64(x.fanout[h[0]])
	high := int64(x.fanout[int(h[0])+1])
	if low == high {
		return low, false, nil
	}
	mayLoad := x.size <= mediumIndex && x.whole.Load() == nil
	if mayLoad && x.searches.Add(1) == x.size/bytesPerSearch {
		x.load()
	}
	window := windows.Get().(*[searchWindow * hashSize]byte)
	defer windows.Put(window)
	name := func(i int) []byte { return window[i*hashSize:][:hashSize] }
	// The next two bytes of h say how far through the range it should lie.
	guess := low + (high-low)*int64(binary.BigEndian.Uint16(h[1:]))>>16
	for aim := guess; low < high; aim = (low + high) / 2 {
		from := max(low, aim-searchWindow/2)
		n := int(min(high-from, searchWindow))
		if _, err := x.readAt(window[:n*hashSize], int64(indexNamesAt)+from*hashSize); err != nil {
			return 0, false, err
		}
		i := sort.Search(n, func(i int) bool { return bytes.Compare(name(i), h[:]) >= 0 })
		switch {
		case i == n:
			low = from + int64(n)
		case Hash(name(i)) == h:
			return from + int64(i), true, nil
		case i == 0:
			high = from
		default:
			return from + int64(i), false, nil
		}
	}
	return low, false, nil
}

// offset returns where h starts in the pack, or ErrMissing.
func (x *packIndex) offset(h Hash) (int64, error) {
	const isLarge = 1 << 31 // The rest of the word is then a position in a table of 8-byte offsets.
	position, found, err := x.search(h)
	if err != nil {
		return 0, err
	}
	if !found {
		return 0, ErrMissing
	}
	var word [8]byte
	if _, err := x.readAt(word[:4], x.offsetsAt()+4*position); err != nil {
		return 0, err
	}
	offset := int64(binary.BigEndian.Uint32(word[:]))
	if offset < isLarge {
		return offset, nil
	}
	_, err = x.readAt(word[:], x.offsetsAt()+4*x.count()+8*(offset-isLarge))
	return int64(binary.BigEndian.Uint64(word[:])), err
}

// between returns the names from first to last, both included.
func (x *packIndex) between(first, last Hash) ([]Hash, error) {
	var names []Hash
	position, _, err := x.search(first)
	for ; err == nil && position < x.count(); position++ {
		var h Hash
		_, err = x.readAt(h[:], int64(indexNamesAt)+position*hashSize)
		if bytes.Compare(h[:], last[:]) > 0 {
			break
		}
		names = append(names, h)
	}
	return names, err
}
