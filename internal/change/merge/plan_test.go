package merge_test

import (
	"fmt"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/keptids"
)

const (
	a, b         = "id: a\ntitle: A\n", "id: b\ntitle: B\n"
	aRetitled    = "id: a\ntitle: New\n"
	page, second = "id: page\n", "id: second\n"
)

func TestCleanMerges(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		want  files
		kept  []string
		swept []string
	}{
		"edits of different fields are both kept, with comments": {
			scenario: scenario{
				base:   files{"a.yaml": "# note\nid: a\ntitle: A\nsize: 1\n"},
				live:   files{"a.yaml": "# note\nid: a\ntitle: A\nsize: 2\n"},
				drafts: drafts{edited("a.yaml", "# note\nid: a\ntitle: New\nsize: 1\n")},
			},
			want: files{"a.yaml": "# note\nid: a\ntitle: New\nsize: 2\n"},
		},
		"an edit follows the ID, not the record that took its path": {
			scenario: scenario{
				base:   files{"a.yaml": a},
				live:   files{"a.yaml": b, "moved.yaml": a},
				drafts: drafts{edited("a.yaml", aRetitled)},
			},
			want: files{"a.yaml": b, "moved.yaml": aRetitled},
		},
		"an asset is found under the page that live moved": {
			scenario: scenario{
				base:   files{"old/index.yaml": page, "old/n.txt": "one\n"},
				live:   files{"new/index.yaml": page, "new/n.txt": "one\n"},
				drafts: drafts{edited("old/n.txt", "two\n")},
			},
			want: files{"new/index.yaml": page, "new/n.txt": "two\n"},
		},
		"both sides add the same record": {
			scenario: scenario{live: files{"a.yaml": a}, drafts: drafts{added("a.yaml", a)}},
			want:     files{"a.yaml": a},
		},
		"a move keeps live's edit": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{"a.yaml": aRetitled}, drafts: drafts{moved("a.yaml", "z.yaml")}},
			want:     files{"z.yaml": aRetitled},
		},
		"a move keeps the ID that came from the path": {
			scenario: scenario{base: files{"a.yaml": "title: A\n"}, drafts: drafts{moved("a.yaml", "z.yaml")}},
			want:     files{"z.yaml": "title: A\n", "stet.ids.yaml": string(keptids.Table{{Path: "z.yaml", ID: "a"}}.Bytes())},
		},
		"two records swap paths": {
			scenario: scenario{base: files{"a.yaml": a, "b.yaml": b}, drafts: drafts{moved("a.yaml", "b.yaml"), moved("b.yaml", "a.yaml")}},
			want:     files{"a.yaml": b, "b.yaml": a},
		},
		"a moved page carries what live added under it": {
			scenario: scenario{
				base:   files{"old/index.yaml": page},
				live:   files{"old/index.yaml": page, "old/a.yaml": a},
				drafts: drafts{moved("old/index.yaml", "new/index.yaml")},
			},
			want: files{"new/index.yaml": page, "new/a.yaml": a},
		},
		"a new record follows the page that live moved": {
			scenario: scenario{base: files{"old/index.yaml": page}, live: files{"new/index.yaml": page}, drafts: drafts{added("old/a.yaml", a)}},
			want:     files{"new/index.yaml": page, "new/a.yaml": a},
		},
		"a folder without a page record is traced by its records": {
			scenario: scenario{base: files{"old/a.yaml": a}, live: files{"new/a.yaml": a}, drafts: drafts{added("old/b.yaml", b)}},
			want:     files{"new/a.yaml": a, "new/b.yaml": b},
		},
		"a moved original carries live's translation": {
			scenario: scenario{
				base:   files{"a.yaml": a},
				live:   files{"a.yaml": a, "a.de.yaml": "title: Ah\n"},
				drafts: drafts{moved("a.yaml", "z.yaml")},
			},
			want: files{"z.yaml": a, "z.de.yaml": "title: Ah\n"},
		},
		"a new translation goes beside the original that live moved": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{"z.yaml": a}, drafts: drafts{added("a.de.yaml", "title: Ah\n")}},
			want:     files{"z.yaml": a, "z.de.yaml": "title: Ah\n"},
		},
		"a delete wins over live's edit, and says so": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{"a.yaml": aRetitled}, drafts: drafts{deleted("a.yaml")}},
			want:     files{},
			swept:    []string{"a.yaml"},
		},
		"both sides delete a record": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{}, drafts: drafts{deleted("a.yaml")}},
			want:     files{},
		},
		"a deleted page sweeps what live added under it": {
			scenario: scenario{
				base:   files{"p/index.yaml": page},
				live:   files{"p/index.yaml": page, "p/a.yaml": a, "b.yaml": b},
				drafts: drafts{deleted("p/index.yaml")},
			},
			want:  files{"b.yaml": b},
			swept: []string{"p/a.yaml"},
		},
		"a deleted original sweeps live's translation": {
			scenario: scenario{base: files{"a.yaml": a}, live: files{"a.yaml": a, "a.de.yaml": "title: Ah\n"}, drafts: drafts{deleted("a.yaml")}},
			want:     files{},
			swept:    []string{"a.de.yaml"},
		},
		"an ID stays": {
			scenario: scenario{base: files{"a.yaml": a}, drafts: drafts{edited("a.yaml", "id: other\ntitle: New\n")}},
			want:     files{"a.yaml": aRetitled},
			kept:     []string{"id stays a, not other"},
		},
		"a unique field stays, unless its rule says update": {
			scenario: scenario{
				base:   files{"news/a.yaml": "id: a\nslug: one\nlabel: x\n"},
				drafts: drafts{edited("news/a.yaml", "id: a\nslug: two\nlabel: z\n")},
			},
			want: files{"news/a.yaml": "id: a\nslug: one\nlabel: z\n"},
			kept: []string{"slug stays one, not two"},
		},
		"a unique field that both sides changed is no conflict": {
			scenario: scenario{
				base:   files{"news/a.yaml": "id: a\nslug: one\n"},
				live:   files{"news/a.yaml": "id: a\nslug: three\n"},
				drafts: drafts{edited("news/a.yaml", "id: a\nslug: two\n")},
			},
			want: files{"news/a.yaml": "id: a\nslug: three\n"},
			kept: []string{"slug stays three, not two"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan := c.plan(t)
			var kept, swept []string
			for _, outcome := range plan.Outcomes {
				for _, k := range outcome.Kept {
					kept = append(kept, fmt.Sprintf("%s stays %s, not %s", k.Field, k.Live, k.Draft))
				}
				if outcome.Swept() {
					swept = append(swept, string(outcome.Path()))
				}
			}
			wantLines(t, "problems", problems(plan), nil)
			wantFiles(t, plan, plan.Tree, c.want)
			wantLines(t, "kept", kept, c.kept)
			wantLines(t, "swept", swept, c.swept)
		})
	}
}

func TestAnEditInPlaceChangesAUniqueFieldButNotTheID(t *testing.T) {
	r, sides := scenario{
		base:   files{"news/a.yaml": "id: a\nslug: one\n"},
		drafts: drafts{edited("news/a.yaml", "id: other\nslug: two\n")},
	}.sides(t)
	plan, err := merge.InPlace(r.Batch, sides, sides.State.Drafts)
	if err != nil {
		t.Fatal(err)
	}
	wantFiles(t, plan, plan.Tree, files{"news/a.yaml": "id: a\nslug: two\n"})
}

func TestAConflictLeavesLiveAsItIs(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		want string
	}{
		"one field": {
			scenario{base: files{"a.yaml": a}, live: files{"a.yaml": "id: a\ntitle: Live\n"}, drafts: drafts{edited("a.yaml", aRetitled)}},
			`a.yaml: title: both sides changed it: base "A", live "Live", workspace "New"`,
		},
		"a binary file": {
			scenario{base: files{"x.png": "\x00a"}, live: files{"x.png": "\x00b"}, drafts: drafts{edited("x.png", "\x00c")}},
			"x.png: : both live and the workspace changed this file",
		},
		"two records written apart": {
			scenario{live: files{"a.yaml": a}, drafts: drafts{added("a.yaml", "id: a\nsize: 1\n")}},
			"a.yaml: : both live and the workspace added this file",
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan := c.plan(t)
			wantLines(t, "problems", problems(plan), []string{c.want})
			wantFiles(t, plan, plan.Tree, c.live)
		})
	}
}

func TestADraftNeedsTheOneThatMakesItsPlace(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		chosen content.Path
		want   string
	}{
		"a new page": {
			scenario{drafts: drafts{added("p/index.yaml", page), added("p/a.yaml", a)}},
			"p/a.yaml", "p/index.yaml: : this new record is also needed, to publish p/a.yaml",
		},
		"a new original": {
			scenario{drafts: drafts{added("a.yaml", a), added("a.de.yaml", "title: Ah\n")}},
			"a.de.yaml", "a.yaml: : this new record is also needed, to publish a.de.yaml",
		},
		"a move out of a deleted page": {
			scenario{base: files{"p/index.yaml": page, "p/a.yaml": a}, drafts: drafts{deleted("p/index.yaml"), moved("p/a.yaml", "a.yaml")}},
			"p/index.yaml", "a.yaml: : this moved record is also needed, to publish p/index.yaml",
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantLines(t, "problems", problems(c.plan(t, c.chosen)), []string{c.want})
		})
	}
}

func TestAnUpdateKeepsWhatTheAuthorTypedIntoAKeptField(t *testing.T) {
	plan := scenario{
		base:   files{"news/a.yaml": "id: a\nslug: one\nsize: 1\n", "b.yaml": b},
		live:   files{"news/z.yaml": "id: a\nslug: one\nsize: 2\n"},
		drafts: drafts{edited("news/a.yaml", "id: a\nslug: two\nsize: 1\n"), deleted("b.yaml")},
	}.plan(t)
	tree, state, err := plan.Rebased(fixture.Now)
	if err != nil {
		t.Fatal(err)
	}
	wantFiles(t, plan, tree, files{"news/z.yaml": "id: a\nslug: two\nsize: 2\n"})
	if len(state.Drafts) != 1 || state.Drafts[0].Base.File != plan.Live.File("news/z.yaml") {
		t.Errorf("want one draft, based on live's file; got %+v", state.Drafts)
	}
}
