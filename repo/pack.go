package repo

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
)

// maxDeltaDepth is above Git's own limit, so only a cycle reaches it.
const maxDeltaDepth = 10_000

var errBadPack = errors.New("the pack is damaged")

// A pack reads one .pack file. All reads are positional, so any number of
// goroutines share one descriptor, which is opened on first use.
type pack struct {
	stem  string // the path without .pack or .idx
	index *packIndex
	bases *cache[packPlace, object]

	opening sync.Mutex
	file    *os.File
	size    int64
	closed  bool
}

type packPlace struct {
	pack   *pack
	offset int64
}

// A packEntry is the header of an object, or of a delta against base.
type packEntry struct {
	kind       plumbing.ObjectType
	size, base int64
}

func (p *pack) open() (err error) {
	p.opening.Lock()
	defer p.opening.Unlock()
	if p.closed {
		return os.ErrClosed
	}
	if p.file == nil {
		p.file, p.size, err = openSized(p.stem + ".pack")
	}
	return err
}

// close may run beside reads: they fail with os.ErrClosed and look again.
func (p *pack) close() {
	p.opening.Lock()
	defer p.opening.Unlock()
	p.closed = true
	p.index.close()
	if p.file != nil {
		_ = p.file.Close()
	}
}

func (p *pack) locate(h Hash) (int64, error) {
	offset, err := p.index.offset(h)
	if err != nil {
		return 0, err
	}
	return offset, p.open()
}

// read follows deltas down to a whole or cached object, then applies them.
func (p *pack) read(offset int64) (object, error) {
	type delta struct {
		base int64
		data []byte
	}
	in := inflaters.Get().(*inflater)
	defer inflaters.Put(in)
	var chain []delta
	o, found := p.bases.get(packPlace{p, offset})
	for !found {
		entry, err := p.enter(in, offset)
		if err != nil {
			return object{}, err
		}
		data, err := in.rest(entry.size)
		if err != nil {
			return object{}, err
		}
		if !entry.kind.IsDelta() {
			o = object{entry.kind, data}
			break
		}
		if chain = append(chain, delta{entry.base, data}); len(chain) > maxDeltaDepth {
			return object{}, errBadPack
		}
		offset = entry.base
		o, found = p.bases.get(packPlace{p, offset})
	}
	for _, step := range slices.Backward(chain) {
		if !found {
			p.bases.put(packPlace{p, step.base}, o, cap(o.data))
		}
		patched, err := packfile.PatchDelta(o.data, step.data)
		if err != nil {
			return object{}, err
		}
		o.data, found = patched, false
	}
	return o, nil
}

// sizeAt reads no content: a delta starts with its base's size and its result's.
func (p *pack) sizeAt(offset int64) (int64, error) {
	in := inflaters.Get().(*inflater)
	defer inflaters.Put(in)
	entry, err := p.enter(in, offset)
	if err != nil || !entry.kind.IsDelta() {
		return entry.size, err
	}
	sizes := make([]byte, min(entry.size, 2*binary.MaxVarintLen64))
	if _, err := io.ReadFull(in.plain, sizes); err != nil {
		return 0, err
	}
	_, skip := binary.Uvarint(sizes)
	size, n := binary.Uvarint(sizes[max(skip, 0):])
	if skip <= 0 || n <= 0 {
		return 0, errBadPack
	}
	return int64(size), nil
}

// enter reads the header at offset and leaves in at the start of the content.
func (p *pack) enter(in *inflater, offset int64) (packEntry, error) {
	in.seek(p.file, offset, p.size)
	first, err := in.raw.ReadByte()
	if err != nil {
		return packEntry{}, err
	}
	entry := packEntry{kind: plumbing.ObjectType(first >> 4 & 7), size: int64(first & 15)}
	if first&0x80 != 0 {
		high, err := binary.ReadUvarint(in.raw)
		if err != nil {
			return packEntry{}, err
		}
		entry.size |= int64(high << 4)
	}
	if !entry.kind.Valid() || entry.size < 0 {
		return packEntry{}, errBadPack
	}
	if entry.kind.IsDelta() {
		if entry.base, err = p.baseOf(in, entry.kind, offset); err != nil {
			return packEntry{}, err
		}
	}
	return entry, in.start()
}

func (p *pack) baseOf(in *inflater, kind plumbing.ObjectType, offset int64) (int64, error) {
	if kind == plumbing.REFDeltaObject {
		var h Hash
		if _, err := io.ReadFull(in.raw, h[:]); err != nil {
			return 0, err
		}
		base, err := p.index.offset(h)
		if errors.Is(err, ErrMissing) {
			err = errBadPack // A stored pack is never thin.
		}
		return base, err
	}
	for distance := int64(-1); ; {
		b, err := in.raw.ReadByte()
		if err != nil {
			return 0, err
		}
		if distance = (distance+1)<<7 | int64(b&0x7f); distance < 0 || distance > offset {
			return 0, errBadPack
		}
		if b&0x80 == 0 {
			return offset - distance, nil
		}
	}
}
