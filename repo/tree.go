package repo

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
)

var (
	emptyTree  = object{kind: plumbing.TreeObject}.hash()
	errBadTree = errors.New("the tree is malformed")
)

func isEmptyTree(h Hash) bool { return h.IsZero() || h == emptyTree }

// parseTree makes two allocations however many entries there are: the names
// are all parts of one string.
func parseTree(data []byte) ([]Entry, error) {
	const usualEntrySize = 36
	entries := make([]Entry, 0, len(data)/usualEntrySize+1)
	for rest := string(data); rest != ""; {
		// An entry is "<mode> <name>\x00<hash>".
		mode, start := parseMode(rest)
		end := start + strings.IndexByte(rest[start:], 0)
		if mode == 0 || end <= start || len(rest) < end+1+hashSize {
			return nil, errBadTree
		}
		entry := Entry{Name: rest[start:end], File: File{Mode: mode}}
		copy(entry.Hash[:], rest[end+1:])
		entries = append(entries, entry)
		rest = rest[end+1+hashSize:]
	}
	return slices.Clip(entries), nil
}

// parseMode reads the mode that starts an entry, and the space after it. Like
// Git, it rounds the permissions that very old versions stored.
func parseMode(text string) (mode Mode, length int) {
	const typeBits, ownerExecutes = 0o170000, 0o100
	for ; length < len(text) && text[length] >= '0' && text[length] <= '7'; length++ {
		mode = mode<<3 | Mode(text[length]-'0')
	}
	kind := mode & typeBits
	switch {
	case length == len(text) || text[length] != ' ':
		return 0, 0
	case kind == Regular&typeBits && mode&ownerExecutes != 0:
		return Executable, length + 1
	case kind == Regular&typeBits:
		return Regular, length + 1
	case kind.known():
		return kind, length + 1
	default:
		return 0, 0
	}
}

func encodeTree(entries []Entry) object {
	size := 0
	for i := range entries {
		size += len("100644 \x00") + len(entries[i].Name) + hashSize
	}
	data := make([]byte, 0, size)
	for i := range entries {
		entry := &entries[i]
		if entry.Mode == Regular {
			data = append(data, "100644"...)
		} else {
			data = strconv.AppendUint(data, uint64(entry.Mode), 8)
		}
		data = append(append(data, ' '), entry.Name...)
		data = append(append(data, 0), entry.Hash[:]...)
	}
	return object{kind: plumbing.TreeObject, data: data}
}

// compareEntries is Git's order, in which a folder's name ends with a slash.
func compareEntries(a, b Entry) int {
	shared := min(len(a.Name), len(b.Name))
	if order := strings.Compare(a.Name[:shared], b.Name[:shared]); order != 0 {
		return order
	}
	return cmp.Compare(sortByte(a, shared), sortByte(b, shared))
}

// sortByte returns the byte that decides the order at position i of a name.
func sortByte(entry Entry, i int) byte {
	switch {
	case i < len(entry.Name):
		return entry.Name[i]
	case entry.Mode == Folder:
		return '/'
	default:
		return 0
	}
}

// findEntry looks in both places where a name can sort: as a file and as a folder.
func findEntry(entries []Entry, name string) (index int, found bool) {
	for _, mode := range [...]Mode{Regular, Folder} {
		index, found = slices.BinarySearchFunc(entries, Entry{Name: name, File: File{Mode: mode}}, compareEntries)
		if found && entries[index].Name == name {
			return index, true
		}
	}
	return 0, false
}
