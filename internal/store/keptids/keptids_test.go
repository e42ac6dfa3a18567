package keptids_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/keptids"
)

var awkward = []string{"a.md", "a b.md", "a.md/b.md", `quo"te.md`, "ü.md", "# x: y.md", "tab\t.md", "1.10", "\u2028.md", `back\slash.md`}

func TestTheFileIsYAMLAndReadsBack(t *testing.T) {
	changes := keptids.Changes{}
	for _, name := range awkward {
		changes[content.Path(name)] = content.ID("old/" + name)
	}
	table := keptids.Table{}.With(changes)
	data := table.Bytes()
	if got := keptids.Parse(data); !slices.Equal(got, table) || len(got) != len(awkward) {
		t.Errorf("read back as %q", got)
	}
	parsed, err := record.Parse("ids.yaml", data, content.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range awkward {
		if got := parsed.Root.Get(name).String(); got != "old/"+name {
			t.Errorf("as YAML, %q has the ID %q", name, got)
		}
	}
}

func TestAFileSavedElsewhereMeansTheSame(t *testing.T) {
	want := keptids.Table{{Path: "a.md", ID: "x"}, {Path: "b.md", ID: "y"}}
	for name, text := range map[string]string{
		"CRLF and a mark": "\uFEFF" + strings.ReplaceAll(string(want.Bytes()), "\n", "\r\n"),
		"other quotes":    "---\na.md: x\n'b.md': 'y' # a note",
		"out of order":    "\"b.md\": \"y\"\n\n\"a.md\": \"x\"\n",
	} {
		if got := keptids.Parse([]byte(text)); !slices.Equal(got, want) {
			t.Errorf("%s: got %q", name, got)
		}
		if faults := keptids.Faults([]byte(text)); len(faults) > 0 {
			t.Errorf("%s: %v", name, faults)
		}
	}
}

func TestFaultsNameTheirLines(t *testing.T) {
	var lines []int
	for _, fault := range keptids.Faults([]byte("a.md: x\n=======\na.md: y\nb.md: [z]\n")) {
		lines = append(lines, fault.Line)
	}
	if !slices.Equal(lines, []int{2, 3, 4}) {
		t.Errorf("faults on the lines %v", lines)
	}
}

func TestDiffLeadsFromOneFileToTheOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	someTable := func() keptids.Table {
		changes := keptids.Changes{}
		for range random.IntN(10) {
			changes[content.Path(awkward[random.IntN(len(awkward))])] = content.ID(fmt.Sprint(random.IntN(2)))
		}
		return keptids.Table{}.With(changes)
	}
	for range 500 {
		before, after := someTable(), someTable()
		removed, added := keptids.Diff(before.Bytes(), after.Bytes())
		changes := keptids.Changes{}
		for _, e := range removed {
			changes[e.Path] = ""
		}
		for _, e := range added {
			changes[e.Path] = e.ID
		}
		if got := before.With(changes); !slices.Equal(got, after) {
			t.Fatalf("from %q to %q gave %q", before, after, got)
		}
	}
}
