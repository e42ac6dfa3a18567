package record

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

const seeds = 100

func TestDisjointEditsMergeToTheByte(t *testing.T) {
	for seed := range uint64(seeds) {
		s, want := sketched(seed)
		if got := Merge("r.yaml", s, defaults); len(got.Conflicts) > 0 || string(got.Data) != want {
			t.Fatalf("seed %d: conflicts %q\nbase:\n%s\nours:\n%s\ntheirs:\n%s\ngot:\n%s\nwant:\n%s", seed, conflictFields(got), s.Base, s.Ours, s.Theirs, got.Data, want)
		}
	}
}

func TestAnUnchangedSideGivesTheOtherSidesBytes(t *testing.T) {
	for seed := range uint64(seeds) {
		s, _ := sketched(seed)
		changed := scramble(rand.New(rand.NewPCG(seed, 2)), s.Ours)
		for _, sides := range []Sides{{s.Base, s.Base, changed}, {s.Base, changed, s.Base}} {
			if got := Merge("r.yaml", sides, defaults); len(got.Conflicts) > 0 || !bytes.Equal(got.Data, changed) {
				t.Fatalf("seed %d: got %q, want %q", seed, got.Data, changed)
			}
		}
	}
}

// scramble drops, repeats, moves and rewrites a few lines, valid or not.
func scramble(r *rand.Rand, data []byte) []byte {
	lines := slices.Collect(strings.Lines(string(data)))
	for range 1 + r.IntN(2) {
		i, j := r.IntN(len(lines)), r.IntN(len(lines))
		switch line := lines[i]; r.IntN(6) {
		case 0:
			lines[i] = ""
		case 1:
			lines[i], lines[j] = lines[j], line
		case 2:
			lines[i] = strings.Replace(line, "k", "key", 1) + line
		case 3:
			lines[i] = strings.Repeat(" ", r.IntN(8)) + []string{"# new\n", "\n"}[r.IntN(2)] + line
		default:
			lines[i] = strings.Replace(line, "v", string(rune('a'+r.IntN(3))), 1)
		}
	}
	return []byte(strings.Join(lines, ""))
}

func scrambled(seed uint64) Sides {
	s, _ := sketched(seed)
	r := rand.New(rand.NewPCG(seed, 3))
	return Sides{s.Base, scramble(r, s.Ours), scramble(r, s.Theirs)}
}

func TestAnyMergeIsValidAndInventsNothing(t *testing.T) {
	for seed := range uint64(seeds) {
		checkAnyMerge(t, "r.yaml", scrambled(seed))
	}
}

func checkAnyMerge(t *testing.T, path content.Path, s Sides) {
	got := Merge(path, s, defaults)
	Markers(path, s, defaults, "ours", "theirs")
	ours, errOurs := Parse(path, s.Ours, defaults)
	theirs, errTheirs := Parse(path, s.Theirs, defaults)
	if errOurs != nil || errTheirs != nil || !hasFields(path, s.Base, s.Ours, s.Theirs) {
		return
	}
	merged, err := Parse(path, got.Data, defaults)
	if err != nil {
		t.Fatalf("%q merged to %q: %v", s, got.Data, err)
	}
	if _, byField := openSides(path, s, defaults); !byField {
		return
	}
	known := slices.Concat(words(ours.Root), words(theirs.Root))
	for _, word := range words(merged.Root) {
		if !slices.Contains(known, word) {
			t.Fatalf("%q merged to %q, with the new word %q", s, got.Data, word)
		}
	}
}

func words(v *Value) []string {
	found := strings.Fields(v.Text)
	for _, item := range v.Items {
		found = append(found, words(item)...)
	}
	for _, p := range v.Pairs {
		found = append(append(found, p.Key), words(p.Value)...)
	}
	return found
}

func TestConflictsCanBeResolvedOneByOne(t *testing.T) {
	settled := 0
	for seed := range uint64(seeds) {
		s := scrambled(seed)
		for open := Merge("r.yaml", s, defaults).Conflicts; len(open) > 0; settled++ {
			base, ours, err := (MergeRules{Limits: defaults}).Resolve("r.yaml", s, Choice{Field: open[0].Field, Take: Side(seed % 2)})
			left := Merge("r.yaml", Sides{base, ours, s.Theirs}, defaults).Conflicts
			if err != nil || len(left) >= len(open) {
				t.Fatalf("seed %d, %s: %v\nbase:\n%s\nours:\n%s\ntheirs:\n%s", seed, open[0].Field, err, s.Base, s.Ours, s.Theirs)
			}
			s.Base, s.Ours, open = base, ours, left
		}
	}
	if settled == 0 {
		t.Error("no seed gave a conflict")
	}
}

var awkward = []string{
	" ", "\n", "\t", "\r", "\r\n", "#", ":", "-", "'", `"`, `\`, `\/`, "|", ">", "{", "]", ",", "&", "*", "!", "%", "?", "~", "---", "...",
	"a", "no", "null", "1.10", "0123", "1e3", "12:30", "2027-03-01", "<<", "<<<<<<< x", "é", "€", "😀", "\x00", "\x7f", "\u0085", "\u00a0", "\u2028", "\ufeff", "\uFDD0",
}

var hosts = []struct {
	path        content.Path
	data, field string
}{
	{"r.yaml", "a: x # why\nz: 1\n", "a"},
	{"r.yaml", "s:\n  a: |\n    x\n  # why\nz: 1", "s.a"},
	{"r.yaml", "s: [x, 'y']\r\nz: 1\r\n", "s[1]"},
	{"r.yaml", "z: 1\n# caf\xe9\n", "n.a"},
	{"r.md", "---\nz: 1\ns:\n- >-\n  x\n---\nbody\n", "s[0]"},
}

func checkSet(t *testing.T, host int, text string) {
	h := hosts[host%len(hosts)]
	f, _ := ParseField(h.field)
	data, err := Set(h.path, []byte(h.data), f, Text(text), defaults)
	if err != nil {
		t.Fatalf("set %q in %q: %v", text, h.data, err)
	}
	r, err := Parse(h.path, data, defaults)
	if err != nil || !r.Root.At(f).Equal(Text(text).Value()) || r.Root.Get("z").String() != "1" {
		t.Fatalf("set %q in %q gave %q: %v", text, h.data, data, err)
	}
}

func TestAnyTextThatIsSetReadsBack(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 10 * seeds {
		text := ""
		for range r.IntN(6) {
			text += awkward[r.IntN(len(awkward))]
		}
		checkSet(t, i, text)
	}
}
