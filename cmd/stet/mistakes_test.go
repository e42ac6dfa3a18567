package main

import (
	"regexp"
	"strings"
	"testing"
)

var hintedCommand = regexp.MustCompile(`(?m)^hint: .*?: ((?:stet|cd) .*)$`)

// Each step is run beside the sample site, in order. Every command in its
// hints is then pasted into a shell in the same folder, and must succeed.
func TestTheCommandsInHintsWorkWhenPasted(t *testing.T) {
	t.Parallel()
	s := newShell(t)
	for _, step := range []struct{ typed, says string }{
		{"stet status", "there is no site in this folder"},
		{"stet status", "add -C site"},
		{"stet init site", "site is a site already"},
		{"mkdir 'my notes'; echo 'a: 1' >'my notes/a.yaml'; stet init 'my notes'", "my notes exists already"},
		{"stet int other --sample", "did you mean: stet init other --sample"},
		{"stet -C site publish", "this needs a workspace"},
		{"stet -C site workspace create spring", "exists already"},
		{"stet -C site create autumn --no-folder", "stet -C site workspace create autumn --no-folder"},
		{"stet -C site status --worksapce=spring", "stet -C site status --workspace=spring"},
		{"stet -C site status -w campaign", `there is no workspace "campaign"`},
		{"stet -C site show nothing-like-it", "there is no record"},
		{"stet -C site show about --field nothing-like-it", "no such field"},
		{"stet -C site -w spring show launch --lang de", "no translation into de"},
		{"stet -C site -w spring discard", "stet status -w spring -C site"},
		{"stet -C site rollback launch", "needs --to"},
		{"stet -C site -w spring --as editor set launch slug=other", "slug=other -C site --as editor"},
		{"stet -C site -w spring discard --all", "to undo this"},
		{"stet -C site -w spring --as editor set annual-report title=New; stet -C site -w spring --as editor publish press", "stage legal needs 1 approval"},
		{"echo 'a: 1' >>site/live/about.yaml; stet -C site status", "your version is now site/set-aside/"},
		{"cd site/live; echo 'a: 1' >>about.yaml; stet status", "your version is now ../set-aside/"},
		{"cd site/workspaces/spring; stet add .", "need no add"},
		{"stet init copy --from site", "stet -C copy workspace list"},
		{"stet -C site workspace delete spring", "it is locked"},
		{"stet -C site workspace delete spring", "--force"},
	} {
		// The hints are printed and run by one shell, which may have changed its folder.
		said, dir, _ := strings.Cut(s.exits(0, "sh", "-c", "exec 2>&1; "+step.typed+`; printf '\0%s' "$PWD"`), "\x00")
		commands := hintedCommand.FindAllStringSubmatch(said, -1)
		if !strings.Contains(said, step.says) || len(commands) == 0 {
			t.Fatalf("%s\nshould say %q and name a command, but said:\n%s", step.typed, step.says, said)
		}
		for _, command := range commands {
			shell{t, dir}.exits(0, "sh", "-c", command[1])
		}
	}
}

func TestAnImportWithoutGitSaysToInstallIt(t *testing.T) {
	t.Parallel()
	said := newShell(t).exits(1, "sh", "-c", `git init -q --bare source; stet=$(command -v stet); PATH= "$stet" init site --from source 2>&1`)
	if !strings.Contains(said, "hint: install Git") {
		t.Errorf("it said:\n%s", said)
	}
}
