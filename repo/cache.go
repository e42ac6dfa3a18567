package repo

import "sync"

// A cache keeps recently used values within a budget of bytes. It has two
// generations: when the young one fills half the budget the old one is
// dropped, and a hit in the old one moves the value back to the young.
type cache[K comparable, V any] struct {
	budget int

	mu         sync.Mutex
	young, old map[K]weighed[V]
	youngBytes int
}

type weighed[V any] struct {
	value V
	bytes int
}

func (c *cache[K, V]) get(key K) (V, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	item, ok := c.young[key]
	if !ok {
		if item, ok = c.old[key]; ok {
			c.insert(key, item)
		}
	}
	return item.value, ok
}

// put ignores a value so large that it would push out most others.
func (c *cache[K, V]) put(key K, value V, bytes int) {
	const slotBytes = 128
	if bytes > c.budget/3 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.insert(key, weighed[V]{value, bytes + slotBytes})
}

func (c *cache[K, V]) insert(key K, item weighed[V]) {
	if c.young == nil || c.youngBytes+item.bytes > c.budget/2 {
		c.young, c.old, c.youngBytes = make(map[K]weighed[V], len(c.young)), c.young, 0
	}
	c.young[key] = item
	c.youngBytes += item.bytes
}
