package record

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
	"time"
)

// A shape writes entry i of a long record, as the base (0) or a side has it.
var shapes = []struct {
	name, start string
	entry       func(i, side int) string
}{
	{"fields", "", func(i, side int) string { return fmt.Sprintf("field%d: value %d # note\n", i, edit(i, side)) }},
	{"scalars", "items:\n", func(i, side int) string { return fmt.Sprintf("  - item %d %d\n", i, edit(i, side)) }},
	{"repeats", "items:\n", func(i, side int) string {
		return fmt.Sprintf("  - item %d\n  - rule\n", i) + strings.Repeat("  - rule\n", edit(i, side))
	}},
	{"maps", "items:\n", func(i, side int) string {
		return fmt.Sprintf("  - title: item %d\n    size: %d\n    tags: [a, b]\n", i, edit(i, side))
	}},
	{"brackets", "items: [", func(i, side int) string { return fmt.Sprintf("item %d %d, ", i, edit(i, side)) }},
	{"text", "text: |\n", func(i, side int) string { return fmt.Sprintf("  line %d says %d\n", i, edit(i, side)) }},
	{"conflicts", "", func(i, side int) string { return fmt.Sprintf("field%d: value %d\n", i, side) }},
}

// edit has each side change one entry in twenty.
func edit(i, side int) int {
	if i%20 == 7*side {
		return side
	}
	return 0
}

func longSides(start string, entry func(i, side int) string, size int) Sides {
	var texts [3][]byte
	for i := 0; len(texts[0]) < size; i++ {
		for side := range texts {
			texts[side] = append(texts[side], entry(i, side)...)
		}
	}
	whole := func(entries []byte) string {
		return start + string(entries) + strings.Repeat("]\n", strings.Count(start, "["))
	}
	return sidesOf(whole(texts[0]), whole(texts[1]), whole(texts[2]))
}

// BenchmarkMergeGrowth reports the time for 1 MB over the time for 100 kB.
// Linear growth gives 10.
func BenchmarkMergeGrowth(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			small, large := longSides(shape.start, shape.entry, 100_000), longSides(shape.start, shape.entry, 1_000_000)
			timed := func(s Sides) time.Duration {
				// Otherwise the small merges reuse one another's memory, and only the large one pays for new pages.
				debug.FreeOSMemory()
				start := time.Now()
				if got := Merge("r.yaml", s, defaults); (len(got.Conflicts) > 0) != (shape.name == "conflicts") {
					b.Fatalf("%d conflicts", len(got.Conflicts))
				}
				return time.Since(start)
			}
			var tenSmall, oneLarge time.Duration
			for b.Loop() {
				for range 10 {
					tenSmall += timed(small)
				}
				oneLarge += timed(large)
			}
			b.ReportMetric(10*float64(oneLarge)/float64(tenSmall), "1MB/100kB")
			b.ReportMetric(float64(oneLarge.Milliseconds())/float64(b.N), "ms/1MB")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func BenchmarkParse(b *testing.B) {
	data := []byte(`# A typical record.
id: 7f3a9c1e
title: "Doors open: the new reading room"
slug: doors-open
date: 2027-03-01
tags: [news, building]
seo:
  description: The reading room opens in March.
sections:
  - heading: Opening hours
    text: |
      Monday to Friday, nine to five.
      Saturday, ten to two.
`)
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse("r.yaml", data, defaults); err != nil {
			b.Fatal(err)
		}
	}
}
