package repo

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
)

func TestOneMovedRefChangesNothing(t *testing.T) {
	r := newRepo(t)
	first := commitOn(r, live, records(1, "a"))
	for _, stale := range []RefUpdate{{live, Hash{}, first}, {live, Hash{1}, Hash{}}, {"refs/heads/absent", first, first}} {
		b := r.Batch()
		next := stageCommit(b, first, records(1, "b"))
		if moved, err := b.Apply(RefUpdate{Ref: "refs/heads/draft", New: next}, stale); moved != 0 || !errors.Is(err, ErrMoved) {
			t.Errorf("%v: got %d, %v", stale, moved, err)
		}
		if _, err := r.Commit(next); !errors.Is(err, ErrMissing) || len(glob(r, "refs/heads/*")) != 1 {
			t.Errorf("%v: left %v, and reading the commit gave %v", stale, glob(r, "refs/heads/*"), err)
		}
	}
}

func TestOnlyReachedAndUnstoredObjectsAreWritten(t *testing.T) {
	r := newRepo(t)
	first := commitOn(r, live, records(20, "a"))
	b := r.Batch()
	unused := b.AddBlob([]byte("unused"))
	texts := records(20, "a")
	texts["new"] = "new"
	must(b.Apply(RefUpdate{live, first, stageCommit(b, first, texts)}))
	if loose := glob(r, "objects/??/*"); len(loose) != 3 || len(glob(r, "objects/pack/*")) != 2 {
		t.Errorf("want one blob, tree and commit beside the first pack, got %v and %v", loose, glob(r, "objects/pack/*"))
	}
	if _, err := r.Blob(unused); !errors.Is(err, ErrMissing) || string(must(b.Blob(unused))) != "unused" {
		t.Errorf("the unused blob should be staged only: %v", err)
	}
}

func TestReusedObjectsAreSavedFromPruning(t *testing.T) {
	for name, n := range map[string]int{"loose": 1, "packed": 20, "cruft": 20} {
		t.Run(name, func(t *testing.T) {
			r := newRepo(t)
			flush := func() Hash {
				b := r.Batch()
				commit := stageCommit(b, Hash{}, records(n, "a"))
				check(b.Flush())
				return commit
			}
			flush()
			for _, path := range glob(r, "objects/*/*") {
				backdate(path, 1000*time.Hour)
			}
			if name == "cruft" {
				git(t, r.Dir(), "repack", "--cruft", "-d")
			}
			commit := flush()
			git(t, r.Dir(), "gc")
			must(r.Batch().Apply(RefUpdate{Ref: live, New: commit}))
			fsck(t, r.Dir())
		})
	}
}

func TestAnEmptyObjectFileIsWrittenAgain(t *testing.T) {
	r := newRepo(t)
	path := loosePath(r.objects.dirs[0], HashBlob([]byte("text")))
	check(os.Mkdir(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, nil, 0o644))
	commitOn(r, live, map[Path]string{"a": "text"})
	fsck(t, r.Dir())
}

func TestARefNeverNamesWhatIsNotStored(t *testing.T) {
	r := newRepo(t)
	b, lost := r.Batch(), r.Batch().AddBlob([]byte("from a dropped batch"))
	tree := must(b.EditTree(Hash{}, map[Path]File{"a/b": {lost, Regular}}))
	tree = must(b.EditTree(tree, stageFiles(b, map[Path]string{"a/c": "text"})))
	for _, target := range []Hash{lost, b.AddBlob(nil), b.AddCommit(Commit{Tree: tree}), b.AddCommit(Commit{Parents: []Hash{lost}})} {
		if _, err := b.Apply(RefUpdate{Ref: live, New: target}); !errors.Is(err, ErrMissing) {
			t.Errorf("got %v", err)
		}
	}
}

func TestFlushFreesTheBatchAndKeepsItsObjects(t *testing.T) {
	r := newRepo(t)
	b := r.Batch()
	first := stageCommit(b, Hash{}, records(30, "a"))
	check(b.Flush())
	if len(b.objects) > 0 || len(must(r.Refs(""))) > 0 {
		t.Errorf("%d objects are still staged; refs: %v", len(b.objects), must(r.Refs("")))
	}
	must(b.Apply(RefUpdate{Ref: live, New: stageCommit(b, first, records(2, "b"))}))
	fsck(t, r.Dir())
}

func TestPackedRefsAreReadMovedAndDeleted(t *testing.T) {
	r := newRepo(t)
	first := commitOn(r, live, records(1, "a"))
	for _, name := range []string{"refs/stet/a/packed", "refs/stet/a/both", "refs/stet/kept"} {
		git(t, r.Dir(), "update-ref", name, first.String())
	}
	git(t, r.Dir(), "tag", "-am", "A tag", "gone", "live")
	git(t, r.Dir(), "tag", "-am", "A tag", "kept", "live")
	git(t, r.Dir(), "pack-refs", "--all")
	backdate(r.refs.packedPath(), time.Minute)
	second := commitOn(r, "refs/stet/a/both", records(1, "b"))
	want := map[Ref]Hash{"refs/stet/a/packed": first, "refs/stet/a/both": second, "refs/stet/kept": first}
	if got := must(r.Refs("refs/stet/")); !maps.Equal(got, want) || len(must(r.Refs("refs/stet/a/b"))) != 1 {
		t.Errorf("got %v", got)
	}
	must(r.Batch().Apply(RefUpdate{Ref: "refs/stet/a/packed", Old: first}, RefUpdate{Ref: "refs/stet/a/both", Old: second},
		RefUpdate{Ref: "refs/tags/gone", Old: must(r.Ref("refs/tags/gone"))}))
	got := git(t, r.Dir(), "for-each-ref", "--format=%(refname)")
	if got != "refs/heads/live\nrefs/stet/kept\nrefs/tags/kept" || len(must(r.Refs(""))) != 3 || len(glob(r, "refs/stet/*")) > 0 {
		t.Errorf("git lists %q, Refs %v, and the folder %v", got, must(r.Refs("")), glob(r, "refs/stet/*"))
	}
	fsck(t, r.Dir())
}

func TestARefCannotShareItsNameWithAFolderOfRefs(t *testing.T) {
	r := newRepo(t)
	commit := commitOn(r, "refs/heads/a/b", records(1, "a"))
	for range 2 {
		for _, name := range []Ref{"refs/heads/a", "refs/heads/a/b/c"} {
			if _, err := r.Batch().Apply(RefUpdate{Ref: name, New: commit}); problem.From(err).Kind() != problem.Conflict {
				t.Errorf("creating %s gave %v", name, err)
			}
			if _, err := r.Batch().Apply(RefUpdate{Ref: name, Old: commit}); !errors.Is(err, ErrMoved) {
				t.Errorf("deleting %s gave %v", name, err)
			}
		}
		git(t, r.Dir(), "pack-refs", "--all")
	}
	check(os.MkdirAll(r.refs.path("refs/heads/empty/folder"), 0o755))
	must(r.Batch().Apply(RefUpdate{Ref: "refs/heads/empty", New: commit}))
}

func TestBadRefNamesAreRefused(t *testing.T) {
	r := newRepo(t)
	commit := commitOn(r, live, records(1, "a"))
	for _, name := range []Ref{"", "config", "refs/../config", "refs/heads/", "refs/heads/a.lock", "refs/heads/a b", "refs/heads/.a", `refs/heads/a\b`} {
		_, readErr := r.Ref(name)
		_, writeErr := r.Batch().Apply(RefUpdate{Ref: name, New: commit})
		if problem.From(readErr).Kind() != problem.Usage || problem.From(writeErr).Kind() != problem.Usage {
			t.Errorf("%q: got %v and %v", name, readErr, writeErr)
		}
	}
}

func TestAnEmptyRefFileIsDamageNotAbsence(t *testing.T) {
	r := newRepo(t)
	check(os.WriteFile(r.refs.path(live), nil, 0o644))
	if _, err := r.Ref(live); err == nil || !strings.Contains(err.Error(), r.refs.path(live)) {
		t.Errorf("got %v", err)
	}
}
