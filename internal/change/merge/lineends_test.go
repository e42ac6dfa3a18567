package merge_test

import "testing"

func TestAnOlderDraftGetsTheLineEndsThatLiveNowAsksFor(t *testing.T) {
	const rules = "*.txt text eol=crlf\n"
	plan := scenario{
		base:   files{"gone.txt": "old\r\n"},
		live:   files{"gone.txt": "old\r\n", ".gitattributes": rules},
		drafts: drafts{added("a.txt", "one\r\n"), added("a.csv", "two\r\n"), deleted("gone.txt")},
	}.plan(t)
	if err := plan.CleanLineEnds(); err != nil {
		t.Fatal(err)
	}
	wantFiles(t, plan, plan.Tree, files{".gitattributes": rules, "a.txt": "one\n", "a.csv": "two\r\n"})
}
