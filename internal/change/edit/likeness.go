package edit

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"path"
	"slices"
	"unicode"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

const (
	// As in Git, two files are one record if at least half of their bytes are in shared lines.
	minLikeness = 0.5
	// uniquePenalty is taken off the likeness for each unique field that differs.
	uniquePenalty = 0.35
	// siblingSample is how many of a file's siblings are read to find what they all have.
	siblingSample = 8
	// Past these limits, only identical files are paired.
	maxComparisons  = 250_000
	maxComparedSize = 1 << 20
)

// byLikeness pairs the files that share enough lines of their own, the most alike
// first. It looks only at the files that include accepts.
func (p *pairing) byLikeness(include func(*index.Entry) bool) {
	sources, targets := p.unpaired(include)
	// A record marked earlier is not taken for a file that merely resembles it.
	sources = slices.DeleteFunc(sources, func(s *source) bool { return s.marked })
	if n := len(sources) * len(targets); n == 0 || n > maxComparisons {
		return
	}
	type match struct {
		source   *source
		target   *target
		likeness float64
	}
	c := comparer{work: p.ed.Work, seed: maphash.MakeSeed(), siblings: map[siblingGroup][]sibling{}}
	targetLines := make([]lineCounts, len(targets))
	for i, t := range targets {
		targetLines[i] = c.countLines(t.entry.File)
	}
	var matches []match
	for _, s := range sources {
		own, boilerplate := c.splitLines(s.entry)
		for i, t := range targets {
			likeness := own.likeness(targetLines[i], boilerplate)
			if likeness < minLikeness || !sameKind(s, t) {
				continue
			}
			likeness -= uniquePenalty * float64(differingUniques(s.entry, t.entry))
			if likeness >= minLikeness {
				matches = append(matches, match{s, t, likeness})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.likeness, a.likeness) })
	for _, m := range matches {
		if m.source.target == nil && m.target.source == nil {
			pair(m.source, m.target)
			m.target.byLikeness = true
		}
	}
}

// differingUniques counts the unique fields that both files have, with no value in common.
func differingUniques(a, b *index.Entry) int {
	count := 0
	for _, rule := range a.Type.Unique {
		ours, theirs := uniqueValues(a, rule.Field[0].Key), uniqueValues(b, rule.Field[0].Key)
		shared := slices.ContainsFunc(ours, func(text string) bool { return slices.Contains(theirs, text) })
		if len(ours) > 0 && len(theirs) > 0 && !shared {
			count++
		}
	}
	return count
}

// uniqueValues returns a record's unique values under a top-level field.
func uniqueValues(e *index.Entry, key string) []string {
	var values []string
	for _, u := range e.Uniques {
		if u.Field[0].Key == key {
			values = append(values, u.Text)
		}
	}
	return values
}

// A comparer reads files as counts of their lines.
type comparer struct {
	work     index.Tree
	seed     maphash.Seed
	siblings map[siblingGroup][]sibling
}

// A siblingGroup is the files of one kind in a folder, with the records of the pages in it.
type siblingGroup struct {
	folder content.Path
	ext    string
	lang   content.Lang
}

type sibling struct {
	path  content.Path
	lines lineCounts
}

// splitLines divides a file's lines into its own and those that a sibling has too,
// as every file that was made from one template does.
func (c comparer) splitLines(e *index.Entry) (own lineCounts, boilerplate []uint64) {
	group := siblingGroup{folder: e.Path.Dir(), ext: path.Ext(string(e.Path)), lang: e.Lang}
	if e.Page {
		group.folder = group.folder.Dir()
	}
	siblings := c.sample(group)
	own = c.countLines(e.File)
	for hash, n := range own.bytes {
		hasLine := func(s sibling) bool { return s.path != e.Path && s.lines.bytes[hash] > 0 }
		if slices.ContainsFunc(siblings, hasLine) {
			boilerplate = append(boilerplate, hash)
			delete(own.bytes, hash)
			own.total -= n
		}
	}
	return own, boilerplate
}

// sample reads the first few files of a group.
func (c comparer) sample(group siblingGroup) []sibling {
	if known, ok := c.siblings[group]; ok {
		return known
	}
	var sample []sibling
	for _, child := range c.work.Children(group.folder) {
		at, file := group.folder.Join(child.Name), child.File
		if file.Mode == repo.Folder {
			if page := c.work.PageRecord(at); page != nil {
				at, file = page.Path, page.File
			}
		}
		sameKind := path.Ext(string(at)) == group.ext && c.work.Policy.Names.Lang(at) == group.lang
		if sameKind && file.Mode.IsFile() {
			sample = append(sample, sibling{at, c.countLines(file)})
		}
		// One more is read, as the file itself may be among them.
		if len(sample) > siblingSample {
			break
		}
	}
	c.siblings[group] = sample
	return sample
}

// lineCounts counts a file's bytes by the hash of the line they are in.
type lineCounts struct {
	bytes map[uint64]int
	total int
}

func (c comparer) countLines(file repo.File) lineCounts {
	counts := lineCounts{bytes: map[uint64]int{}}
	if c.work.Size(file) > maxComparedSize {
		return counts
	}
	for line := range bytes.Lines(c.work.Data(file)) {
		// Blank lines and the fences of front matter are in every file.
		if !bytes.ContainsFunc(line, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }) {
			continue
		}
		// Any line ending counts as one byte, so that a change to CRLF makes no difference.
		line = bytes.TrimRight(line, "\r\n")
		counts.bytes[maphash.Bytes(c.seed, line)] += len(line) + 1
		counts.total += len(line) + 1
	}
	return counts
}

// likeness returns the share of the larger file's bytes that are in lines both files
// have. The lines in boilerplate, which c lacks already, do not count in other either.
func (c lineCounts) likeness(other lineCounts, boilerplate []uint64) float64 {
	shared := 0
	for hash, n := range c.bytes {
		shared += min(n, other.bytes[hash])
	}
	otherTotal := other.total
	for _, hash := range boilerplate {
		otherTotal -= other.bytes[hash]
	}
	return float64(shared) / float64(max(c.total, otherTotal, 1))
}
