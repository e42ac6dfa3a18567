// Package keptids reads and writes stet.ids.yaml. That file holds the ID of each
// record that has none written in it, and whose path no longer gives it.
//
// It is a YAML map from path to ID, sorted and with one entry to a line, so that
// two versions can be compared without parsing what they share.
package keptids

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

const header = "# The IDs of records that have moved, by path. Stet writes this file: do not edit it.\n"

// An Entry gives the record at Path its ID.
type Entry struct {
	Path content.Path
	ID   content.ID
}

// A Table is the entries of one file, sorted by path.
type Table []Entry

// Changes maps paths to their new IDs. An empty ID removes the entry.
type Changes map[content.Path]content.ID

// Parse reads a file, and leaves out the lines that [Faults] reports.
func Parse(data []byte) Table {
	var table Table
	for _, line := range lines(data) {
		if entry, ok := parseLine(line); ok {
			table = append(table, entry)
		}
	}
	slices.SortStableFunc(table, byPath)
	return slices.CompactFunc(table, func(a, b Entry) bool { return a.Path == b.Path })
}

func byPath(a, b Entry) int { return cmp.Compare(a.Path, b.Path) }

// Faults lists the lines that are no entry, or that repeat a path. Stet writes
// none, but an imported file may have been merged or edited elsewhere.
func Faults(data []byte) problem.List {
	var faults problem.List
	seen := map[content.Path]bool{}
	for i, line := range lines(data) {
		entry, ok := parseLine(line)
		switch {
		case isComment(line):
		case !ok:
			faults.Add(problem.New(problem.Invalid, "this line is not a path and an ID, and is ignored").
				At(content.IDsPath).In("", i+1).Try(`in the repository that it came from, write it as "path": "ID", or remove it`))
		case seen[entry.Path]:
			faults.Add(problem.New(problem.Invalid, "%s has an ID on an earlier line", entry.Path).
				At(content.IDsPath).In("", i+1).Try("in the repository that it came from, remove one of the two"))
		}
		seen[entry.Path] = true
	}
	return faults
}

// ID returns the ID that the table gives path, or "".
func (t Table) ID(path content.Path) content.ID {
	i, found := slices.BinarySearchFunc(t, Entry{Path: path}, byPath)
	if !found {
		return ""
	}
	return t[i].ID
}

// With returns the table after the changes.
func (t Table) With(changes Changes) Table {
	next := slices.DeleteFunc(slices.Clone(t), func(e Entry) bool {
		_, changed := changes[e.Path]
		return changed
	})
	for path, id := range changes {
		if id != "" {
			next = append(next, Entry{Path: path, ID: id})
		}
	}
	slices.SortFunc(next, byPath)
	return next
}

// Bytes returns the file that holds the table.
func (t Table) Bytes() []byte {
	data := []byte(header)
	for _, e := range t {
		// Go's escapes are also YAML's.
		data = strconv.AppendQuote(data, string(e.Path))
		data = append(data, ": "...)
		data = strconv.AppendQuote(data, string(e.ID))
		data = append(data, '\n')
	}
	return data
}

// Diff returns the entries that only the first file has, and those that only
// the second has. Where a file is not sorted, an entry may be in both lists.
func Diff(before, after []byte) (removed, added []Entry) {
	old, now := lines(before), lines(after)
	for len(old) > 0 || len(now) > 0 {
		switch order := compareFirst(old, now); {
		case order < 0:
			removed = appendParsed(removed, old[0])
			old = old[1:]
		case order > 0:
			added = appendParsed(added, now[0])
			now = now[1:]
		default:
			old, now = old[1:], now[1:]
		}
	}
	return removed, added
}

// compareFirst orders two lists by their first lines. An empty list comes last.
func compareFirst(a, b []string) int {
	if len(a) == 0 || len(b) == 0 {
		return len(b) - len(a)
	}
	return strings.Compare(a[0], b[0])
}

func appendParsed(entries []Entry, line string) []Entry {
	if entry, ok := parseLine(line); ok {
		return append(entries, entry)
	}
	return entries
}

func lines(data []byte) []string {
	all := strings.Split(string(bytes.TrimPrefix(data, []byte("\uFEFF"))), "\n")
	for i, line := range all {
		all[i] = strings.TrimSpace(line)
	}
	return all
}

func isComment(line string) bool { return line == "" || line == "---" || line[0] == '#' }

func parseLine(line string) (Entry, bool) {
	if isComment(line) {
		return Entry{}, false
	}
	if entry, ok := parseQuoted(line); ok {
		return entry, true
	}
	// A formatter may have changed the quotes.
	parsed, err := record.Parse(content.IDsPath, []byte(line), content.DefaultLimits())
	if err != nil || len(parsed.Root.Pairs) != 1 {
		return Entry{}, false
	}
	pair := parsed.Root.Pairs[0]
	return Entry{Path: content.Path(pair.Key), ID: content.ID(pair.Value.Text)}, pair.Value.Text != ""
}

// parseQuoted reads a line as [Table.Bytes] writes it.
func parseQuoted(line string) (Entry, bool) {
	key, err := strconv.QuotedPrefix(line)
	if err != nil {
		return Entry{}, false
	}
	value, hasColon := strings.CutPrefix(line[len(key):], ": ")
	path, _ := strconv.Unquote(key) // QuotedPrefix has checked it
	id, _ := strconv.Unquote(value) // empty if it is malformed
	return Entry{Path: content.Path(path), ID: content.ID(id)}, hasColon && id != ""
}
