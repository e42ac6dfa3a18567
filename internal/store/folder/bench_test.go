package folder

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// A benchSite is a folder of 1 kB files, a hundred to a subfolder.
type benchSite struct {
	*site
	size, edits int
	tree        View
}

func benchPath(i int) string {
	return fmt.Sprintf("s%02d/p%02d/r%02d.yaml", i/10_000, i/100%100, i%100)
}

var benchText = strings.Repeat("x", 1000)

func newBenchSite(b *testing.B, size int, options []func(*Options)) *benchSite {
	s, all := &benchSite{site: newSite(b, options...), size: size}, files{}
	for i := range size {
		all[benchPath(i)] = benchText + strconv.Itoa(i%100)
	}
	s.tree = s.view(all)
	b.Logf("first Follow of %d files: %v", size, timed(s.follow))
	return s
}

func (s *benchSite) follow() {
	_, err := s.Follow(s.t.Context(), s.tree)
	must(s.t, err)
}

func (s *benchSite) nextEdit() (path, text string) {
	s.edits++
	return benchPath(s.edits * 7919 % s.size), benchText + "edit " + strconv.Itoa(s.edits)
}

func (s *benchSite) changeTen() {
	changes := map[content.Path]repo.File{}
	for range 10 {
		p, text := s.nextEdit()
		changes[content.Path(p)] = s.file(text)
	}
	tree, err := s.objects.EditTree(s.tree.Tree, changes)
	must(s.t, err)
	s.tree.Tree = tree
}

func timed(do func()) time.Duration {
	start := time.Now()
	do()
	return time.Since(start)
}

// compareSizes reports the medians of a measure, taken in turn, and their ratio.
func compareSizes(b *testing.B, name string, small, large *benchSite, measure func(*benchSite) time.Duration) {
	b.Run(name, func(b *testing.B) {
		var times [2][]time.Duration
		for b.Loop() {
			times[0], times[1] = append(times[0], measure(small)), append(times[1], measure(large))
		}
		median := func(all []time.Duration) float64 { slices.Sort(all); return all[len(all)/2].Seconds() * 1000 }
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(median(times[0]), "ms/small")
		b.ReportMetric(median(times[1]), "ms/large")
		b.ReportMetric(median(times[1])/median(times[0]), "large/small")
	})
}

// BenchmarkSizes compares 1,000 files with 10,000, or with STET_BENCH_FILES.
func BenchmarkSizes(b *testing.B) {
	size, err := strconv.Atoi(os.Getenv("STET_BENCH_FILES"))
	if err != nil {
		size = 10_000
	}
	b.Run("live", func(b *testing.B) { benchmarkSizes(b, size, live) })
	b.Run("workspace", func(b *testing.B) { benchmarkSizes(b, size) })
}

func benchmarkSizes(b *testing.B, size int, options ...func(*Options)) {
	small, large := newBenchSite(b, 1000, options), newBenchSite(b, size, options)
	compareSizes(b, "follow ten", small, large, func(s *benchSite) time.Duration {
		s.changeTen()
		return timed(s.follow)
	})
	compareSizes(b, "open and follow ten", small, large, func(s *benchSite) time.Duration {
		s.changeTen()
		return timed(func() { s.reopen(); s.follow() })
	})
	b.Logf("unwatched Scan of %d files: %v", size, timed(func() { large.wantEdits(nil) }))

	w := newWatcher(b)
	small.watchWith(w)
	large.watchWith(w)
	compareSizes(b, "watched scan", small, large, func(s *benchSite) time.Duration {
		s.write(s.nextEdit())
		took := timed(func() { same(b, "edits", len(s.site.edits()), 1) })
		s.save()
		return took
	})
	var heap runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&heap)
	b.Logf("heap while watching both: %d MB", heap.HeapAlloc>>20)
}
