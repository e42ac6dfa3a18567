package report_test

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func TestChangedFieldsNamesTopLevelFieldsWhoseValuesDiffer(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	for _, c := range []struct {
		name          string
		path          content.Path
		before, after string
		want          []request.Field
	}{
		{"changed and added, then removed", "a.yaml", "x: 1\ny: 1\nz: 1\n", "z: 2\nw: 1\ny: 1\n", []request.Field{"z", "w", "x"}},
		{"a nested value", "a.yaml", "seo: {title: a}\n", "seo: {title: b}\n", []request.Field{"seo"}},
		{"only the layout", "a.yaml", "x: [1]\n", "# why\nx:\n  - 1\n", nil},
		{"the body", "a.md", "---\nx: 1\n---\nOld\n", "---\nx: 2\n---\nNew\n", []request.Field{"x", "$body"}},
		{"a broken record", "a.yaml", "x: 1\n", "x: [\n", nil},
		{"an asset", "a.txt", "x: 1\n", "x: 2\n", nil},
	} {
		testsite.Read(t, testsite.Admin(s), testsite.Workspace, func(w *txn.Workspace) {
			file := func(text string) draft.Placed {
				return draft.Placed{Path: c.path, File: w.AddFile([]byte(text), repo.Regular)}
			}
			if got := report.ChangedFields(w, file(c.before), file(c.after)); !slices.Equal(got, c.want) {
				t.Errorf("%s: got %v, want %v", c.name, got, c.want)
			}
		})
	}
}
