package repo

import (
	"crypto/sha1"
	"encoding/hex"
	"fmt"

	"github.com/go-git/go-git/v5/plumbing"
)

const hashSize = 20

// A Hash names a Git object. The zero Hash names none.
type Hash [hashSize]byte

// ParseHash reads 40 hexadecimal digits.
func ParseHash(text string) (Hash, error) {
	var h Hash
	if len(text) == 2*hashSize {
		if _, err := hex.Decode(h[:], []byte(text)); err == nil {
			return h, nil
		}
	}
	return Hash{}, fmt.Errorf("%.80q is not a hash of 40 hexadecimal digits", text)
}

// HashBlob returns the name that Git gives a file with this content.
func HashBlob(data []byte) Hash { return object{kind: plumbing.BlobObject, data: data}.hash() }

// String returns all 40 digits.
func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// Short returns the first seven digits.
func (h Hash) Short() string { return h.String()[:7] }

// IsZero reports whether h names no object.
func (h Hash) IsZero() bool { return h == Hash{} }

// MarshalText returns the digits, or nothing for the zero Hash.
func (h Hash) MarshalText() ([]byte, error) {
	if h.IsZero() {
		return []byte{}, nil
	}
	return hex.AppendEncode(nil, h[:]), nil
}

// UnmarshalText reads what MarshalText wrote.
func (h *Hash) UnmarshalText(text []byte) (err error) {
	*h = Hash{}
	if len(text) > 0 {
		*h, err = ParseHash(string(text))
	}
	return err
}

// An object is the type and the uncompressed content of a Git object.
type object struct {
	kind plumbing.ObjectType
	data []byte
}

func (o object) header() []byte { return fmt.Appendf(nil, "%s %d\x00", o.kind, len(o.data)) }

// hash uses go-git's SHA-1, which detects forged collisions, wherever users
// choose the bytes. Trees are built here and can be large, so they get the
// faster plain one.
func (o object) hash() Hash {
	if o.kind != plumbing.TreeObject {
		return Hash(plumbing.ComputeHash(o.kind, o.data))
	}
	sum := sha1.New()
	sum.Write(o.header())
	sum.Write(o.data)
	return Hash(sum.Sum(nil))
}
