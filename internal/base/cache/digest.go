package cache

import (
	"crypto/sha256"
	"fmt"

	bolt "go.etcd.io/bbolt"
)

// A Digest is equal for two caches with the same contents.
type Digest [sha256.Size]byte

// Digest hashes every key and value. It looks each value up by its key, so that
// damage which only misleads a search shows too.
func (c *DB) Digest() (Digest, error) {
	tx, err := c.Begin()
	if err != nil {
		return Digest{}, err
	}
	defer func() { _ = tx.Rollback() }() // fails only when repeated
	sum := sha256.New()
	err = c.Guard(func() error {
		return tx.ForEach(func(name []byte, bucket *bolt.Bucket) error {
			fmt.Fprintf(sum, "%q\n", name)
			return bucket.ForEach(func(key, _ []byte) error {
				value := bucket.Get(key)
				fmt.Fprintln(sum, len(key), len(value), value == nil)
				sum.Write(key)
				sum.Write(value)
				return nil
			})
		})
	})
	return Digest(sum.Sum(nil)), err
}
