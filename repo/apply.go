package repo

import (
	"fmt"
	"strings"

	"golang.org/x/sync/errgroup"
)

// A RefUpdate moves Ref from Old to New. With Old zero the ref must not exist,
// with New zero it is deleted, and with the two equal it is only checked.
type RefUpdate struct {
	Ref      Ref
	Old, New Hash
}

// Apply durably writes the staged objects that the updates reach, and then
// moves the refs in the order given, each durable before the next is visible.
//
// If any ref is not at its Old, nothing changes and the error is [ErrMoved].
// After any error, the first moved updates have taken effect and the rest have
// not; the last of those that did may not be durable.
func (b *Batch) Apply(updates ...RefUpdate) (moved int, err error) {
	objects, external := b.reachedBy(updates)
	tx, err := b.repo.refs.begin(updates)
	if err != nil {
		return 0, err
	}
	defer tx.release()
	if err := b.checkComplete(updates, external); err != nil {
		return 0, err
	}

	// The objects and the refs' lock files are synced together. No ref moves before both are done.
	var group errgroup.Group
	group.SetLimit(parallelSyncs)
	group.Go(func() error { return b.write(objects) })
	tx.prepare(&group)
	if err := group.Wait(); err != nil {
		return 0, err
	}
	return tx.commit()
}

// reachedBy returns the staged objects that the updates need, and the
// objects outside the batch that those newly refer to.
func (b *Batch) reachedBy(updates []RefUpdate) (objects []*stagedObject, external []Hash) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	seen := map[Hash]bool{}
	reach := func(h Hash, alwaysCheck bool) {
		o := b.objects[h]
		// An entry that a tree kept from its earlier version is known to be stored.
		knownStored := o == nil && !alwaysCheck && !b.external[h]
		if knownStored || seen[h] {
			return
		}
		seen[h] = true
		if o != nil {
			objects = append(objects, o)
		} else {
			external = append(external, h)
		}
	}
	for _, update := range updates {
		if !update.New.IsZero() {
			reach(update.New, true)
		}
	}
	for i := 0; i < len(objects); i++ { // The list grows as it is read.
		for _, entry := range objects[i].entries {
			reach(entry.Hash, false)
		}
		if c := objects[i].commit; c != nil {
			reach(c.Tree, true)
			for _, parent := range c.Parents {
				reach(parent, true)
			}
		}
	}
	return objects, external
}

// checkComplete keeps a caller's mistake, such as a hash from a batch that was
// dropped, from leaving a ref that git cannot follow.
func (b *Batch) checkComplete(updates []RefUpdate, external []Hash) error {
	for _, h := range external {
		if err := b.repo.objects.require(h); err != nil {
			return err
		}
	}
	for _, update := range updates {
		if !update.New.IsZero() && strings.HasPrefix(string(update.Ref), "refs/heads/") {
			if _, err := b.Commit(update.New); err != nil {
				return fmt.Errorf("%s: %w", update.Ref, err)
			}
		}
	}
	return nil
}
