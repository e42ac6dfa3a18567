package progress

import (
	"fmt"
	"testing"
)

func TestOnlyTheContextsReporterHears(t *testing.T) {
	var heard string
	ctx := With(t.Context(), func(task string, done, total int) {
		heard += fmt.Sprintf("%s %d/%d;", task, done, total)
	})
	Report(t.Context(), "no reporter", 1, 1)
	Report(With(ctx, nil), "silenced", 1, 1)
	Report(ctx, "indexing", 2, 5)
	if want := "indexing 2/5;"; heard != want {
		t.Errorf("heard %q, want %q", heard, want)
	}
}
