package repo

import "sync"

// A generationalCache keeps recently used values within a budget of bytes. It has two
// generations: when the young one fills half the budget the old one is
// dropped, and a hit in the old one moves the value back to the young.
type generationalCache[K comparable, V any] struct {
	budget int

	mu         sync.Mutex
	young, old map[K]cacheItem[V]
	youngBytes int
}

type cacheItem[V any] struct {
	value V
	bytes int
}

func (c *generationalCache[K, V]) get(key K) (V, bool) {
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

// put adds a value of the given size. It ignores one so large that it would push out most others.
func (c *generationalCache[K, V]) put(key K, value V, bytes int) {
	const slotBytes = 128 // about what the map needs for each item
	if bytes > c.budget/3 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.insert(key, cacheItem[V]{value: value, bytes: bytes + slotBytes})
}

func (c *generationalCache[K, V]) insert(key K, item cacheItem[V]) {
	if c.young == nil || c.youngBytes+item.bytes > c.budget/2 {
		c.old = c.young
		c.young = make(map[K]cacheItem[V], len(c.old))
		c.youngBytes = 0
	}
	c.young[key] = item
	c.youngBytes += item.bytes
}
