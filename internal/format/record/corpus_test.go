package record

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

func corpusFiles(t testing.TB, pattern string) []string {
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

func sibling(name, other string) []byte {
	data, _ := os.ReadFile(filepath.Join(filepath.Dir(name), other))
	return data
}

// tolerated holds the inputs that break a rule of spacing or escaping but can
// mean only one thing, which yaml.v3 reads them as.
var tolerated = map[string]string{
	"9C9N": "{flow: [a, b, c]}", "DK95-01": "{foo: bar baz}", "HRE5": "{double: quoted ' scalar}", "QB6E": "{quoted: a b c}",
	"S98Z": `{empty block scalar: ""}`, "SU5Z": "{key: value}", "X4QW": `{block: "scalar\n"}`,
}

func TestTheYAMLTestSuiteGivesTheRightValueOrALocatedError(t *testing.T) {
	var right, refused []string
	for _, name := range corpusFiles(t, "yaml-test-suite/*/in.yaml") {
		id, data, want := filepath.Base(filepath.Dir(name)), sibling(name, "in.yaml"), sibling(name, "in.json")
		r, err := Parse("r.yaml", data, defaults)
		switch {
		case err != nil:
			if p := problem.From(err)[0]; p.Line < 1 || p.Line > strings.Count(string(data), "\n")+1 || p.Hint == "" {
				t.Errorf("%s: the fault is not located: %+v", id, p)
			}
			if sibling(name, "error") == nil {
				refused = append(refused, id)
			}
		case sibling(name, "error") != nil:
			if r.Root.String() != tolerated[id] {
				t.Errorf("%s is not YAML, yet was read as %s", id, r.Root)
			}
		case want != nil:
			var value any
			if err := json.Unmarshal(want, &value); err != nil || !readsAs(r.Root, value) {
				t.Errorf("%s: read %q as %s, want %s (%v)", id, data, r.Root, want, err)
			}
			right = append(right, id)
		}
	}
	t.Logf("%d right; %d valid but refused: %s", len(right), len(refused), refused)
	if len(right) < 2*len(refused) {
		t.Error("too many are refused")
	}
}

func readsAs(v *Value, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		return v.Kind == Map && len(v.Pairs) == len(want) &&
			!slices.ContainsFunc(v.Pairs, func(p Pair) bool { w, ok := want[p.Key]; return !ok || !readsAs(p.Value, w) })
	case []any:
		return v.Kind == List && slices.EqualFunc(v.Items, want, readsAs)
	case string:
		return v.Kind == String && v.Text == want
	case bool:
		return v.Kind == Bool && v.Normalized() == strconv.FormatBool(want)
	case float64:
		n, err := strconv.ParseFloat(v.Text, 64)
		if whole, errWhole := strconv.ParseInt(v.Text, 0, 64); err != nil && errWhole == nil {
			n = float64(whole)
		}
		return v.Kind == Number && n == want
	}
	return v.Kind == Null
}

// unordered spells a value so that the order of its lists makes no difference.
func unordered(v *Value) string {
	var parts []string
	for _, item := range v.Items {
		parts = append(parts, unordered(item))
	}
	for _, p := range v.Pairs {
		parts = append(parts, p.Key+":"+unordered(p.Value))
	}
	slices.Sort(parts)
	return "(" + v.Text + strings.Join(parts, ",") + ")"
}

func TestRealMergesAreValidAndMostlyWhatTheirAuthorsMade(t *testing.T) {
	usable, same := 0, 0
	for _, name := range corpusFiles(t, "merges/*/base.*") {
		ext := filepath.Ext(name)
		path := content.Path("r" + ext)
		s := Sides{sibling(name, "base"+ext), sibling(name, "ours"+ext), sibling(name, "theirs"+ext)}
		if _, ok := openSides(path, s, defaults); !ok {
			continue
		}
		usable++
		got := Merge(path, s, defaults)
		merged, err := openForMerge(path, got.Data, defaults) // some sides have a duplicate key
		if err != nil || slices.Contains(conflictFields(got), "") {
			t.Errorf("%s did not merge by field: %v", name, err)
			continue
		}
		authors, err := Parse(path, sibling(name, "result"+ext), defaults)
		if err != nil || len(got.Conflicts) > 0 {
			continue
		}
		sameBody := slices.Equal(strings.Fields(merged.record.Body), strings.Fields(authors.Body))
		if sameBody && unordered(merged.record.Root) == unordered(authors.Root) {
			same++
		}
	}
	// Authors often drop one side, and the cases were chosen to be hard.
	t.Logf("%d of %d are the author's", same, usable)
	if same < 303 {
		t.Error("that is fewer than 303")
	}
}
