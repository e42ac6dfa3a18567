package edit

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

const (
	// As in Git, two files are one record if at least half of their bytes are in shared lines.
	minSimilarity = 0.5
	// Past these limits, only identical files are paired.
	maxComparisons  = 250_000
	maxComparedSize = 1 << 20
	// Identical files are told apart by up to this many names at the end of their paths.
	maxSuffixNames = 4
)

// byContent pairs the files that hold no ID with the records they came from. It
// looks only at the files that include accepts.
func (p *pairing) byContent(include func(*index.Entry) bool) {
	sources := slices.DeleteFunc(slices.Clone(p.sources), func(s *source) bool {
		return s.target != nil || !include(s.entry)
	})
	targets := slices.DeleteFunc(slices.Clone(p.targets), func(t *target) bool {
		return t.source != nil || t.entry.IDWritten || !include(t.entry)
	})
	if len(sources) == 0 || len(targets) == 0 {
		return
	}
	pairIdentical(p.ed.Work, sources, targets)

	// A record marked earlier is not taken for a file that merely resembles it.
	sources = slices.DeleteFunc(sources, func(s *source) bool { return s.target != nil || s.marked })
	targets = slices.DeleteFunc(targets, func(t *target) bool { return t.source != nil })
	if n := len(sources) * len(targets); n > 0 && n <= maxComparisons {
		pairSimilar(p.ed.Work, sources, targets)
	}
}

// pairIdentical pairs equal files. Among several, those whose paths end alike go first.
func pairIdentical(work index.Tree, sources []*source, targets []*target) {
	type key struct {
		hash   repo.Hash
		suffix string
	}
	for names := maxSuffixNames; names >= 0; names-- {
		unpaired := map[key][]*source{}
		for _, s := range sources {
			if s.target != nil {
				continue
			}
			// Any two empty files are identical, so they must at least share a name.
			if names == 0 && work.Size(s.entry.File) == 0 {
				continue
			}
			k := key{s.entry.File.Hash, pathSuffix(s.entry.Path, names)}
			unpaired[k] = append(unpaired[k], s)
		}
		for _, t := range targets {
			k := key{t.entry.File.Hash, pathSuffix(t.entry.Path, names)}
			candidates := unpaired[k]
			if t.source == nil && len(candidates) > 0 && sameKind(candidates[0], t) {
				pair(candidates[0], t)
				unpaired[k] = candidates[1:]
			}
		}
	}
}

// pathSuffix returns the last names of a path.
func pathSuffix(path content.Path, names int) string {
	all := strings.Split(string(path), "/")
	return strings.Join(all[max(0, len(all)-names):], "/")
}

func sameKind(s *source, t *target) bool {
	return s.entry.Lang == t.entry.Lang && s.entry.Record == t.entry.Record
}

// pairSimilar pairs files that share enough lines, the most similar first.
func pairSimilar(work index.Tree, sources []*source, targets []*target) {
	type match struct {
		source     *source
		target     *target
		similarity float64
	}
	seed := maphash.MakeSeed()
	targetLines := make([]lineCounts, len(targets))
	for i, t := range targets {
		targetLines[i] = countLines(work, t.entry.File, seed)
	}
	var matches []match
	for _, s := range sources {
		sourceLines := countLines(work, s.entry.File, seed)
		for i, t := range targets {
			similarity := sourceLines.similarity(targetLines[i])
			if similarity >= minSimilarity && sameKind(s, t) {
				matches = append(matches, match{s, t, similarity})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.similarity, a.similarity) })
	for _, m := range matches {
		if m.source.target == nil && m.target.source == nil {
			pair(m.source, m.target)
		}
	}
}

// lineCounts counts a file's bytes by the hash of the line they are in.
type lineCounts struct {
	bytes map[uint64]int
	total int
}

func countLines(work index.Tree, file repo.File, seed maphash.Seed) lineCounts {
	counts := lineCounts{bytes: map[uint64]int{}}
	if work.Size(file) > maxComparedSize {
		return counts
	}
	for line := range bytes.Lines(work.Data(file)) {
		// Any line ending counts as one byte, so that a change to CRLF makes no difference.
		line = bytes.TrimRight(line, "\r\n")
		counts.bytes[maphash.Bytes(seed, line)] += len(line) + 1
		counts.total += len(line) + 1
	}
	return counts
}

// similarity returns the share of the larger file's bytes that are in lines both files have.
func (c lineCounts) similarity(other lineCounts) float64 {
	shared := 0
	for hash, n := range c.bytes {
		shared += min(n, other.bytes[hash])
	}
	return float64(shared) / float64(max(c.total, other.total, 1))
}
