package strict

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record"
)

// An Entry is one key of a map, with its value.
type Entry struct {
	Key string
	Node
}

// Entries reads a map whose keys the user chooses. A null is an empty map.
func (n Node) Entries() []Entry {
	return n.entries("write each entry as name: value")
}

func (n Node) entries(hint string) []Entry {
	if !n.Present() || n.Is(record.Null) {
		return nil
	}
	if !n.Is(record.Map) {
		n.mismatch("a map", hint)
		return nil
	}
	entries := make([]Entry, len(n.value.Pairs))
	for i, pair := range n.value.Pairs {
		entries[i] = Entry{pair.Key, n.child(record.Segment{Key: pair.Key}, pair.Value, pair.Line)}
	}
	return entries
}

// Only checks that n is a map with no keys but the given ones. It returns false
// if n is something else, in which case its keys are not worth reading.
func (n Node) Only(keys ...string) bool {
	for _, entry := range n.entries("write it as key: value, with the keys " + strings.Join(keys, ", ")) {
		if !slices.Contains(keys, entry.Key) {
			entry.Report(Unknown("key", entry.Key, keys))
		}
	}
	return !n.Present() || n.Is(record.Null) || n.Is(record.Map)
}

// Get returns the node at key, which need not be present.
func (n Node) Get(key string) Node {
	if n.Is(record.Map) {
		for _, pair := range n.value.Pairs {
			if pair.Key == key {
				return n.child(record.Segment{Key: key}, pair.Value, pair.Line)
			}
		}
	}
	return n.child(record.Segment{Key: key}, nil, n.line)
}

// IsEmptyList reports whether n is written, but as a list with no items or as a null.
func (n Node) IsEmptyList() bool {
	if n.Is(record.List) {
		return len(n.value.Items) == 0
	}
	return n.Is(record.Null)
}

// Items reads a list. A null is an empty list, and a lone scalar a list of one.
func (n Node) Items() []Node {
	switch {
	case !n.Present() || n.Is(record.Null):
		return nil
	case n.Is(record.Map):
		n.mismatch("a list", `start each item with "- ", or put the items in [ ]`)
		return nil
	case !n.Is(record.List):
		return []Node{n}
	}
	items := make([]Node, len(n.value.Items))
	for i, item := range n.value.Items {
		items[i] = n.child(record.Segment{Index: i, IsIndex: true}, item, max(item.Line, n.line))
	}
	return items
}
