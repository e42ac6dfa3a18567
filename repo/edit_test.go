package repo

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
)

// modelEdit is EditTree on a flat map. It reports whether the edit is possible.
func modelEdit(before, edits map[Path]string) (map[Path]string, bool) {
	after := maps.Clone(before)
	for p, text := range edits {
		if text == "" {
			maps.DeleteFunc(after, func(q Path, _ string) bool { return q.Within(p) })
		}
	}
	for p, text := range edits {
		if text != "" {
			after[p] = text
		}
	}
	for p := range after {
		for dir := p.Dir(); dir != ""; dir = dir.Dir() {
			if after[dir] != "" {
				return nil, false
			}
		}
	}
	return after, true
}

func TestRandomEditsAgreeWithAModelAndWithGit(t *testing.T) {
	r := newRepo(t)
	b, random := r.Batch(), rand.New(rand.NewPCG(2, 2))
	names := []Path{"a", "a.b", "a0", "a-", "é"} // These sort on both sides of "a/".
	model, clashes := map[Path]string{}, 0
	var tree, tip Hash
	var diffs []string
	for round := range 400 {
		edits := map[Path]string{}
		for range 1 + random.IntN(4) {
			var p Path
			for range 1 + random.IntN(3) {
				p = p.Join(string(names[random.IntN(len(names))]))
			}
			edits[p] = []string{"", "same", fmt.Sprint(round)}[random.IntN(3)]
		}
		want, possible := modelEdit(model, edits)
		next, err := b.EditTree(tree, stageFiles(b, edits))
		if !possible && problem.From(err).Kind() == problem.Conflict {
			clashes++
			continue
		}
		if !possible || err != nil || !maps.Equal(textsOf(b, next), want) {
			t.Fatalf("%v with %v: got %v, %v", model, edits, textsOf(b, next), err)
		}
		for _, c := range must(b.Diff(tree, next)) {
			diffs = append(diffs, fmt.Sprint(c.Old.Hash, " ", c.New.Hash, " ", c.Path))
		}
		tree, model, tip = next, want, b.AddCommit(Commit{next, []Hash{tip}, editor, editor, ""})
	}
	must(b.Apply(RefUpdate{Ref: live, New: tip}))
	fsck(t, r.Dir())
	var gitDiffs []string
	for line := range strings.Lines(git(t, r.Dir(), "-c", "core.quotePath=off", "log", "--reverse", "--raw", "--no-abbrev", "--no-renames", "--format=")) {
		if f := strings.Fields(line); len(f) > 0 {
			gitDiffs = append(gitDiffs, f[2]+" "+f[3]+" "+f[5])
		}
	}
	if !slices.Equal(diffs, gitDiffs) || clashes == 0 {
		t.Errorf("%d changes against git's %d, with %d clashes", len(diffs), len(gitDiffs), clashes)
	}
}

func TestEmptiedFoldersVanish(t *testing.T) {
	b := newRepo(t).Batch()
	tree := must(b.EditTree(Hash{}, stageFiles(b, map[Path]string{"a/b/c": "text"})))
	if got := must(b.EditTree(tree, map[Path]File{"a/b/c": {}, "x/y": {emptyTree, Folder}})); got != emptyTree {
		t.Errorf("left %v", must(b.Tree(got)))
	}
}

func TestAGraftReplacesWhatWasThereAndTakesAdditions(t *testing.T) {
	b := newRepo(t).Batch()
	tree := must(b.EditTree(Hash{}, stageFiles(b, map[Path]string{"from/a": "1", "to/a": "old", "to/b": "old", "file": "old"})))
	files := stageFiles(b, map[Path]string{"from": "", "to/a": "", "to/c": "2"})
	files["to"] = must(b.Lookup(tree, "from"))
	files["file"] = files["to"]
	if got := textsOf(b, must(b.EditTree(tree, files))); !maps.Equal(got, map[Path]string{"to/a": "1", "to/c": "2", "file/a": "1"}) {
		t.Errorf("got %v", got)
	}
}

func TestEntriesThatFsckRefusesAreRefused(t *testing.T) {
	b := newRepo(t).Batch()
	blob := b.AddBlob(nil)
	for p, file := range map[Path]File{
		"": {blob, Regular}, "a//b": {blob, Regular}, "../a": {blob, Regular}, "a/.GIT/b": {blob, Regular},
		"nul\x00": {blob, Regular}, "mode": {blob, 0o644}, "zero": {Mode: Regular},
		".gitmodules": {blob, Symlink}, ".gitmodules/a": {blob, Regular},
	} {
		if _, err := b.EditTree(Hash{}, map[Path]File{p: file}); err == nil {
			t.Errorf("%q was accepted as %v", p, file)
		}
	}
}

func TestEveryModeIsKept(t *testing.T) {
	r := newRepo(t)
	b := r.Batch()
	blob := b.AddBlob([]byte("target"))
	files := map[Path]File{
		"a": {blob, Regular}, "b": {blob, Executable}, "c": {blob, Symlink}, "d": {Hash{1}, Submodule}, "e": {b.AddBlob(nil), Regular},
	}
	tree := must(b.EditTree(Hash{}, files))
	must(b.Apply(RefUpdate{Ref: live, New: b.AddCommit(Commit{Tree: tree})}))
	fsck(t, r.Dir())
	for p, want := range files {
		if got := must(open(t, r.Dir()).Lookup(tree, p)); got != want {
			t.Errorf("%s is %v, want %v", p, got, want)
		}
	}
}

func TestWalkStartsAtAFolderAFileOrNothing(t *testing.T) {
	b := newRepo(t).Batch()
	tree := must(b.EditTree(Hash{}, stageFiles(b, map[Path]string{"a/b": "1", "a/c/d": "1", "a.b": "1", "a0": "1"})))
	for under, want := range map[Path]string{"": "a.b a/b a/c/d a0 ", "a": "a/b a/c/d ", "a/b": "a/b ", "a/b/c": "", "z": "", "a/": ""} {
		got := ""
		check(b.Walk(tree, under, func(p Path, _ File) error { got += string(p) + " "; return nil }))
		if got != want {
			t.Errorf("under %q: got %q, want %q", under, got, want)
		}
	}
	stop, visits := errors.New("stop"), 0
	if err := b.Walk(tree, "", func(Path, File) error { visits++; return stop }); !errors.Is(err, stop) || visits != 1 {
		t.Errorf("got %v after %d visits", err, visits)
	}
}

func TestEditsAndDiffsDoNotReadUntouchedFolders(t *testing.T) {
	b := newRepo(t).Batch()
	tree := must(b.EditTree(Hash{}, map[Path]File{"unreadable": {Hash{1}, Folder}}))
	next := must(b.EditTree(tree, stageFiles(b, map[Path]string{"a": "1"})))
	if changes := must(b.Diff(tree, next)); len(changes) != 1 {
		t.Errorf("got %v", changes)
	}
}
