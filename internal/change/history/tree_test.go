package history

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

func file(text string) repo.File {
	return repo.File{Hash: repo.HashBlob([]byte(text)), Mode: repo.Regular}
}

// published is a version whose content is its name, made from the file base.
func published(name, base string, second int64) Entry {
	return Entry{
		Change: ledger.Change{Version: content.Version(name), Kind: draft.Modified, Path: "a.yaml", Base: file(base).Hash},
		Origin: Origin{Time: time.Unix(second, 0), Commit: repo.HashBlob([]byte("commit " + name))},
		File:   file(name),
	}
}

func outline(tree Tree) string {
	var words []string
	for _, v := range tree {
		words = append(words, fmt.Sprintf("%s<%s", v.Name, v.Parent))
	}
	return strings.Join(words, " ")
}

func forgotten(names ...content.Version) (notes Notes) {
	for _, name := range names {
		notes.Forgotten = append(notes.Forgotten, Act{Version: name, Path: "a.yaml"})
	}
	return notes
}

func TestEachVersionKnowsWhatItWasMadeFrom(t *testing.T) {
	a, b, c := published("a", "", 1), published("b", "a", 2), published("c", "b", 3)
	inPlace, lostParent, fromAside := published("x", "b", 3), published("c", "a", 3), published("c", "b", 3)
	inPlace.InPlace, lostParent.Parent, fromAside.Parent = true, "gone", "s"
	aside := func(second int64) []*Version {
		return []*Version{{Name: "s", Status: status.Archived, Base: file("a").Hash, Time: time.Unix(second, 0)}}
	}
	for _, test := range []struct {
		name        string
		entries     []Entry
		unpublished []*Version
		notes       Notes
		want        string
	}{
		{"two drafts of one base", []Entry{a, b, published("c", "a", 3)}, nil, Notes{}, "c<a b<a a<"},
		{"an edit in place is no version", []Entry{a, b, inPlace, published("c", "x", 4)}, nil, Notes{}, "c<b b<a a<"},
		{"a parent out of sight gives way to the base", []Entry{a, b, lostParent}, nil, Notes{}, "c<a b<a a<"},
		{"live's order stands against its clocks", []Entry{published("a", "", 9), b, c}, nil, Notes{}, "c<b b<a a<"},
		{"an archived version is placed by time", []Entry{a, published("b", "a", 5)}, aside(3), Notes{}, "b<a s<a a<"},
		{"but never after its child", []Entry{a, b, fromAside}, aside(9), Notes{}, "c<s s<a b<a a<"},
		{"forgetting passes children up", []Entry{a, b, c, published("d", "c", 4)}, nil, forgotten("b", "c"), "d<a a<"},
		{"forgetting the first makes a new root", []Entry{a, b}, nil, forgotten("a"), "b<"},
		{"a namesake at another path is another version", []Entry{a, b}, nil, Notes{Forgotten: []Act{{Version: "a", Path: "b.yaml"}}}, "b<a a<"},
		{"a snapshot of another record with this ID", []Entry{a}, nil, Notes{Snapshots: []Snapshot{{Act: Act{Version: "s"}, Workspace: content.Live, Parent: "z"}}}, "a<"},
		{"the published version is never forgotten", []Entry{a, b}, nil, forgotten("b"), "b<a a<"},
	} {
		if got := outline(BuildTree(test.entries, test.unpublished, test.notes)); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestAVersionIsFoundByAnyOfItsNames(t *testing.T) {
	first := published("abcd11", "", 1)
	tree := BuildTree([]Entry{first, published("abcd22", "abcd11", 2)}, nil, Notes{
		Snapshots: []Snapshot{{Act: Act{Version: "ffff33"}, Title: "before"}},
	})
	for text, want := range map[string]content.Version{
		"abcd11": "abcd11", "ABCD2": "abcd22", "1": "abcd11", "live": "abcd22", "before": "ffff33", first.Commit.Short(): "abcd11",
	} {
		if v, err := tree.Find(content.Version(text), "a.yaml"); err != nil || v.Name != want {
			t.Errorf("%q: got %v, %v", text, v, err)
		}
	}
	for text, want := range map[content.Version]problem.Kind{"abcd": problem.Usage, "fff": problem.NotFound, "0": problem.NotFound} {
		_, err := tree.Find(text, "a.yaml")
		if list := problem.From(err); list.Kind() != want || !strings.Contains(list[0].Hint, "abcd11") || !strings.Contains(list[0].Hint, "abcd22") {
			t.Errorf("%q: got %+v", text, list)
		}
	}
}
