package merge_test

import (
	"fmt"
	"testing"

	"github.com/stet-content/stet/internal/change/merge"
)

func TestClashesAndWhatEachSideDoesToEndThem(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		want                    merge.Clash
		takeLive, takeWorkspace []string
	}{
		"live deleted an edited record": {
			scenario:      scenario{base: files{"a.yaml": a}, live: files{}, drafts: drafts{edited("a.yaml", aRetitled)}},
			want:          merge.Clash{Kind: merge.RecordDeleted, Work: "a.yaml"},
			takeLive:      []string{"drop a.yaml"},
			takeWorkspace: []string{`base a.yaml on ""`},
		},
		"live replaced an edited record with one of another ID": {
			scenario:      scenario{base: files{"a.yaml": a}, live: files{"a.yaml": b}, drafts: drafts{edited("a.yaml", aRetitled)}},
			want:          merge.Clash{Kind: merge.RecordDeleted, Work: "a.yaml"},
			takeLive:      []string{"drop a.yaml"},
			takeWorkspace: []string{`base a.yaml on ""`},
		},
		"live deleted the page of a new record": {
			scenario:      scenario{base: files{"p/index.yaml": page}, live: files{}, drafts: drafts{added("p/a.yaml", a)}},
			want:          merge.Clash{Kind: merge.PageDeleted, Work: "p"},
			takeLive:      []string{"drop p/a.yaml"},
			takeWorkspace: []string{`base p/index.yaml on ""`},
		},
		"both sides moved a record": {
			scenario:      scenario{base: files{"a.yaml": a}, live: files{"y.yaml": a}, drafts: drafts{moved("a.yaml", "z.yaml")}},
			want:          merge.Clash{Kind: merge.TwoMoves, Work: "z.yaml", Live: "y.yaml"},
			takeLive:      []string{`z.yaml overrules ""`},
			takeWorkspace: []string{`z.yaml overrules "y.yaml"`},
		},
		"each side moved one page into the other": {
			scenario: scenario{
				base:   files{"p/index.yaml": page, "q/index.yaml": second},
				live:   files{"p/index.yaml": page, "p/q/index.yaml": second},
				drafts: drafts{moved("p/index.yaml", "q/p/index.yaml")},
			},
			want:     merge.Clash{Kind: merge.Cycle, Work: "q/p", Live: "p"},
			takeLive: []string{`q/p/index.yaml overrules ""`},
		},
		"live took the path of a new record": {
			scenario: scenario{live: files{"a.yaml": b}, drafts: drafts{added("a.yaml", a)}},
			want:     merge.Clash{Kind: merge.Occupied, Work: "a.yaml", Live: "a.yaml"},
			takeLive: []string{"drop a.yaml"},
		},
		"live has a file where a move needs a folder": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{"a.yaml": a, "p": "text"}, drafts: drafts{moved("a.yaml", "p/a.yaml")}},
			want:     merge.Clash{Kind: merge.Occupied, Work: "p/a.yaml", Live: "p"},
			takeLive: []string{`p/a.yaml overrules ""`},
		},
		"live edited a deleted record, under on_delete: conflict": {
			scenario: scenario{
				base: files{"a.yaml": a}, live: files{"a.yaml": aRetitled}, drafts: drafts{deleted("a.yaml")},
				policy: "on_delete: conflict\n",
			},
			want:          merge.Clash{Kind: merge.ChangedOnLive, Work: "a.yaml", Live: "a.yaml"},
			takeLive:      []string{"drop a.yaml"},
			takeWorkspace: []string{`a.yaml overrules "a.yaml"`, `base a.yaml on "a.yaml"`},
		},
		"live moved a record into a deleted page": {
			scenario: scenario{
				base:   files{"p/index.yaml": page, "a.yaml": a},
				live:   files{"p/index.yaml": page, "p/a.yaml": a},
				drafts: drafts{deleted("p/index.yaml")},
			},
			want:          merge.Clash{Kind: merge.Unsweepable, Work: "p", Live: "p/a.yaml"},
			takeLive:      []string{"drop p/index.yaml"},
			takeWorkspace: []string{`p/a.yaml overrules ""`},
		},
		"live moved an edited record into a deleted page": {
			scenario: scenario{
				base:   files{"p/index.yaml": page, "a.yaml": a},
				live:   files{"p/index.yaml": page, "p/a.yaml": a},
				drafts: drafts{deleted("p/index.yaml"), edited("a.yaml", aRetitled)},
			},
			want:     merge.Clash{Kind: merge.Orphaned, Work: "p", Live: "p/a.yaml"},
			takeLive: []string{"drop p/index.yaml"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan := c.plan(t)
			if found := problems(plan); len(found) != 1 || !plan.Clashes() {
				t.Fatalf("want one clash, got %q", found)
			}
			for _, outcome := range plan.Outcomes {
				if outcome.Clash == nil {
					continue
				}
				if *outcome.Clash != c.want {
					t.Errorf("got %+v, want %+v", *outcome.Clash, c.want)
				}
				wantLines(t, "taking live", describe(plan.TakeLive(outcome)), c.takeLive)
				wantLines(t, "taking the workspace", describe(plan.TakeWorkspace(outcome)), c.takeWorkspace)
			}
		})
	}
}

func describe(r *merge.Resolution) (lines []string) {
	for _, d := range r.Drop {
		lines = append(lines, fmt.Sprintf("drop %s", d.Path()))
	}
	for d, answer := range r.Answers {
		lines = append(lines, fmt.Sprintf("%s overrules %q", d.Path(), answer.Live))
	}
	for d, base := range r.Rebase {
		lines = append(lines, fmt.Sprintf("base %s on %q", d.Path(), base.Path))
	}
	return lines
}
