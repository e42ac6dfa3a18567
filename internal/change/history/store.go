package history

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// Nothing in a bucket is ever changed, and keys end in a Seq, so a reader at an
// older commit sees history as it was then.
var (
	metaBucket      = []byte("meta")
	commitsBucket   = []byte("commits")   // commit: seq
	publishesBucket = []byte("publishes") // seq: commit, then its threads
	entriesBucket   = []byte("entries")   // thread, seq: Entry
	pathsBucket     = []byte("paths")     // path, seq: the thread that came to it
	deletionsBucket = []byte("deletions") // seq, thread: nothing
	deletedBucket   = []byte("deleted")   // key, seq: the thread that was deleted

	buckets  = [][]byte{metaBucket, commitsBucket, publishesBucket, entriesBucket, pathsBucket, deletionsBucket, deletedBucket}
	shapeKey = []byte("shape")
)

const numberSize = 8

// A store is one transaction on the file.
type store struct{ tx *bolt.Tx }

// readStore calls use in a read transaction.
func readStore(db *cache.DB, use func(store) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // fails only when repeated
	return db.Guard(func() error { return use(store{tx}) })
}

func appendNumber[N Seq | Thread](key []byte, n N) []byte {
	return binary.BigEndian.AppendUint64(slices.Clip(key), uint64(n))
}

func number[N Seq | Thread](data []byte) N {
	if len(data) < numberSize {
		return 0
	}
	return N(binary.BigEndian.Uint64(data))
}

// textKey keeps text in order where it can, because bbolt is slow to take many keys out of order.
func textKey(text string) []byte {
	const maxLength = 1024
	if len(text) > maxLength {
		sum := sha256.Sum256([]byte(text))
		return append([]byte{0}, sum[:]...)
	}
	return append([]byte(text), 0)
}

func recordKey(key content.Key) []byte { return textKey(string(key.Lang) + "/" + string(key.ID)) }

// shape returns what the file was built for: see indexer.shape.
func (s store) shape() string {
	if meta := s.tx.Bucket(metaBucket); meta != nil {
		return string(meta.Get(shapeKey))
	}
	return ""
}

// reset empties the file.
func (s store) reset(shape string) error {
	for _, name := range buckets {
		if s.tx.Bucket(name) != nil {
			if err := s.tx.DeleteBucket(name); err != nil {
				return err
			}
		}
		if _, err := s.tx.CreateBucket(name); err != nil {
			return err
		}
	}
	return s.tx.Bucket(metaBucket).Put(shapeKey, []byte(shape))
}

func (s store) seqOf(commit repo.Hash) Seq {
	return number[Seq](s.tx.Bucket(commitsBucket).Get(commit[:]))
}

func (s store) last() Seq {
	key, _ := s.tx.Bucket(publishesBucket).Cursor().Last()
	return number[Seq](key)
}

// seekBefore moves a cursor to the last key that is less than limit.
func seekBefore(cursor *bolt.Cursor, limit []byte) (key, value []byte) {
	if key, _ := cursor.Seek(limit); key == nil {
		return cursor.Last()
	}
	return cursor.Prev()
}

// latest returns the value under prefix with the greatest Seq up to tip, or nil.
func (s store) latest(bucket, prefix []byte, tip Seq) []byte {
	key, value := seekBefore(s.tx.Bucket(bucket).Cursor(), appendNumber(prefix, tip+1))
	if len(key) != len(prefix)+numberSize || !bytes.HasPrefix(key, prefix) {
		return nil
	}
	return value
}

// lastAt returns the thread that is at path, or was the last to be.
func (s store) lastAt(path content.Path, tip Seq) Thread {
	return number[Thread](s.latest(pathsBucket, textKey(string(path)), tip))
}

func (s store) lastDeleted(key content.Key, tip Seq) Thread {
	return number[Thread](s.latest(deletedBucket, recordKey(key), tip))
}

// entry returns a thread's last entry up to tip, or the zero Entry.
func (s store) entry(t Thread, tip Seq) (e Entry, err error) {
	if data := s.latest(entriesBucket, appendNumber(nil, t), tip); data != nil {
		err = json.Unmarshal(data, &e)
	}
	return e, err
}

// entries returns a thread's entries up to tip, oldest first.
func (s store) entries(t Thread, tip Seq) ([]Entry, error) {
	var entries []Entry
	prefix := appendNumber(nil, t)
	cursor := s.tx.Bucket(entriesBucket).Cursor()
	for key, data := cursor.Seek(prefix); bytes.HasPrefix(key, prefix); key, data = cursor.Next() {
		if number[Seq](key[numberSize:]) > tip {
			break
		}
		entries = append(entries, Entry{})
		if err := json.Unmarshal(data, &entries[len(entries)-1]); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// publish returns the commit with a number, and the threads that it changed.
func (s store) publish(seq Seq) (commit repo.Hash, threads []Thread) {
	data := s.tx.Bucket(publishesBucket).Get(appendNumber(nil, seq))
	hashSize := copy(commit[:], data)
	for thread := range slices.Chunk(data[hashSize:], numberSize) {
		threads = append(threads, number[Thread](thread))
	}
	return commit, threads
}

// deletionBefore returns the position of the next older deletion, or the zero Cursor.
func (s store) deletionBefore(position Cursor) Cursor {
	key, _ := seekBefore(s.tx.Bucket(deletionsBucket).Cursor(), deletionKey(position.Seq, position.Thread))
	if key == nil {
		return Cursor{}
	}
	return Cursor{Seq: number[Seq](key), Thread: number[Thread](key[numberSize:])}
}

func deletionKey(seq Seq, t Thread) []byte { return appendNumber(appendNumber(nil, seq), t) }

// add stores one publish.
func (s store) add(seq Seq, commit repo.Hash, entries []Entry) error {
	publish := slices.Clone(commit[:])
	for _, e := range entries {
		publish = appendNumber(publish, e.Thread)
		if err := s.addEntry(e); err != nil {
			return err
		}
	}
	return errors.Join(
		s.tx.Bucket(commitsBucket).Put(commit[:], appendNumber(nil, seq)),
		s.tx.Bucket(publishesBucket).Put(appendNumber(nil, seq), publish),
	)
}

func (s store) addEntry(e Entry) error {
	data, err := json.Marshal(e)
	if err != nil {
		return err
	}
	thread := appendNumber(nil, e.Thread)
	if err := s.tx.Bucket(entriesBucket).Put(appendNumber(thread, e.Seq), data); err != nil {
		return err
	}
	if e.arrives() {
		if err := s.tx.Bucket(pathsBucket).Put(appendNumber(textKey(string(e.Path)), e.Seq), thread); err != nil {
			return err
		}
	}
	if !e.Deleted() {
		return nil
	}
	return errors.Join(
		s.tx.Bucket(deletionsBucket).Put(deletionKey(e.Seq, e.Thread), []byte{}),
		s.tx.Bucket(deletedBucket).Put(appendNumber(recordKey(e.Key()), e.Seq), thread),
	)
}
