package workflow_test

import (
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/workflow"
)

func TestResolveTakesWhatItIsToldAndMergesTheRest(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name     string
		requests []workflow.ResolveRequest
		want     string // what a publish then gives, or "" if it is still refused
	}{
		{"live", []workflow.ResolveRequest{{Take: workflow.TakeLive}}, "id: a\nx: live\ny: live\nz: draft\n"},
		{"the workspace", []workflow.ResolveRequest{{Take: workflow.TakeWorkspace}}, "id: a\nx: draft\ny: draft\nz: draft\n"},
		{"one field of two", []workflow.ResolveRequest{{Field: "x", Take: workflow.TakeLive}}, ""},
		{"field by field", []workflow.ResolveRequest{{Field: "x", Take: workflow.TakeLive}, {Field: "y", Value: new("both")}}, "id: a\nx: live\ny: both\nz: draft\n"},
		{"a whole file", []workflow.ResolveRequest{{Content: new([]byte("id: a\nx: new\n"))}}, "id: a\nx: new\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := testsite.New(t, testsite.Files{"a.yaml": "id: a\nx: base\ny: base\nz: base\n"})
			admin := testsite.Admin(s)
			testsite.Save(t, s, "a.yaml", "id: a\nx: draft\ny: draft\nz: draft\n")
			_, err := records.Set(t.Context(), admin, records.SetRequest{Record: "a", Live: true, Set: []request.Assignment{"x=live", "y=live"}})
			testsite.Check(t, err)

			offers, err := workflow.Offers(t.Context(), admin, workflow.OffersRequest{Scope: testsite.Scope})
			testsite.Check(t, err)
			if offer := offers.Changes[0]; offer.Publish || len(offer.Sides) != 2 {
				t.Errorf("a conflict has the offer %+v, want both sides and no publish", offer)
			}
			for _, r := range c.requests {
				r.Scope, r.Record = testsite.Scope, "a"
				_, err := workflow.Resolve(t.Context(), admin, r)
				testsite.Check(t, err)
			}

			result, err := publish.Run(t.Context(), admin, publish.Request{Scope: testsite.Scope})
			if c.want == "" {
				if err == nil || len(result.Conflicts) != 1 || result.Conflicts[0].Field != "y" {
					t.Fatalf("got the conflicts %v and the error %v, want one in y", result.Conflicts, err)
				}
				return
			}
			testsite.Check(t, err)
			if got := testsite.Live(t, s, "a.yaml"); got != c.want {
				t.Errorf("live has %q, want %q", got, c.want)
			}
		})
	}
}
