package prose

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// merged returns the merge with each conflict written as «ours|theirs».
func merged(base, ours, theirs string) (text string, clean bool) {
	var out strings.Builder
	clean = true
	for _, r := range Merge(base, ours, theirs) {
		if r.Conflict {
			out.WriteString("«" + r.Ours[0] + "|" + r.Theirs[0] + "»")
			clean = false
		} else {
			out.WriteString(r.Ours[0])
		}
	}
	return out.String(), clean
}

func TestEditsThatAreApartMerge(t *testing.T) {
	for _, c := range []struct{ name, base, ours, theirs, want string }{
		{"two sentences", "Open at nine. Lunch at noon.\n", "Open at ten. Lunch at noon.\n", "Open at nine. Lunch at one.\n", "Open at ten. Lunch at one.\n"},
		{"two words between", "a b c d\n", "A b c d\n", "a b c D\n", "A b c D\n"},
		{"one edit twice, and one beside it", "a b c d\n", "A b c d\n", "A b C d\n", "A b C d\n"},
		{"a word and a boundary between", "- a b\n", "- A b\n", "- a b\n- c\n", "- A b\n- c\n"},
		{"rewrapped", "a b c\nd e f\n", "a b\nc d\ne f\n", "a b C\nd e f\n", "a b\nC d\ne f\n"},
		{"unwrapped", "a b c\nd e f\n", "a b c d e f\n", "a b c\nd e F\n", "a b c d e F\n"},
		{"rewrapped twice", "a b c d e f g\n", "a b\nc d\ne f\ng\n", "a b c d\ne f G\n", "a b\nc d\ne f\nG\n"},
		{"a rewrapped quote", "> a b c\n> d e\n", "> a\n> b c d e\n", "> a b c\n> d E\n", "> a\n> b c d E\n"},
		{"a rewrapped link", "See [the new\nmenu](/m) for all of it\n", "See [the new menu](/m) for all of it\n", "See [the new\nmenu](/m) for all of this\n", "See [the new menu](/m) for all of this\n"},
		{"a nested item is no code", "- x\n    - a b c d\n", "- x\n    - A b c d\n", "- x\n    - a b c D\n", "- x\n    - A b c D\n"},
		{"after a fence", "```\nx\n```\na b c d\n", "```\nx\n```\nA b c d\n", "```\nx\n```\na b c D\n", "```\nx\n```\nA b c D\n"},
		{"a sentence that starts like the next", "The big old cat sat.\n", "The big old cat ran. The big old cat sat.\n", "The big old cat slept.\n", "The big old cat ran. The big old cat slept.\n"},
		{"Japanese", "図書館は九時に開きます。\n", "美術館は九時に開きます。\n", "図書館は九時に閉まります。\n", "美術館は九時に閉まります。\n"},
		{"Thai", "แมวนอนอยู่บนเก้าอี้สีแดง\n", "หมานอนอยู่บนเก้าอี้สีแดง\n", "แมวนอนอยู่บนเก้าอี้สีขาว\n", "หมานอนอยู่บนเก้าอี้สีขาว\n"},
		{"CRLF", "a b c d\r\n", "A b c d\r\n", "a b c D\r\n", "A b c D\r\n"},
		{"neighbouring rows, below a merge by word", "a b c d\n| 1 |\n| 2 |\n", "A b c d\n| x |\n| 2 |\n", "a b c D\n| 1 |\n| y |\n", "A b c D\n| x |\n| y |\n"},
		{"a section added twice", "A\n\nZ\n", "A\n\nNew\n\nZ\n", "Top\n\nA\n\nNew\n\nZ\n\nEnd\n", "Top\n\nA\n\nNew\n\nZ\n\nEnd\n"},
		{"added twice, and more by one", "A\n\nZ\n", "A\n\nNew\n\nZ\n", "A\n\nNew\n\nMore\n\nZ\n", "A\n\nNew\n\nMore\n\nZ\n"},
		{"a list and the text below it both grow", "- a\n\nZ\n", "- a\n- b\n\nZ\n", "- a\n\nNew\n\nZ\n", "- a\n- b\n\nNew\n\nZ\n"},
		{"one heading in two new sections", "## A\n\n## B\n\n## C\n", "## A\n\n## X\n### Use\n\n## B\n\n## C\n", "## A\n\n## B\n\n## Y\n### Use\n\n## C\n",
			"## A\n\n## X\n### Use\n\n## B\n\n## Y\n### Use\n\n## C\n"},
		{"what the base repeats may repeat", "A\nSold out\nB\nC\nD\n", "A\nSold out\nB\nSold out\nC\nD\n", "A\nSold out\nB\nC\nD\nSold out\n", "A\nSold out\nB\nSold out\nC\nD\nSold out\n"},
	} {
		if got, _ := merged(c.base, c.ours, c.theirs); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
		if got, _ := merged(c.base, c.theirs, c.ours); got != c.want {
			t.Errorf("%s, swapped: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestWhatIsInDoubtConflicts(t *testing.T) {
	for _, c := range []struct{ name, base, ours, theirs, want string }{
		{"one word between", "x a b c y\n", "x A b c y\n", "x a b C y\n", "x« A b c| a b C» y\n"},
		{"signs are no words", "a, b. c\n", "A, b. c\n", "a, b. C\n", "«A, b. c|a, b. C»\n"},
		{"only a boundary between", "- a b\n", "- a B\n", "- a b\n- c\n", "- a« B\n| b\n- c\n»"},
		{"only the clash", "a b c d e f g\n", "A b c X e f g\n", "a b c Y e f G\n", "A b c« X| Y» e f G\n"},
		{"two insertions", "A\n\nZ\n", "A\n\nX\n\nZ\n", "A\n\nY\n\nZ\n", "A\n\n«X\n\n|Y\n\n»Z\n"},
		{"two insertions a blank line apart", "A\n\n\nZ\n", "A\n\nX\n\nZ\n", "A\n\n\nY\n\nZ\n", "A\n\n«X\n\n|\nY\n\n»Z\n"},
		{"one paragraph at two places", "A\n\nB\n\nC\n", "A\n\nNew\n\nB\n\nC\n", "A\n\nB\n\nNew\n\nC\n", "A\n\n«New\n\n|»B\n\n«|New\n\n»C\n"},
		{"one sentence at two places", "A b c. D e f.\n", "We now open on all holidays. A b c. D e f.\n", "A b c. D e f. We now open on all holidays.\n",
			"«We now open on all holidays.|» A b c. D e f.«| We now open on all holidays.»\n"},
		{"one heading twice in a section", "# T\n\nA\n\nB\n", "# T\n\nA\n\n## Fixed\nx\n\nB\n", "# T\n\nA\n\nB\n\n## Fixed\ny\n",
			"# T\n\nA\n\n«## Fixed\nx\n\n|»B\n«|\n## Fixed\ny\n»"},
		{"a line break in a new heading", "a b c d e\n", "# a b c d e\n", "a b c\nd e\n", "«# a b c d e\n|a b c\nd e\n»"},
	} {
		if got, _ := merged(c.base, c.ours, c.theirs); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestCodeRowsAndLinksAreEachOneUnit(t *testing.T) {
	for _, around := range []string{
		"```go\n%\n```", "~~~\n```\n%\n~~~", "````\n```\n%\n````", "- x\n\n  ```\n  %\n  ```", "> ```\n> %\n> ```", "- ```\n  %\n  ```",
		"x\n\n    %", "\t%", "- x\n\n      %", "$$\n%\n$$",
		"| % |", "x | y\n--|--\n% | z", "% | z\n--|--",
		"import % from 'x'", "export const x = {\n  %\n}", "<Card title=\"%\" />", "<Card\n  title=\"%\"\n/>", "<script>\n\n%\n</script>", "<pre>\n%\n</pre>",
		"{{< note % >}}", "{{< highlight go >}}\n%\n{{< /highlight >}}", "{% include % x %}", "{% highlight c %}\n%\n{% endhighlight %}", "{{ box(\n%\n) }}",
		"See [%](/x).", "See ![%](/x).", "See [x](/x \"%\").", "See [%][x].", "[x]: /x \"%\"", "Run `%`.", "See <a title=\"%\">x</a>.", "It is {{ % }}.", "So $%$ holds.",
	} {
		with := func(words string) string {
			hole := strings.NewReplacer("{%", "{%", "%}", "%}", "%", words)
			return hole.Replace(around) + "\n"
		}
		if got, clean := merged(with("a b c d e"), with("A b c d e"), with("a b c d E")); clean {
			t.Errorf("merged into %q", got)
		}
	}
}

func TestOnlySomeValuesAreProse(t *testing.T) {
	for value, want := range map[string]bool{
		"Doors open at nine. Lunch is at noon.":         true,
		"A short guide to all the teas that we serve":   true,
		"図書館は九時に開きます。":                                  true,
		"See [the menu](/menu) for what we have today.": true,
		"Spring menu for two":                           false,
		"npm run build --prod && cp -r out /srv/www":    false,
		"cd site\nmake all\nmake install\n":             false,
		"0 4 * * 1":                                     false,
		"10 20 30 40 50 60 70 80":                       false,
	} {
		if Is(value) != want {
			t.Errorf("Is(%q) is %t", value, !want)
		}
	}
}

func TestAComparisonMarksTheUnitsOfAMerge(t *testing.T) {
	for _, c := range []struct{ old, now, want string }{
		{"the old grey door.\n", "the new red door.\n", "the [-old grey-]{+new red+} door.\n"},
		{"the door\n", "the red door\n", "the {+red +}door\n"},
		{"a b\nc d\n", "a\nb c D\n", "a\nb c [-d-]{+D+}\n"},
		{"See [the menu](/a) now\n", "See [the menu](/b) now\n", "See [-[the menu](/a)-]{+[the menu](/b)+} now\n"},
		{"```\nx = 1\n```\n", "```\nx = 2\n```\n", "```\n[-x = 1\n-]{+x = 2\n+}```\n"},
	} {
		var got strings.Builder
		for _, s := range Compare(c.old, c.now).Words() {
			switch s.Op {
			case textdiff.Removed:
				got.WriteString("[-" + s.Text + "-]")
			case textdiff.Added:
				got.WriteString("{+" + s.Text + "+}")
			case textdiff.Same, textdiff.NewWrapping:
				got.WriteString(s.Text)
			}
		}
		if got.String() != c.want {
			t.Errorf("got %q, want %q", got.String(), c.want)
		}
	}
}

func TestALongLineOfFewWordsMergesManyEdits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var base, ours, theirs, want []string
	for i := range 40_000 {
		word := fmt.Sprint("w", r.IntN(50))
		ourWord, theirWord, mergedWord := word, word, word
		switch i % 40 {
		case 10:
			ourWord, mergedWord = "x", "x"
		case 30:
			theirWord, mergedWord = "y", "y"
		}
		base, want = append(base, word), append(want, mergedWord)
		ours, theirs = append(ours, ourWord), append(theirs, theirWord)
	}
	line := func(words []string) string { return strings.Join(words, " ") + "\n" }
	if got, clean := merged(line(base), line(ours), line(theirs)); got != line(want) {
		t.Errorf("the merge differs; clean: %t", clean)
	}
}
