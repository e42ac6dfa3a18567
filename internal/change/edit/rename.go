package edit

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

const (
	// As in Git, two files are one if at least half of their bytes are in shared lines.
	leastLikeness = 0.5
	// Past these, only identical files are paired.
	mostComparisons = 250_000
	largestCompared = 1 << 20
	// Identical files are told apart by up to this many names at the end of their paths.
	longestTail = 4
)

// byContent pairs the files that hold no ID with the records they came from.
func (p *pairing) byContent(translations bool) {
	sources := slices.DeleteFunc(slices.Clone(p.sources), func(s *source) bool {
		return s.target != nil || (s.entry.Lang != "") != translations
	})
	targets := slices.DeleteFunc(slices.Clone(p.targets), func(t *target) bool {
		return t.source != nil || t.entry.Written || (t.entry.Lang != "") != translations
	})
	if len(sources) == 0 || len(targets) == 0 {
		return
	}
	p.identical(sources, targets)
	// A record marked earlier is not taken for a file that merely resembles it.
	sources = slices.DeleteFunc(sources, func(s *source) bool { return s.target != nil || s.marked })
	targets = slices.DeleteFunc(targets, func(t *target) bool { return t.source != nil })
	if n := len(sources) * len(targets); n > 0 && n <= mostComparisons {
		p.alike(sources, targets)
	}
}

// identical pairs equal files. Among several, those whose paths end alike go first.
func (p *pairing) identical(sources []*source, targets []*target) {
	type twin struct {
		hash repo.Hash
		tail string
	}
	for names := longestTail; names >= 0; names-- {
		free := map[twin][]*source{}
		for _, s := range sources {
			// Any two empty files are identical, which says nothing.
			if s.target == nil && (names > 0 || p.Work.Size(s.entry.File) > 0) {
				k := twin{s.entry.File.Hash, tail(s.entry.Path, names)}
				free[k] = append(free[k], s)
			}
		}
		for _, t := range targets {
			k := twin{t.entry.File.Hash, tail(t.entry.Path, names)}
			if t.source == nil && len(free[k]) > 0 && compatible(free[k][0], t) {
				t.source, free[k][0].target, free[k] = free[k][0], t, free[k][1:]
			}
		}
	}
}

// tail returns the last names of a path.
func tail(path content.Path, names int) string {
	all := strings.Split(string(path), "/")
	return strings.Join(all[max(0, len(all)-names):], "/")
}

func compatible(s *source, t *target) bool {
	return s.entry.Lang == t.entry.Lang && s.entry.Record == t.entry.Record
}

func (p *pairing) alike(sources []*source, targets []*target) {
	type match struct {
		source   *source
		target   *target
		likeness float64
	}
	var matches []match
	seed := maphash.MakeSeed()
	targetLines := make([]lines, len(targets))
	for i, t := range targets {
		targetLines[i] = p.lines(seed, t.entry.File)
	}
	for _, s := range sources {
		sourceLines := p.lines(seed, s.entry.File)
		for i, t := range targets {
			if likeness := sourceLines.likeness(targetLines[i]); likeness >= leastLikeness && compatible(s, t) {
				matches = append(matches, match{s, t, likeness})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.likeness, a.likeness) })
	for _, m := range matches {
		if m.source.target == nil && m.target.source == nil {
			m.source.target, m.target.source = m.target, m.source
		}
	}
}

// lines counts a file's bytes by the hash of the line they are in.
type lines struct {
	bytes map[uint64]int
	total int
}

func (p *pairing) lines(seed maphash.Seed, file repo.File) lines {
	l := lines{bytes: map[uint64]int{}}
	if p.Work.Size(file) > largestCompared {
		return l
	}
	for line := range bytes.Lines(p.Work.Data(file)) {
		line = bytes.TrimRight(line, "\r\n")
		l.bytes[maphash.Bytes(seed, line)] += len(line) + 1
		l.total += len(line) + 1
	}
	return l
}

func (l lines) likeness(other lines) float64 {
	shared := 0
	for hash, n := range l.bytes {
		shared += min(n, other.bytes[hash])
	}
	return float64(shared) / float64(max(l.total, other.total, 1))
}
