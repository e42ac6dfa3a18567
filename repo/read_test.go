package repo

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestObjectsReadTheSameHoweverGitStoresThem(t *testing.T) {
	r := newRepo(t)
	editions := map[Hash]map[Path]string{}
	for i := range 3 {
		texts := records(900, fmt.Sprint(i)) // Enough for an index that is not read whole.
		texts["large.bin"] = strings.Repeat("0123456789", 50_000+i)
		editions[commitOn(r, live, texts)] = texts
	}
	for _, args := range [][]string{
		{"count-objects"},
		{"repack", "-adf"},
		{"-c", "repack.useDeltaBaseOffset=false", "repack", "-adf"},
		{"-c", "core.compression=0", "repack", "-adF", "--write-midx"},
	} {
		git(t, r.Dir(), args...)
		fresh := open(t, r.Dir())
		for commit, texts := range editions {
			for p, text := range texts {
				if size := must(fresh.Size(HashBlob([]byte(text)))); size != int64(len(text)) {
					t.Fatalf("after %v, %s has size %d, want %d", args, p, size, len(text))
				}
			}
			if !maps.Equal(textsOf(fresh, must(fresh.Commit(commit)).Tree), texts) {
				t.Fatalf("after %v, commit %s reads differently", args, commit)
			}
		}
	}
}

func TestAPackIndexFindsUnevenNamesAndLargeOffsets(t *testing.T) {
	r := newRepo(t)
	commitOn(r, live, records(40, "a"))
	path := glob(r, "objects/pack/*.pack")[0]
	git(t, r.Dir(), "index-pack", "--index-version=2,64", "-o", "wide.idx", path)
	check(os.Rename(r.Dir()+"/wide.idx", strings.TrimSuffix(path, "pack")+"idx"))
	if fresh := open(t, r.Dir()); !maps.Equal(textsOf(fresh, must(fresh.Commit(must(r.Ref(live)))).Tree), records(40, "a")) {
		t.Error("64-bit offsets are misread")
	}

	// All of these are far from where their values suggest.
	data := make([]byte, indexNamesAt)
	name := func(i int) Hash { return Hash{0, 0x80, 0, byte(i >> 8), byte(i)} }
	for i := 1; i < 2000; i += 2 {
		h := name(i)
		data = append(data, h[:]...)
	}
	index := packIndex{fanout: [257]uint32{0, 1000}}
	index.whole.Store(bytes.NewReader(data))
	for i := range 2001 {
		if position, found, err := index.search(name(i)); err != nil || position != int64(i/2) || found != (i%2 == 1) {
			t.Fatalf("name %d: got %d, %v, %v", i, position, found, err)
		}
	}
}

func TestAnAbsentObjectOrOneOfAnotherTypeIsMissing(t *testing.T) {
	r := newRepo(t)
	commit := commitOn(r, live, map[Path]string{"a": "text"})
	_, absent := r.Blob(HashBlob([]byte("absent")))
	_, size := r.Size(HashBlob([]byte("absent")))
	_, notTree := r.Tree(commit)
	_, zero := r.Commit(Hash{})
	for _, err := range []error{absent, size, notTree, zero} {
		if !errors.Is(err, ErrMissing) {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamageIsReportedAndNeverReadAsContent(t *testing.T) {
	r := newRepo(t)
	texts := records(30, "a")
	commitOn(r, live, texts)
	git(t, r.Dir(), "repack", "-adf")
	commitOn(r, live, map[Path]string{"loose": "a loose object"})
	texts["loose"] = "a loose object"
	random := rand.New(rand.NewPCG(1, 1))
	for _, path := range []string{glob(r, "objects/pack/*.pack")[0], loosePath(r.objects.dirs[0], HashBlob([]byte(texts["loose"])))} {
		whole, reported := must(os.ReadFile(path)), 0
		check(os.Chmod(path, 0o644))
		for round := range 100 {
			damaged := slices.Clone(whole)
			if at := random.IntN(len(whole)); round%4 == 0 {
				damaged = damaged[:at]
			} else {
				damaged[at] ^= 0xff
			}
			check(os.WriteFile(path, damaged, 0o644))
			fresh := must(Open(r.Dir()))
			for _, text := range texts {
				data, err := fresh.Blob(HashBlob([]byte(text)))
				if err == nil && string(data) != text {
					t.Fatalf("%s, round %d: read wrong content", path, round)
				} else if err != nil && strings.Contains(err.Error(), path) {
					reported++
				}
			}
			check(fresh.Close())
		}
		if reported == 0 {
			t.Errorf("no error named %s", path)
		}
		check(os.WriteFile(path, whole, 0o644))
	}
}

func TestATruncatedIndexIsNamedAndSparesOtherPacks(t *testing.T) {
	r := newRepo(t)
	first := commitOn(r, live, records(20, "a"))
	index := glob(r, "objects/pack/*.idx")[0]
	second := commitOn(r, live, records(20, "b"))
	check(os.Chmod(index, 0o644))
	check(os.Truncate(index, 1100))
	fresh := open(t, r.Dir())
	must(fresh.Commit(second))
	if _, err := fresh.Commit(first); err == nil || errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), index) {
		t.Errorf("got %v", err)
	}
}

func TestAnySignatureAndMessagePassFsck(t *testing.T) {
	r := newRepo(t)
	b := r.Batch()
	var tip Hash
	for _, s := range []Signature{
		{},
		{" <the>\n parent b ", "c\x00>@d", time.Unix(-5, 0)},
		{"rédactrice", "", time.Unix(1_700_000_000, 5).In(time.FixedZone("", -(3*3600 + 30*60 + 7)))},
	} {
		tip = b.AddCommit(Commit{Parents: []Hash{tip, tip}, Author: s, Committer: s, Message: "a\x00b\n\nparent c"})
	}
	staged := must(b.Commit(tip))
	must(b.Apply(RefUpdate{Ref: live, New: tip}))
	fsck(t, r.Dir())
	if got := git(t, r.Dir(), "log", "--format=%an|%ae|%ai"); got != "rédactrice||2023-11-14 18:43:20 -0330\n"+
		"the parent b|c@d|1970-01-01 00:00:00 +0000\nunknown||1970-01-01 00:00:00 +0000" {
		t.Errorf("git read %s", got)
	}
	if stored := must(open(t, r.Dir()).Commit(tip)); fmt.Sprint(stored) != fmt.Sprint(staged) || len(stored.Parents) != 1 {
		t.Errorf("staged %v\nstored %v", staged, stored)
	}
}

func TestASignedCommitWithABadDateIsRead(t *testing.T) {
	c := must(parseCommit([]byte("tree " + emptyTree.String() + "\nauthor editor <e@example.com> soon\n" +
		"committer counsel <c@example.com> 60 +0100\ngpgsig begin\n \n parent x\n end\n\nSubject\n\nBody\n")))
	if c.Author.Name != "editor" || c.Committer.When.Format(time.RFC3339) != "1970-01-01T01:01:00+01:00" ||
		c.Message != "Subject\n\nBody\n" || len(c.Parents) > 0 {
		t.Errorf("got %+v", c)
	}
}

func TestFilesRoundTripAsText(t *testing.T) {
	for file, text := range map[File]string{
		{}:                          `{"blob":"","mode":"0"}`,
		{HashBlob(nil), Executable}: `{"blob":"e69de29bb2d1d6434b8b29ae775ad8c2e48c5391","mode":"100755"}`,
	} {
		back := File{emptyTree, Folder}
		check(json.Unmarshal([]byte(text), &back))
		if got := string(must(json.Marshal(file))); got != text || back != file {
			t.Errorf("%s became %s and %v", text, got, back)
		}
	}
	for _, text := range []string{`{"blob":"e69d"}`, `{"mode":"644"}`, `{"mode":"file"}`} {
		if json.Unmarshal([]byte(text), new(File)) == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestTheCacheKeepsWhatIsUsedWithinItsBudget(t *testing.T) {
	c := generationalCache[int, int]{budget: 100_000}
	c.put(-1, 7, 1000)
	for i := range 10_000 {
		c.put(i, i, 1000)
		if value, _ := c.get(-1); value != 7 {
			t.Fatalf("the value in use was dropped at %d", i)
		}
	}
	if held := len(c.young) + len(c.old); held > 100 {
		t.Errorf("it holds %d values", held)
	}
}
