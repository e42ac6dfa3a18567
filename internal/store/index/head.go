package index

import (
	"encoding/json"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// The bucket's name changes with the layout of postings, so that a file
// written by another version is rebuilt.
var (
	bucketName = []byte("postings-1")
	headKey    = []byte("\x00head")
)

// A head says which tree the file describes, and under which rules it was read.
type head struct {
	Tree   repo.Hash      `json:"tree"`
	Shape  string         `json:"shape"`
	Limits content.Limits `json:"limits"`
	Tally  Tally          `json:"tally"`
	// Kept is the stet.ids.yaml that is in force, if that is not the tree's own.
	Kept *keptStandIn `json:"kept,omitempty"`
}

type keptStandIn struct {
	File repo.File `json:"file,omitzero"`
}

func (h head) keptFile() *repo.File {
	if h.Kept == nil {
		return nil
	}
	return &h.Kept.File
}

type parsedHead struct {
	text string
	head head
}

// usableHead returns the file's head, unless the file is empty or damaged, or
// was built under rules that read records differently.
func (x *Index) usableHead(tx *bolt.Tx, p *parsedPolicy) (h head, usable bool) {
	err := x.db.Guard(func() (err error) {
		h, err = x.readHead(tx)
		return err
	})
	if err != nil || h.Shape != p.shape || h.Limits != x.limits {
		return head{}, false
	}
	return h, true
}

func (x *Index) readHead(tx *bolt.Tx) (head, error) {
	bucket := tx.Bucket(bucketName)
	if bucket == nil {
		return head{}, nil
	}
	text := bucket.Get(headKey)
	if last := x.lastHead.Load(); last != nil && last.text == string(text) {
		return last.head, nil
	}
	var h head
	if err := json.Unmarshal(text, &h); err != nil {
		return head{}, err
	}
	x.lastHead.Store(&parsedHead{text: string(text), head: h})
	return h, nil
}

func writeHead(bucket *bolt.Bucket, h head) error {
	encoded, err := json.Marshal(h)
	if err != nil {
		return err
	}
	return bucket.Put(headKey, encoded)
}
