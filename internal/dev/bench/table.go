package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"
)

// A timing does a thing once, checks it, and says how long it took.
type timing func() (time.Duration, error)

// interleave returns each side's results. The sides take turns at going first,
// and a first round that warms the caches is not counted.
func interleave[T any, F ~func() (T, error)](rounds int, sides ...F) ([][]T, error) {
	results := make([][]T, len(sides))
	for round := range rounds + 1 {
		for turn := range sides {
			side := (round + turn) % len(sides)
			result, err := sides[side]()
			if err != nil {
				return nil, err
			}
			if round > 0 {
				results[side] = append(results[side], result)
			}
		}
	}
	return results, nil
}

// medians returns the median of each of two interleaved timings.
func medians(rounds int, first, second timing) (a, b time.Duration, err error) {
	times, err := interleave(rounds, first, second)
	if err != nil {
		return 0, 0, err
	}
	return median(times[0]), median(times[1]), nil
}

func median[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }

// A table is the results so far, as Markdown.
type table struct {
	rows   []string
	missed int
}

func (t *table) add(measure, figure, against, ratio, target string, met bool) {
	verdict := "met"
	if !met {
		verdict = "**missed**"
		t.missed++
	}
	t.rows = append(t.rows, fmt.Sprintf("| %s | %s | %s | %s | %s | %s |", measure, figure, against, ratio, target, verdict))
}

// faster adds a row that is met if Stet is at least so many times faster.
func (t *table) faster(measure string, stet, other time.Duration, least float64) {
	ratio := float64(other) / float64(stet)
	t.add(measure, ms(stet), ms(other), fmt.Sprintf("%.2f× as fast", ratio), fmt.Sprint("≥ ", least), ratio >= least)
}

// costs adds a row that is met if Stet takes at most so many times as long.
func (t *table) costs(measure string, stet, other time.Duration, most float64) {
	ratio := float64(stet) / float64(other)
	t.add(measure, ms(stet), ms(other), fmt.Sprintf("%.2f× the time", ratio), fmt.Sprint("≤ ", most), ratio <= most)
}

func (t *table) memory(measure string, bytes, mostMB float64) {
	t.add(measure, fmt.Sprintf("%.0f MB", bytes/1e6), "", "", fmt.Sprintf("≤ %v MB", mostMB), bytes/1e6 <= mostMB)
}

func ms(d time.Duration) string {
	if d >= 100*time.Millisecond {
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
}

func (t *table) print(ctx context.Context, w io.Writer, began time.Time) {
	if len(t.rows) == 0 {
		return
	}
	git, _ := gitDir("").run(context.WithoutCancel(ctx), "version")
	fmt.Fprintf(w, "\nMeasured on %d cores of %s, %s/%s, with %s and %s.\n\n", runtime.NumCPU(), processor(), runtime.GOOS, runtime.GOARCH, runtime.Version(), git)
	fmt.Fprintln(w, "| Measure | Stet | Against | Ratio | Target | |\n|---|--:|--:|--:|--:|---|")
	for _, row := range t.rows {
		fmt.Fprintln(w, row)
	}
	fmt.Fprintf(w, "\n%d of %d targets met, in a run of %s.\n", len(t.rows)-t.missed, len(t.rows), time.Since(began).Round(time.Second))
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if found := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); found != nil {
		return string(found[1])
	}
	return "an unnamed processor"
}
