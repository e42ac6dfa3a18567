package mergefile

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/bounded"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// mergeTexts merges three texts as if they were in Git's temporary copies of the file name.
func mergeTexts(name string, limits content.Limits, base, ours, theirs string) (Result, error) {
	texts := map[string]string{".merge_base": base, ".merge_ours": ours, ".merge_theirs": theirs}
	files := Files{Name: name, Base: ".merge_base", Ours: ".merge_ours", Theirs: ".merge_theirs", Limits: limits}
	return files.Merge(func(name string, limit int64) ([]byte, error) {
		if int64(len(texts[name])) > limit {
			return nil, bounded.ErrTooLong
		}
		return []byte(texts[name]), nil
	})
}

// Changes to two fields on one line merge by field, and conflict by line.
func TestTheNameOrElseTheContentChoosesTheMerge(t *testing.T) {
	const markdown = "---\n%s---\nText\n"
	for _, test := range []struct {
		name, frame string
		byField     bool
	}{
		{"a.yaml", "%s", true},
		{"stet.yaml", "%s", true},
		{"CITATION.cff", "%s", true},
		{"a.mdx", markdown, true},
		{"", "%s", true},
		{"", markdown, true},
		{"a.txt", "%s", false},
	} {
		text := func(fields string) string { return fmt.Sprintf(test.frame, fields) }
		result, err := mergeTexts(test.name, content.DefaultLimits(), text("size: {x: 1, y: 1}\n"), text("size: {x: 2, y: 1}\n"), text("size: {x: 1, y: 2}\n"))
		if err != nil {
			t.Fatal(err)
		}
		merged := result.Err() == nil && string(result.Content) == text("size: {x: 2, y: 2}\n")
		marked := problem.From(result.Err()).Kind() == problem.Conflict && bytes.Contains(result.Content, []byte("<<<<<<< ours"))
		if merged != test.byField || marked == test.byField {
			t.Errorf("%q: got %q, %v", test.name, result.Content, result.Err())
		}
	}
}

func TestEachKindOfFileHasItsSizeLimit(t *testing.T) {
	limits := content.DefaultLimits()
	limits.Record, limits.Asset = 20, 100
	long := strings.Repeat("x", 50) + "\n"
	for _, test := range []struct {
		name, text string
		refused    bool
	}{
		{"a.yaml", "a: " + long, true},
		{"a.md", "---\na: 1\n---\n" + long, true},
		{"a.md", long, false},
		{"a.txt", long, false},
		{"a.txt", long + long, true},
	} {
		if _, err := mergeTexts(test.name, limits, test.text, test.text, test.text); (err != nil) != test.refused {
			t.Errorf("%s with %q: got %v", test.name, test.text, err)
		}
	}
}
