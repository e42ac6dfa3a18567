package yaml

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/charset"
)

var defaults = content.DefaultLimits()

func corpusFiles(t *testing.T, pattern string) []string {
	t.Helper()
	if os.Getenv("STET_CORPUS") == "" {
		t.Skipf("set STET_CORPUS to a folder that has %s", pattern)
	}
	names, _ := filepath.Glob(filepath.Join(os.Getenv("STET_CORPUS"), pattern))
	if len(names) == 0 {
		t.Fatalf("STET_CORPUS has no %s", pattern)
	}
	return names
}

// readsQuickly reports whether quickRead takes a text, and fails if it then differs from yaml.v3.
func readsQuickly(t *testing.T, text string, nesting int) bool {
	t.Helper()
	got := quickRead(text, nesting)
	if got == nil {
		return false
	}
	limits := defaults
	limits.Nesting = nesting
	nodes, faults := parseDocuments(text, limits)
	want, duplicates, later := resolve(nodes, limits)
	if faults = append(append(faults, duplicates...), later...); faults != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("read %q\nas   %s\nwant %s, with the same lines; faults: %v", text, got, want, faults)
	}
	return true
}

var usualRecords = []string{
	"id: 7f3a\ntitle: \"Doors: \\\"open\\\"\\n\"\nn: -1.10\nok: True\nnone: ~\nempty:\nurl: https://example.org/a#b # note\n",
	"---\n# Top.\n\ntags: [a b, 'it''s', \"c\", 3]\nno: []\nmap: {}\nété: naïve 😀\n",
	"seo:\n  title: a\n\n  # Why.\n  deep:\n    - x\n    - 'y'\nlist:\n- a: 1\n  b:\n  - c\n-   d: 2\n    e:\nlast: 1\n",
	"a: |\n  one\n\n    two # kept\n   \n\n# Gone.\nb: >-\n  one\n  two\n\n  three\n   four\n  five\nc:\n  - |-\n    x\n  - k: > # note\n      y\n",
}

func TestUsualRecordsAreReadQuickly(t *testing.T) {
	for _, text := range usualRecords {
		if !readsQuickly(t, text, defaults.Nesting) {
			t.Errorf("%q was left to yaml.v3", text)
		}
	}
}

func TestTheQuickReaderAgreesWithTheFullOneOnDamagedRecords(t *testing.T) {
	pieces := append(strings.Split(indicators+"\n\n\n  \t\r\\/.<=~+0a\u0085\u2028\ufeff\u00a0\x00\x7f", ""),
		"", "", "", ": ", " #", "- ", "\n  ", "\n- ", "\n---\n", "\n...\n", "<<", "\na: 1\n", "|\n", "&a ", "*a", `\/`, strings.Repeat("k", 1100))
	random, taken := rand.New(rand.NewPCG(1, 2)), 0
	const runs = 10_000
	for range runs {
		text := usualRecords[random.IntN(len(usualRecords))]
		for range 1 + random.IntN(3) {
			at := random.IntN(len(text))
			text = text[:at] + pieces[random.IntN(len(pieces))] + text[min(at+random.IntN(3), len(text)-1):]
		}
		if readsQuickly(t, text, random.IntN(12)) {
			taken++
		}
	}
	if taken < runs/10 {
		t.Errorf("only %d of %d were read quickly, which compares too little", taken, runs)
	}
}

func TestTheQuickReaderAgreesWithTheFullOneOnTheCorpus(t *testing.T) {
	for _, dir := range append(corpusFiles(t, "sites"), append(corpusFiles(t, "merges"), corpusFiles(t, "yaml-test-suite")...)...) {
		taken, all := 0, 0
		err := filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
			ext := strings.ToLower(filepath.Ext(name))
			if err != nil || !entry.Type().IsRegular() || !slices.Contains([]string{".yaml", ".yml", ".md"}, ext) {
				return err
			}
			data, err := os.ReadFile(name)
			text, _, _ := charset.Decode(data)
			if ext == ".md" {
				frontMatter, _, _ := strings.Cut(text, "\n---")
				text = frontMatter + "\n"
			}
			if all++; readsQuickly(t, text, defaults.Nesting) {
				taken++
			}
			return err
		})
		if t.Logf("%s: %d of %d were read quickly", filepath.Base(dir), taken, all); err != nil || taken == 0 {
			t.Errorf("nothing was compared: %v", err)
		}
	}
}

func FuzzQuickRead(f *testing.F) {
	for _, text := range usualRecords {
		f.Add(text, uint8(8))
	}
	f.Fuzz(func(t *testing.T, text string, nesting uint8) { readsQuickly(t, text, int(nesting)) })
}
