package history

import (
	"cmp"
	"iter"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Past is what had been published by one commit of live. It serves one
// operation. Its methods return zero values when storage fails, and Err then says why.
type Past struct {
	db       *cache.DB
	objects  repo.Reader
	live     *index.View
	tip      Seq
	trees    map[Seq]repo.Hash // a large publish's commit is slow to read again
	policies []policyChange    // see policyChanges
	err      error
}

// A Publish is one commit of live.
type Publish struct {
	Origin
	Threads []Thread
}

// Err returns the first storage error.
func (p *Past) Err() error { return p.err }

// query reads the cache in one transaction, and keeps any error for Err.
func query[T any](p *Past, read func(store) (T, error)) (result T) {
	err := readStore(p.db, func(s store) (err error) {
		result, err = read(s)
		return err
	})
	p.err = cmp.Or(p.err, err)
	return result
}

// Tip returns the number of live's commit.
func (p *Past) Tip() Seq { return p.tip }

// SeqOf returns the number of a commit, or 0 if it was never live.
func (p *Past) SeqOf(commit repo.Hash) Seq {
	seq := query(p, func(s store) (Seq, error) { return s.seqOf(commit), nil })
	if seq > p.tip {
		return 0 // it was published after this operation began
	}
	return seq
}

// Publish returns the commit with a number from 1 to Tip.
func (p *Past) Publish(seq Seq) Publish {
	return query(p, func(s store) (Publish, error) {
		hash, threads := s.publish(seq)
		commit := p.live.ReadCommit(hash)
		return Publish{originOf(seq, hash, commit), threads}, p.live.Err()
	})
}

// Entries returns all that happened to a thread, oldest first.
func (p *Past) Entries(t Thread) []Entry {
	return query(p, func(s store) ([]Entry, error) { return s.entries(t, p.tip) })
}

// AsOf returns a thread's last entry up to a commit, or the zero Entry.
func (p *Past) AsOf(t Thread, seq Seq) Entry {
	return query(p, func(s store) (Entry, error) { return s.entry(t, seq) })
}

// Now returns a thread's last entry, or the zero Entry.
func (p *Past) Now(t Thread) Entry { return p.AsOf(t, p.tip) }

// VersionOf returns the name of the version that an entry published, or edited in place.
func (p *Past) VersionOf(e Entry) content.Version {
	for e.InPlace {
		earlier := p.AsOf(e.Thread, e.Seq-1)
		if earlier.Thread == 0 {
			break
		}
		e = earlier
	}
	return e.Version
}

// LastAt returns the thread that is at path, or was the last to be.
func (p *Past) LastAt(path content.Path) Thread { return p.lastAt(path, p.tip) }

func (p *Past) lastAt(path content.Path, seq Seq) Thread {
	return query(p, func(s store) (Thread, error) { return s.lastAt(path, seq), nil })
}

// LastDeleted returns the last thread that was deleted with this key. It may have come back since.
func (p *Past) LastDeleted(key content.Key) Thread {
	return query(p, func(s store) (Thread, error) { return s.lastDeleted(key, p.tip), nil })
}

// A Cursor is a place in the trash. The zero Cursor is its start.
type Cursor struct {
	Seq    Seq
	Thread Thread
}

// Trash yields the deletions that have not been restored, newest first, from after a cursor.
func (p *Past) Trash(after Cursor) iter.Seq[Entry] {
	if after.Seq == 0 || after.Seq > p.tip {
		after = Cursor{Seq: p.tip + 1}
	}
	return func(yield func(Entry) bool) {
		for {
			after = query(p, func(s store) (Cursor, error) { return s.deletionBefore(after), nil })
			if after.Seq == 0 {
				return
			}
			last := p.Now(after.Thread)
			if last.Seq == after.Seq && !yield(last) {
				return
			}
		}
	}
}

// Tree returns live as it was after a commit, read under today's policy.
func (p *Past) Tree(seq Seq) index.Tree {
	if _, known := p.trees[seq]; !known && seq != 0 {
		p.trees[seq] = query(p, func(s store) (repo.Hash, error) {
			hash, _ := s.publish(seq)
			commit, err := p.objects.Commit(hash)
			return commit.Tree, err
		})
	}
	return p.live.Other(p.trees[seq])
}

// KeyOf returns the key that an entry's record had, which a plain commit does not say.
func (p *Past) KeyOf(e Entry) content.Key {
	if e.ID != "" {
		return e.Key()
	}
	return keyIn(p.Tree(e.Seq), e.Path)
}

// keyIn returns the key of the file at path in a tree. A translation has its original's ID.
func keyIn(tree index.Tree, path content.Path) content.Key {
	file := tree.Entry(path)
	if file == nil {
		return content.Key{ID: content.ID(path)}
	}
	original := cmp.Or(tree.Entry(file.Original), file)
	key := content.Key{ID: original.ID, Lang: file.Lang}
	if original.NeedsKeptID() || original.SharesKeptID() {
		key.ID = cmp.Or(tree.KeptIDs().ID(original.Original), key.ID)
	}
	return key
}

// Stages returns the stages that an entry went live under.
func (p *Past) Stages(e Entry) []content.StageName {
	if !e.Plain {
		return e.Stages
	}
	then := p.PolicyAt(e.Seq)
	if then == nil {
		return nil
	}
	var names []content.StageName
	for _, stage := range then.StagesFor(e.Path) {
		names = append(names, stage.Name)
	}
	return names
}

// PolicyAt returns the policy that was in force after a commit, or nil if none was.
func (p *Past) PolicyAt(seq Seq) *policy.Policy {
	tree := p.Tree(seq)
	if !tree.Has(content.PolicyPath) {
		return nil
	}
	then, err := tree.ReadPolicy()
	if err != nil {
		return nil // a policy that cannot be read was not in force
	}
	return then
}
