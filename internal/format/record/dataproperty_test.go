package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	burntsushi "github.com/BurntSushi/toml"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// A sample is a random file in which each scalar is a string like "v12", with a number of its own.
type sample struct {
	*rand.Rand
	text   strings.Builder
	fields []Field // by their scalar's number
	names  int
}

func (s *sample) pick(options ...string) string { return options[s.IntN(len(options))] }

func (s *sample) write(parts ...string) { s.text.WriteString(strings.Join(parts, "")) }

func (s *sample) name() string {
	s.names++
	return fmt.Sprint("k", s.names)
}

func (s *sample) scalar(at Field, quote string) {
	s.write(quote, fmt.Sprint("v", len(s.fields)), quote)
	s.fields = append(s.fields, at)
}

func (s *sample) json(at Field, indent string) {
	if len(at) > 0 && s.IntN(4) < len(at)+1 {
		s.scalar(at, `"`)
		return
	}
	brackets := "{}"
	if len(at) > 0 {
		brackets = s.pick("{}", "[]")
	}
	s.write(brackets[:1])
	count := s.IntN(4) + 3 - min(len(at), 3)
	for i := range count {
		s.write(s.pick("\n", "\n", "\n", " // note\n", "\n\n", "\n/* note */\n"), indent+"  ")
		inner := at.Index(i)
		if brackets == "{}" {
			key := s.name()
			inner = at.Key(key)
			s.write(`"`, key, s.pick(`": `, `":`, `" : `))
		}
		s.json(inner, indent+"  ")
		if i < count-1 || s.IntN(4) == 0 {
			s.write(",")
		}
	}
	s.write("\n", indent, brackets[1:])
}

// tomlFields writes lines of key = value for the table at.
func (s *sample) tomlFields(at Field) {
	dotted := s.name()
	for range 1 + s.IntN(4) {
		key := s.name()
		inner := at.Key(key)
		if s.IntN(3) == 0 {
			inner = at.Key(dotted).Key(key)
			key = dotted + "." + key
		}
		s.write(s.pick("", "", "", "\n", "# note\n"), s.pick("", "  "), key, s.pick(" = ", "="))
		switch s.IntN(6) {
		case 0:
			s.write("[")
			for i := range s.IntN(4) {
				s.write(s.pick("\n  ", "\n  ", " # note\n  "))
				s.scalar(inner.Index(i), `"`)
				s.write(",")
			}
			s.write("\n]")
		case 1:
			s.write("{ a.b = ")
			s.scalar(inner.Key("a").Key("b"), `"`)
			s.write(" }")
		default:
			s.scalar(inner, s.pick(`"`, `'`, `"""`, `'''`))
		}
		s.write(s.pick("\n", "\n", " # note\n"))
	}
}

// toml writes tables and arrays of tables in any order, so that some lie far from their holders.
func (s *sample) toml() {
	s.tomlFields(nil)
	items := map[string]int{}
	for range s.IntN(7) {
		name := s.pick("a", "b", "list", "other")
		at := Key(name)
		s.write(s.pick("\n", "", "\n# note\n"))
		isArray := len(name) > 1
		if isArray && (items[name] == 0 || s.IntN(2) == 0) {
			s.write("[[", name, "]]\n")
			s.tomlFields(at.Index(items[name]))
			items[name]++
			continue
		}
		if isArray {
			at = at.Index(items[name] - 1)
		}
		key := s.name()
		s.write("[", name, ".", key, s.pick("]\n", "] # note\n"))
		s.tomlFields(at.Key(key))
	}
}

var dataPaths = []content.Path{"r.json", "r.toml"}

func newSample(path content.Path, seed uint64) *sample {
	s := &sample{Rand: rand.New(rand.NewPCG(seed, 5))}
	if path == "r.toml" {
		s.toml()
	} else {
		s.json(nil, "")
		s.write("\n")
	}
	return s
}

var notStandardJSON = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|// note|/\* note \*/|,(?:\s|// note|/\* note \*/)*[]}]`)

// readIndependently reads a sample with a parser that shares no code with Stet's.
func readIndependently(t *testing.T, path content.Path, data []byte) (read any) {
	t.Helper()
	var err error
	standard := notStandardJSON.ReplaceAllFunc(data, func(match []byte) []byte {
		switch match[0] {
		case '/':
			return nil
		case ',':
			return match[len(match)-1:]
		}
		return match
	})
	if path == "r.toml" {
		if err = burntsushi.Unmarshal(data, &read); err == nil {
			standard, err = json.Marshal(read)
		}
		read = nil
	}
	if err == nil {
		err = json.Unmarshal(standard, &read)
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, data)
	}
	return read
}

// put sets a field of what readIndependently returned. Its holder must exist.
func put(in any, f Field, text string) {
	for _, segment := range f[:len(f)-1] {
		if segment.IsIndex {
			in = in.([]any)[segment.Index]
		} else {
			in = in.(map[string]any)[segment.Key]
		}
	}
	if last := f[len(f)-1]; last.IsIndex {
		in.([]any)[last.Index] = text
	} else {
		in.(map[string]any)[last.Key] = text
	}
}

func TestSetChangesOnlyItsValueForAnIndependentParser(t *testing.T) {
	for _, path := range dataPaths {
		for seed := range uint64(2 * seeds) {
			s := newSample(path, seed)
			if len(s.fields) == 0 {
				continue
			}
			before := s.text.String()
			n := s.IntN(len(s.fields))
			text := s.pick(awkward...) + s.pick(awkward...) + s.pick(awkward...) + s.pick("", `""`, `''`)
			checkedSet := func(f Field) string {
				after, err := Set(path, []byte(before), f, Text(text), defaults)
				if err != nil {
					t.Fatalf("seed %d, %s = %q: %v in\n%s", seed, f, text, err, before)
				}
				want := readIndependently(t, path, []byte(before))
				put(want, f, text)
				if got := readIndependently(t, path, after); !reflect.DeepEqual(got, want) {
					t.Fatalf("seed %d, %s = %q gave\n%s", seed, f, text, after)
				}
				return string(after)
			}

			old := regexp.MustCompile(fmt.Sprintf(`["']+v%d["']+`, n)).FindStringIndex(before)
			if after := checkedSet(s.fields[n]); !strings.HasPrefix(after, before[:old[0]]) || !strings.HasSuffix(after, before[old[1]:]) {
				t.Fatalf("seed %d, %s: other bytes changed in\n%s\ngiving\n%s", seed, s.fields[n], before, after)
			}
			// A new field beside it only adds bytes.
			if holder := s.fields[n][:len(s.fields[n])-1]; !s.fields[n][len(holder)].IsIndex {
				if after := checkedSet(holder.Key("new")); !isSubsequence(before, after) {
					t.Fatalf("seed %d, %s: bytes were lost from\n%s\ngiving\n%s", seed, holder, before, after)
				}
			}
		}
	}
}

func isSubsequence(part, whole string) bool {
	for i := range len(whole) {
		if part != "" && part[0] == whole[i] {
			part = part[1:]
		}
	}
	return part == ""
}

func TestDisjointEditsOfJSONAndTOMLMergeToTheByte(t *testing.T) {
	for _, path := range dataPaths {
		for seed := range uint64(seeds) {
			s := newSample(path, seed)
			base := []byte(s.text.String())
			versions := [3][]byte{base, base, base} // ours, theirs, and both
			for i, f := range s.fields {
				side := s.IntN(5)
				// In a list, edits to neighbouring scalars are a matter for the rules on lists.
				if side > 1 || strings.Contains(f.String(), "[") {
					continue
				}
				for _, v := range []int{side, 2} {
					versions[v], _ = Set(path, versions[v], f, Text(fmt.Sprint("w", i)), defaults)
				}
			}
			got := Merge(path, Sides{base, versions[0], versions[1]}, defaults)
			if len(got.Conflicts) > 0 || !bytes.Equal(got.Data, versions[2]) {
				t.Fatalf("seed %d: conflicts %q\ngot:\n%s\nwant:\n%s", seed, conflictFields(got), got.Data, versions[2])
			}
		}
	}
}

// scrambledSample returns a sample and two valid edits of its lines.
func scrambledSample(path content.Path, seed uint64) Sides {
	s := newSample(path, seed)
	base := []byte(s.text.String())
	edited := func() []byte {
		for {
			data := scramble(s.Rand, base)
			if _, err := Parse(path, data, defaults); err == nil {
				return data
			}
		}
	}
	return Sides{base, edited(), edited()}
}

func TestAnyMergeOfJSONOrTOMLIsValidAndByField(t *testing.T) {
	for _, path := range dataPaths {
		for seed := range uint64(seeds) {
			s := scrambledSample(path, seed)
			checkAnyMerge(t, path, s)
			if got := Merge(path, s, defaults); len(got.Conflicts) > 0 && got.Conflicts[0].Field == "" {
				t.Fatalf("seed %d conflicts as a whole\nbase:\n%s\nours:\n%s\ntheirs:\n%s", seed, s.Base, s.Ours, s.Theirs)
			}
		}
	}
}

// gitMerge returns what git merge-file makes of the sides, if that is clean and valid.
func gitMerge(t *testing.T, dir string, path content.Path, s Sides) *Record {
	t.Helper()
	for name, data := range map[string][]byte{"base": s.Base, "ours": s.Ours, "theirs": s.Theirs} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	git := exec.Command("git", "merge-file", "-p", "ours", "base", "theirs")
	git.Dir = dir
	out, err := git.Output()
	if err != nil {
		return nil
	}
	r, _ := Parse(path, out, defaults)
	return r
}

// rewriteLines changes, adds or drops a few of the lines that hold a scalar.
// It moves nothing: see the docs on where Git merges and Stet does not.
func rewriteLines(s *sample, path content.Path, data []byte) []byte {
	for {
		lines := strings.SplitAfter(string(data), "\n")
		for range 1 + s.IntN(2) {
			i := s.IntN(len(lines))
			renamed := strings.Replace(lines[i], "k", s.name(), 1)
			if strings.Contains(lines[i], "v") {
				lines[i] = s.pick("", strings.Replace(lines[i], "v", s.name(), 1), strings.Replace(renamed, "v", s.name(), 1)+lines[i])
			}
		}
		edited := []byte(strings.Join(lines, ""))
		if _, err := Parse(path, edited, defaults); err == nil {
			return edited
		}
	}
}

func TestWhereGitMergesValuesCleanlyStetAgrees(t *testing.T) {
	dir := t.TempDir()
	for _, path := range dataPaths {
		clean := 0
		for seed := range uint64(seeds) {
			s := newSample(path, seed)
			base := []byte(s.text.String())
			sides := Sides{base, rewriteLines(s, path, base), rewriteLines(s, path, base)}
			want := gitMerge(t, dir, path, sides)
			if want == nil {
				continue
			}
			clean++
			got := Merge(path, sides, defaults)
			if merged, err := Parse(path, got.Data, defaults); err != nil || len(got.Conflicts) > 0 || !merged.Root.Equal(want.Root) {
				t.Errorf("seed %d: conflicts %q; %v\nbase:\n%s\nours:\n%s\ntheirs:\n%s", seed, conflictFields(got), err, base, sides.Ours, sides.Theirs)
			}
		}
		if clean < seeds/4 {
			t.Errorf("%s: Git merged only %d cleanly", path, clean)
		}
	}
}

// FuzzDataFile gives one text to each parser and editor but YAML's.
func FuzzDataFile(f *testing.F) {
	for seed := range uint64(4) {
		s := newSample(dataPaths[seed%2], seed)
		f.Add([]byte(s.text.String()), s.fields[0].String(), awkward[seed])
	}
	f.Add([]byte("\n+++\nd = 2030-01-02\n+++\nText\n"), "d", "2031-01-01")
	f.Add([]byte("---json\n{\"a\": [1, null]}\n---\n"), "a[2].b", "x")
	f.Fuzz(func(t *testing.T, data []byte, name, text string) {
		for _, path := range append(dataPaths, "r.mdx") {
			if _, err := Parse(path, data, defaults); err != nil {
				if p := problem.From(err)[0]; p.Line < 1 || p.Hint == "" {
					t.Fatalf("%s: the fault is not located: %+v", path, p)
				}
				continue
			}
			field, err := ParseField(name)
			if err != nil || field.IsBody() || !utf8.ValidString(text) {
				continue
			}
			set, err := Set(path, data, field, Text(text), defaults)
			if err != nil {
				continue
			}
			if r, err := Parse(path, set, defaults); err != nil || !r.Root.At(field).Equal(Text(text).Value()) {
				t.Fatalf("%s: got %q: %v", path, set, err)
			}
			if unset, err := Unset(path, data, field, defaults); err == nil {
				checkAnyMerge(t, path, Sides{data, set, unset})
			}
		}
	})
}
