package publish_test

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

func TestAPublishTakesAllThatItNamesOrNothing(t *testing.T) {
	t.Parallel()
	const oldText, newText = "id: a\ntitle: Old\n", "id: a\ntitle: New\n"
	both := []content.Path{"news/a.yaml", "news/b.yaml"}
	for _, c := range []struct {
		name    string
		user    content.User
		request publish.Request
		refusal problem.Kind
		live    string
		left    []content.Path
	}{
		{name: "the whole workspace", user: "admin", live: newText},
		{name: "one record", user: "admin", request: publish.Request{Records: []request.Selector{"a"}}, live: newText, left: both[1:]},
		{name: "a dry run", user: "admin", request: publish.Request{DryRun: true}, live: oldText, left: both},
		{name: "a stale digest", user: "admin", request: publish.Request{Expect: "0123"}, refusal: problem.Conflict, live: oldText, left: both},
		{name: "no right to publish", user: "editor", refusal: problem.Denied, live: oldText, left: both},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := testsite.New(t, testsite.Files{"news/a.yaml": oldText})
			testsite.Save(t, s, "news/a.yaml", newText)
			testsite.Save(t, s, "news/b.yaml", "id: b\n")

			c.request.Scope = testsite.Scope
			result, err := publish.Run(t.Context(), txn.Remote(s, c.user), c.request)
			var refusal problem.Kind
			if err != nil {
				refusal = problem.From(err).Kind()
			}
			if refusal != c.refusal {
				t.Fatalf("got the error %v, want the kind %q", err, c.refusal)
			}
			if tip, _ := s.LiveCommit(); result.Commit != tip {
				t.Errorf("the result has the commit %s, but live is at %s", result.Commit, tip)
			}
			if got := testsite.Live(t, s, "news/a.yaml"); got != c.live {
				t.Errorf("live/ has %q, want %q", got, c.live)
			}
			if got := testsite.Drafts(t, s); !slices.Equal(got, c.left) {
				t.Errorf("the drafts left are %v, want %v", got, c.left)
			}
		})
	}
}
