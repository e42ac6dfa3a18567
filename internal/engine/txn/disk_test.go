package txn_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
)

func TestASiteThatWasMovedSaysSoUntilItIsBack(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	testsite.Save(t, s, "a.yaml", "title: A\n")
	wantMoved := func() {
		t.Helper()
		_, readErr := inspect.Status(t.Context(), testsite.Admin(s), inspect.StatusRequest{})
		_, writeErr := publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope})
		for _, err := range []error{readErr, writeErr} {
			if err == nil || !strings.Contains(err.Error(), "was moved") {
				t.Errorf("got %v", err)
			}
		}
	}
	elsewhere := s.Dir() + "-moved"
	testsite.Check(t, os.Rename(s.Dir(), elsewhere))
	wantMoved()

	// A copy in its place is another site. Making it fails if anything was written there.
	testsite.Check(t, os.Mkdir(s.Dir(), 0o777))
	testsite.Check(t, os.CopyFS(s.Dir(), os.DirFS(elsewhere)))
	wantMoved()

	testsite.Check(t, os.RemoveAll(s.Dir()))
	testsite.Check(t, os.Rename(elsewhere, s.Dir()))
	_, err := publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope})
	testsite.Check(t, err)
}
