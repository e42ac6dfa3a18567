package osdir

import (
	"io/fs"
	"time"
)

// A Signature is the part of a file's status that an edit changes.
type Signature struct {
	Size, ModTime, ChangeTime int64
	Inode                     uint64
	Mode                      fs.FileMode
}

// SignatureOf returns the signature of the file that info describes.
func SignatureOf(info fs.FileInfo) Signature {
	inode, changeTime := inodeAndChangeTime(info)
	return Signature{
		Size:       info.Size(),
		ModTime:    info.ModTime().UnixNano(),
		ChangeTime: changeTime,
		Inode:      inode,
		Mode:       info.Mode(),
	}
}

// IsZero reports whether s is the zero Signature, which no file has.
func (s Signature) IsZero() bool { return s == Signature{} }

// Reliable reports whether any edit after now is sure to change s. File times
// move in ticks, so an edit in the tick of the last one may not.
func (s Signature) Reliable(now time.Time) bool {
	tick := 50 * time.Millisecond
	if s.ChangeTime%int64(time.Second) == 0 {
		tick = 2 * time.Second // the file system seems to keep only whole seconds
	}
	return s.ChangeTime < now.Add(-tick).UnixNano()
}
