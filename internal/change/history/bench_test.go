package history_test

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/workspace"
)

const (
	benchRecords  = 400
	benchVersions = 50 // of the record whose log is read, spread over the whole history
	benchRecord   = "section-0/record-0.yaml"
)

// BenchmarkRecordLog compares one record's log after 500 and after 50,000
// publishes, and with git log --follow. The figures named "opening" include
// opening and closing the site, as a command without the daemon does.
func BenchmarkRecordLog(b *testing.B) {
	const rounds = 100
	small, large := publishedSite(b, 500), publishedSite(b, 50_000)
	openAndLog(b, small)
	b.Logf("the first log of the larger site builds its cache in %v", timed(func() { openAndLog(b, large) }))
	var smallOpening, largeOpening, smallLog, largeLog, git []time.Duration
	for b.Loop() {
		for range rounds {
			smallOpening = append(smallOpening, timed(func() { openAndLog(b, small) }))
			largeOpening = append(largeOpening, timed(func() { openAndLog(b, large) }))
		}
		smallSite, largeSite := open(b, small), open(b, large)
		for range rounds {
			smallLog = append(smallLog, timed(func() { readLog(b, smallSite) }))
			largeLog = append(largeLog, timed(func() { readLog(b, largeSite) }))
		}
		if err := errors.Join(smallSite.Close(), largeSite.Close()); err != nil {
			b.Fatal(err)
		}
		git = append(git, timed(func() { follow(b, large) }))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(largeLog), "ms/log")
	b.ReportMetric(median(git), "ms/git")
	b.ReportMetric(median(largeLog)/median(smallLog), "large/small")
	b.ReportMetric(median(git)/median(largeLog), "git/stet")
	b.ReportMetric(median(largeOpening)/median(smallOpening), "opening-large/small")
	b.ReportMetric(median(git)/median(largeOpening), "opening-git/stet")
}

// BenchmarkRecordLogAsReader compares an admin's log of a record with that of a user
// who may see a publish's title only if they may read all 20 of its records.
func BenchmarkRecordLogAsReader(b *testing.B) {
	const rounds, recordsPerPublish = 20, 20
	dir := filepath.Join(b.TempDir(), "site")
	if _, err := workspace.Init(b.Context(), dir, workspace.InitOptions{Sample: true}); err != nil {
		b.Fatal(err)
	}
	var stream bytes.Buffer
	stream.WriteString("reset refs/heads/live\nfrom refs/heads/live^0\n")
	for i := range benchVersions {
		fmt.Fprintf(&stream, "commit refs/heads/live\ncommitter admin <admin@stet.invalid> %d +0000\ndata 4\nEdit\n", time.Now().Unix()+int64(i))
		file := fmt.Sprintf("title: Edition %d\n", i)
		for n := range recordsPerPublish {
			fmt.Fprintf(&stream, "M 100644 inline section-%d/record-0.yaml\ndata %d\n%s\n", n, len(file), file)
		}
	}
	runGit(b, dir, stream.Bytes(), "fast-import", "--quiet")
	site := open(b, dir)
	defer site.Close()
	var admin, reader []time.Duration
	for b.Loop() {
		for range rounds {
			admin = append(admin, timed(func() { readLog(b, site) }))
			reader = append(reader, timed(func() { readLogAs(b, site.Operator("writer")) }))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(reader)/median(admin), "reader/admin")
}

func open(b *testing.B, dir string) *workspace.Site {
	site, err := workspace.Open(b.Context(), dir, workspace.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return site
}

func readLog(b *testing.B, site *workspace.Site) { readLogAs(b, site.Operator("")) }

func readLogAs(b *testing.B, session workspace.Session) {
	log, err := workspace.Log{Record: benchRecord}.Run(b.Context(), session)
	if err != nil || len(log.Versions) != benchVersions {
		b.Fatalf("%d versions, %v", len(log.Versions), err)
	}
}

func openAndLog(b *testing.B, dir string) {
	site := open(b, dir)
	defer site.Close()
	readLog(b, site)
}

func follow(b *testing.B, dir string) {
	listed := runGit(b, dir, nil, "log", "--follow", "--format=%H", "live", "--", benchRecord)
	if n := strings.Count(listed, "\n"); n != benchVersions {
		b.Fatalf("git lists %d versions", n)
	}
}

// publishedSite writes commits as publishes do, but in bulk through git fast-import.
func publishedSite(b *testing.B, publishes int) string {
	dir := filepath.Join(b.TempDir(), "site")
	if _, err := workspace.Init(b.Context(), dir, workspace.InitOptions{}); err != nil {
		b.Fatal(err)
	}
	var stream bytes.Buffer
	stream.WriteString("reset refs/heads/live\nfrom refs/heads/live^0\n")
	exists := map[int]bool{}
	for i := range publishes {
		n := 1 + i%(benchRecords-1)
		if i%(publishes/benchVersions) == 0 {
			n = 0
		}
		change := ledger.Change{
			ID: content.ID(fmt.Sprint("record-", n)), Path: content.Path(fmt.Sprintf("section-%d/record-%d.yaml", n%20, n)),
			Kind: draft.Modified, Version: draft.NewVersion(), Authors: []content.User{"admin"},
		}
		if !exists[n] {
			change.Kind, exists[n] = draft.New, true
		}
		message := ledger.Entry{Publisher: "admin", Workspace: "spring", Changes: []ledger.Change{change}}.String()
		file := fmt.Sprintf("id: %s\ntitle: Edition %d\n", change.ID, i)
		fmt.Fprintf(&stream, "commit refs/heads/live\ncommitter admin <admin@stet.invalid> %d +0000\ndata %d\n%s\nM 100644 inline %s\ndata %d\n%s\n",
			time.Now().Unix()+int64(i), len(message), message, change.Path, len(file), file)
	}
	runGit(b, dir, stream.Bytes(), "fast-import", "--quiet")
	return dir
}

func runGit(b *testing.B, site string, stdin []byte, args ...string) string {
	cmd := exec.CommandContext(b.Context(), "git", append([]string{"-C", filepath.Join(site, "repo.git")}, args...)...)
	cmd.Stdin = bytes.NewReader(stdin)
	out, err := cmd.CombinedOutput()
	if err != nil {
		b.Fatalf("git %s: %v\n%s", args[0], err, out)
	}
	return string(out)
}

func timed(do func()) time.Duration {
	start := time.Now()
	do()
	return time.Since(start)
}

// median is in milliseconds.
func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds() * 1000
}
