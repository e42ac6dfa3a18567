package record

import (
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
)

func TestProseMergesByWordWhereverItIs(t *testing.T) {
	for _, c := range []struct {
		path   content.Path
		around string
	}{
		{"r.md", "---\na: 1\n---\n%s %s\n"},
		{"r.mdx", "%s %s\n"},
		{"r.md", "+++\nt = '%s %s'\n+++\n"},
		{"r.yaml", "t: %s %s # why\n"},
		{"r.yaml", "t: \"%s %s\"\n"},
		{"r.yaml", "t: %s\n  %s\n"},
		{"r.yaml", "s:\n  t: |\n    %s %s\n\n    More.\n"},
		{"r.yaml", "t: >-\n  %s %s\n  More.\n"},
		{"r.json", "{\"t\": \"%s %s\"}\n"},
		{"r.toml", "t = \"\"\"\n%s %s\n\"\"\"\n"},
	} {
		with := func(opens, lunch string) string {
			return fmt.Sprintf(c.around, "Doors open at "+opens+".", "Lunch is at "+lunch+".")
		}
		checkMerges(t, c.path, []cleanMerge{{c.around, with("nine", "noon"), with("ten", "noon"), with("nine", "one"), with("ten", "one")}})
	}
}

func TestWhatIsNoProseDoesNotMergeByWord(t *testing.T) {
	for path, around := range map[content.Path]string{
		"r.yaml": "run: cp -r %s /srv/a /srv/b %s\n",
		"r.yml":  "run: |\n  cd site\n  cp -r %s /srv/a /srv/b %s\n",
		"r.html": "---\na: 1\n---\n%s and the rest of %s.\n",
		"r.css":  "%s and the rest of %s.\n",
	} {
		s := sidesOf(fmt.Sprintf(around, "a", "b"), fmt.Sprintf(around, "x", "b"), fmt.Sprintf(around, "a", "y"))
		if got := Merge(path, s, defaults); len(got.Conflicts) != 1 {
			t.Errorf("%s merged into %q", path, got.Data)
		}
	}
}

func TestAnItemWithANewIDIsTheSameItemIfNoOtherFits(t *testing.T) {
	item := func(id string, a, b, c int) string {
		return fmt.Sprintf("- {id: %s, a: %d, b: %d, c: %d}\n", id, a, b, c)
	}
	checkMerges(t, "r.yaml", []cleanMerge{
		{"two thirds equal", item("p", 1, 1, 1), item("q", 2, 1, 1), item("p", 1, 1, 3), item("q", 2, 1, 3)},
		{"the better fit", item("p", 1, 1, 1), item("n", 2, 1, 1) + item("q", 1, 1, 1), item("p", 1, 1, 3), item("n", 2, 1, 1) + item("q", 1, 1, 3)},
	})
	other := item("z", 7, 8, 9)
	for name, ours := range map[string]string{
		"one third equal":    item("q", 2, 2, 1) + other,
		"two fit as well":    item("q", 1, 1, 1) + other + item("r", 1, 1, 1),
		"no longer in place": other + item("q", 1, 1, 1),
	} {
		if got := Merge("r.yaml", sidesOf(item("p", 1, 1, 1)+other, ours, item("p", 1, 1, 3)+other), defaults); len(got.Conflicts) != 1 {
			t.Errorf("%s: merged into %q", name, got.Data)
		}
	}
}

func TestAnItemMovedUnderTwoParentsConflicts(t *testing.T) {
	menu := func(under int, title string) string {
		text := "title: " + title + "\nmenu:\n"
		for i, name := range []string{"home", "shop", "help"} {
			text += "  - name: " + name + "\n    pages:\n      - name: about " + name + "\n"
			if i == under {
				text += "      - name: faq\n        tags: [short]\n"
			}
		}
		return text
	}
	s := sidesOf(menu(0, "Old"), menu(1, "Old"), menu(2, "New"))
	got := Merge("r.yaml", s, defaults)
	if !slices.Equal(conflictFields(got), []string{"menu[1].pages[1]"}) || got.Conflicts[0].Theirs.Text != "in menu[help].pages" {
		t.Fatalf("conflicts %+v in %q", got.Conflicts, got.Data)
	}
	for side, want := range map[Side]string{Ours: menu(1, "New"), Theirs: menu(2, "New")} {
		_, ours, err := MergeRules{Limits: defaults}.Resolve("r.yaml", s, Choice{Field: "menu[1].pages[1]", Take: side})
		if err != nil || string(ours) != want {
			t.Errorf("taking %d gave %q, %v", side, ours, err)
		}
	}
	checkMerges(t, "r.yaml", []cleanMerge{
		{"moved alike", menu(0, "Old"), menu(1, "Old"), menu(1, "New"), menu(1, "New")},
		{"added to two lists", "a: [x]\nb: []\nc: []\n", "a: [x]\nb: [y]\nc: []\n", "a: [x]\nb: []\nc: [y]\n", "a: [x]\nb: [y]\nc: [y]\n"},
	})
}

func TestTheNewestTimeWinsWhereARuleSaysSo(t *testing.T) {
	rules := MergeRules{Limits: defaults, Newest: []Field{Key("at"), Key("items").Key("at")}}
	for _, c := range []struct{ older, newer string }{
		{"2027-03-01", "2027-03-02"},
		{"2027-03-01T12:00:00+02:00", "2027-03-01T11:00:00Z"},
		{"2027-03-01 09:00:00 -0500", "'2027-03-01T14:00:00.5Z'"},
		{"999999999", "1000000000"},
	} {
		with := func(at string) string { return "at: " + at + "\nitems:\n  - id: a\n    at: " + at + "\n" }
		for _, s := range []Sides{sidesOf(with("0"), with(c.older), with(c.newer)), sidesOf(with("0"), with(c.newer), with(c.older))} {
			if got := rules.Merge("r.yaml", s); len(got.Conflicts) > 0 || string(got.Data) != with(c.newer) {
				t.Errorf("%s and %s gave %q", c.older, c.newer, got.Data)
			}
		}
	}
	got := rules.Merge("r.yaml", sidesOf("at: 2027-01-01\non: 2027-01-01\n", "at: soon\non: 2027-01-02\n", "at: 2027-01-03\non: 2027-01-03\n"))
	if !slices.Equal(conflictFields(got), []string{"at", "on"}) {
		t.Errorf("conflicts %q", conflictFields(got))
	}
}

func TestRealMarkdownMergesKeepTheirWordsAndCode(t *testing.T) {
	same := 0
	for _, name := range corpusFiles(t, "text-merges/markdown/*/base.md") {
		s := Sides{sibling(name, "base.md"), sibling(name, "ours.md"), sibling(name, "theirs.md")}
		got := Merge("r.md", s, defaults)
		if len(got.Conflicts) > 0 {
			continue
		}
		id := filepath.Base(filepath.Dir(name))
		merged, err := Parse("r.md", got.Data, defaults)
		if err != nil {
			t.Errorf("%s: %v", id, err)
			continue
		}
		written := string(s.Ours) + "\n" + string(s.Theirs)
		words := tally(strings.FieldsFunc(written, isNoLetter))
		for _, word := range strings.FieldsFunc(merged.Body, isNoLetter) {
			if words[word] == 0 {
				t.Errorf("%s: neither side wrote %q", id, word)
			}
		}
		inCode := false
		for line := range strings.Lines(merged.Body) {
			inCode = inCode != strings.HasPrefix(line, "```")
			if inCode && !strings.Contains(written, strings.TrimSuffix(line, "\n")) {
				t.Errorf("%s: neither side wrote the code %q", id, line)
			}
		}
		authors, err := Parse("r.md", sibling(name, "result.md"), defaults)
		if err == nil && unordered(merged.Root) == unordered(authors.Root) && slices.Equal(strings.Fields(merged.Body), strings.Fields(authors.Body)) {
			same++
		}
	}
	if t.Logf("%d are the author's", same); same < 23 {
		t.Error("that is fewer than 23")
	}
}

func isNoLetter(r rune) bool { return r < 0x80 && (r|0x20 < 'a' || r|0x20 > 'z') }

// BenchmarkProseMergeGrowth reports the time for a body of 1 MB over that for
// 100 kB. Both sides edit every paragraph, so all of it merges by word.
func BenchmarkProseMergeGrowth(b *testing.B) {
	for name, separator := range map[string]string{"paragraphs": "\n\n", "wrapped": "\n", "one line": " "} {
		b.Run(name, func(b *testing.B) {
			sentence := func(i, side int) string {
				opens, closes := []string{"nine", "ten", "nine"}[side], []string{"five", "five", "six"}[side]
				return fmt.Sprintf("Room %d of the house opens at %s on weekdays, and is locked at %s by the porter.%s", i, opens, closes, separator)
			}
			timed := func(s Sides) time.Duration {
				debug.FreeOSMemory()
				start := time.Now()
				if got := Merge("r.md", s, defaults); len(got.Conflicts) > 0 {
					b.Fatal("it conflicts")
				}
				return time.Since(start)
			}
			small, large := longSides("", sentence, 100_000), longSides("", sentence, 1_000_000)
			var smallTimes, largeTimes []time.Duration
			for b.Loop() {
				smallTimes = append(smallTimes, timed(small))
				largeTimes = append(largeTimes, timed(large))
			}
			b.ReportMetric(float64(slices.Min(largeTimes))/float64(slices.Min(smallTimes)), "times")
		})
	}
}
