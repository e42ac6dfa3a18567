package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTheDemoTellsTheWholeStory(t *testing.T) {
	t.Parallel()
	script, err := filepath.Abs("../../scripts/demo.sh")
	if err != nil {
		t.Fatal(err)
	}
	told := newShell(t).exits(0, "sh", script)
	rest := told
	for _, step := range []string{
		"created workspace spring", "created workspace report", "published 1 change from spring", `slug stays "launch"`,
		"(exit 6)", "approved 1 change", "published 2 changes from report", "slug: launch # printed on the posters", `{"ok":true`,
		"--track", "took in 1 commit", "the build waits", "published 1 change from summer", "the build waits",
		"Announce the summer hours", "developer: Trim the tags", "title: Open all summer", "tags: [catalogue]", "built ",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, step); !found {
			t.Fatalf("%q is missing, or out of order:\n%s", step, told)
		}
	}
}
