package inspect_test

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/repo"
)

func TestOnlyAnEditThatNoOtherFileDependsOnCountsAsOne(t *testing.T) {
	s := testsite.New(t, testsite.Files{"news/a.yaml": "n: 0\n", "news/index.yaml": "n: 0\n", "logo.txt": "old\n"})
	before, _, onlyEdits := inspect.EditedSince(t.Context(), s, repo.Hash{})
	if before.IsZero() || onlyEdits {
		t.Fatalf("with no commit to compare: live is %s, and onlyEdits %v", before, onlyEdits)
	}
	for _, step := range []struct {
		path      content.Path
		text      string
		onlyEdits bool
	}{
		{"news/a.yaml", "n: 1\n", true},
		{"logo.txt", "new\n", true},
		{"news/index.yaml", "n: 1\n", true},
		{"news/index.yaml", "n: 1\n_access: {inherit: false}\n", false},
		{"news/index.yaml", "n: 2\n_access: {inherit: false}\n", true},
		{"news/index.yaml", "n: 2\n", false},
		{"news/b.yaml", "n: 0\n", false},
	} {
		testsite.Save(t, s, request.Selector(step.path), step.text)
		result, err := publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope})
		testsite.Check(t, err)
		var want []content.Path
		if step.onlyEdits {
			want = append(want, step.path)
		}
		live, edited, onlyEdits := inspect.EditedSince(t.Context(), s, before)
		if live != result.Commit || onlyEdits != step.onlyEdits || !slices.Equal(edited, want) {
			t.Errorf("%s as %q: got %s, %v, %v", step.path, step.text, live, edited, onlyEdits)
		}
		before = live
	}
}
