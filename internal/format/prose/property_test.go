package prose

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// An author writes and edits pages. A word that starts with n occurs only once.
type author struct {
	*rand.Rand
	written int
}

func (a *author) word() string {
	if a.IntN(3) == 0 {
		return []string{"the", "of", "tea", "and", "is."}[a.IntN(5)]
	}
	a.written++
	return fmt.Sprint("n", a.written)
}

func (a *author) words(n int) string {
	words := make([]string, n)
	for i := range words {
		words[i] = a.word()
	}
	return strings.Join(words, " ")
}

func (a *author) block() string {
	a.written++
	first := fmt.Sprint("n", a.written, " ")
	switch a.IntN(8) {
	case 0:
		return "## " + first + a.words(5)
	case 1:
		return "- " + first + a.words(5) + "\n- " + a.words(6)
	case 2:
		return "```\n" + first + a.words(5) + "\n" + a.words(4) + "\n```"
	case 3:
		return first + a.words(7) + "\n" + a.words(7)
	}
	return first + a.words(6+a.IntN(14))
}

func (a *author) edit(blocks []string) []string {
	blocks = slices.Clone(blocks)
	for range 1 + a.IntN(3) {
		i := a.IntN(len(blocks))
		words := strings.Split(blocks[i], " ")
		at := 1 + a.IntN(len(words))
		inner := at < len(words)-1 && !strings.Contains(words[at], "\n")
		switch kind := a.IntN(8); {
		case kind == 0:
			blocks = slices.Insert(blocks, a.IntN(len(blocks)+1), a.block())
		case kind == 1 && len(blocks) > 1:
			blocks = slices.Delete(blocks, i, i+1)
		case kind == 2 && inner && blocks[i][0] == 'n':
			blocks[i] = strings.Join(words[:at], " ") + "\n" + strings.Join(words[at:], " ")
		case inner && len(words) > 3:
			blocks[i] = strings.Join(slices.Replace(words, at, at+a.IntN(2), strings.Fields(a.words(a.IntN(3)))...), " ")
		}
	}
	return blocks
}

// versions returns a page and two edits of it. Often both add the same block, anywhere.
func versions(seed int) (base, ours, theirs string) {
	a := &author{Rand: rand.New(rand.NewPCG(uint64(seed), 16))}
	blocks := make([]string, 1+a.IntN(5))
	for i := range blocks {
		blocks[i] = a.block()
	}
	ourBlocks, theirBlocks := a.edit(blocks), a.edit(blocks)
	if seed%3 == 0 {
		shared, at := a.block(), a.IntN(len(blocks)+1)
		ourBlocks = slices.Insert(ourBlocks, min(at, len(ourBlocks)), shared)
		theirBlocks = slices.Insert(theirBlocks, min(at, len(theirBlocks)), shared)
	}
	page := func(blocks []string) string { return strings.Join(blocks, "\n\n") + "\n" }
	return page(blocks), page(ourBlocks), page(theirBlocks)
}

func countWords(text string) map[string]int {
	counts := map[string]int{}
	for word := range strings.FieldsSeq(text) {
		counts[word]++
	}
	return counts
}

const seeds = 3000

// rareSeeds give pages in which a comparison takes a block for its neighbour, or ends an insertion at the wrong word.
var rareSeeds = []int{4047, 4530, 25933, 47802, 54474, 56517, 57783, 59577, 60501, 63954, 70752, 82674, 96974, 126393}

func TestNoWordIsDoubledInventedOrLost(t *testing.T) {
	clean := 0
	tried := slices.Clone(rareSeeds)
	for seed := range seeds {
		tried = append(tried, seed)
	}
	for _, seed := range tried {
		base, ours, theirs := versions(seed)
		text, ok := merged(base, ours, theirs)
		if !ok {
			continue
		}
		clean++
		inBase, inOurs, inTheirs, got := countWords(base), countWords(ours), countWords(theirs), countWords(text)
		for word := range countWords(base + ours + theirs + text) {
			want := max(inOurs[word], inTheirs[word])
			if inBase[word] > 0 {
				want = min(inOurs[word], inTheirs[word])
			}
			mayRepeat := word[0] != 'n' && inOurs[word]+inTheirs[word] > 0
			if !mayRepeat && got[word] != want {
				t.Errorf("seed %d: %s is there %d times\nbase   %q\nours   %q\ntheirs %q\nmerged %q", seed, word, got[word], base, ours, theirs, text)
				break
			}
		}
	}
	if clean < seeds/2 {
		t.Errorf("only %d of %d merged", clean, seeds)
	}
}

func TestSwappingTheSidesChangesNothing(t *testing.T) {
	for seed := range seeds {
		base, ours, theirs := versions(seed)
		one, oneClean := merged(base, ours, theirs)
		other, otherClean := merged(base, theirs, ours)
		if oneClean != otherClean || (oneClean && one != other) {
			t.Fatalf("seed %d: %q, but swapped %q", seed, one, other)
		}
	}
}

func TestWhatGitMergesMergesTheSame(t *testing.T) {
	count := 600
	if testing.Short() {
		count = 80
	}
	dir, compared := t.TempDir(), 0
	for seed := range count {
		base, ours, theirs := versions(seed)
		for name, text := range map[string]string{"base": base, "ours": ours, "theirs": theirs} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		git := exec.Command("git", "merge-file", "-p", "ours", "base", "theirs")
		git.Dir = dir
		want, err := git.Output()
		if err != nil || doublesAWord(string(want)) {
			continue
		}
		compared++
		if got, _ := merged(base, ours, theirs); got != string(want) {
			t.Errorf("seed %d:\nbase   %q\nours   %q\ntheirs %q\n got   %q\nwant   %q", seed, base, ours, theirs, got, want)
		}
	}
	if compared < count/4 {
		t.Errorf("Git merged only %d of %d", compared, count)
	}
}

func doublesAWord(text string) bool {
	for word, count := range countWords(text) {
		if word[0] == 'n' && count > 1 {
			return true
		}
	}
	return false
}

// FuzzNothingIsLost checks that any text is spelled exactly by its units and by a comparison.
func FuzzNothingIsLost(f *testing.F) {
	f.Add("> a [b\n> c](d) `e`  \r\nf\n\n1. g $h$ <i\n", "- \n#\n{{ a\n図書\xff http://x ![", "> a\n>\n    b")
	f.Fuzz(func(t *testing.T, base, ours, theirs string) {
		var old, now strings.Builder
		for _, s := range Compare(base, ours).Words() {
			if s.Op.InOld() {
				old.WriteString(s.Text)
			}
			if s.Op.InNew() {
				now.WriteString(s.Text)
			}
		}
		if old.String() != base || now.String() != ours {
			t.Errorf("the comparison spells %q and %q", old.String(), now.String())
		}
		if got, _ := merged(base, ours, base); got != ours {
			t.Errorf("with one side unchanged, the merge is %q", got)
		}
		Merge(base, ours, theirs)
		Is(base)
	})
}
