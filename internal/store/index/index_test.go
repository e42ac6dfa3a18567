package index

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/repo"
)

func TestAViewEqualsARebuildWhereverTheFileHasGotTo(t *testing.T) {
	for seed := range uint64(4) {
		s := newSite(t, seed)
		var commits []repo.Hash
		for range 25 {
			commits = append(commits, s.commitAtRandom())
			if s.random.IntN(3) > 0 {
				s.follow(commits[len(commits)-1])
			}
			s.check(commits[len(commits)-1])
			s.check(commits[s.random.IntN(len(commits))])
		}
		if s.answers < 1000 {
			t.Errorf("only %d answers were compared", s.answers)
		}
	}
}

func TestAnIndexThatCannotBeTrustedIsRebuilt(t *testing.T) {
	harms := map[string]func(t *testing.T, file string, older []byte) error{
		"deleted":   func(_ *testing.T, file string, _ []byte) error { return os.Remove(file) },
		"emptied":   func(_ *testing.T, file string, _ []byte) error { return os.Truncate(file, 0) },
		"truncated": func(_ *testing.T, file string, _ []byte) error { return os.Truncate(file, 9000) },
		"unsealed":  func(_ *testing.T, file string, _ []byte) error { return os.Remove(file + ".seal") },
		"stale":     func(_ *testing.T, file string, older []byte) error { return os.WriteFile(file, older, 0o600) },
		"garbled": func(_ *testing.T, file string, _ []byte) error {
			return os.WriteFile(file, []byte("not an index"), 0o600)
		},
		"of another site": func(t *testing.T, file string, _ []byte) error {
			other := newSite(t, 99)
			other.follow(other.commitAtRandom())
			other.reopen(func() {
				other.must(os.Rename(other.file, file))
				other.must(os.Rename(other.file+".seal", file+".seal"))
			})
			return nil
		},
	}
	for name, harm := range harms {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, 1)
			s.follow(s.commitAtRandom())
			older, err := os.ReadFile(s.file)
			s.must(err)
			tip := s.commitAtRandom()
			s.follow(tip)
			s.reopen(func() { s.must(harm(t, s.file, older)) })

			s.check(tip)
			s.follow(tip)
			s.check(tip)
			if reads := s.blobsReadToView(tip); reads > 0 {
				t.Errorf("after the rebuild a view still reads %d files", reads)
			}
		})
	}
}

func TestAViewReadsOnlyWhatDiffersFromTheFile(t *testing.T) {
	s := newSite(t, 1)
	files := map[content.Path]string{}
	for i := range 200 {
		files[content.Path(fmt.Sprintf("news/%d.yaml", i))] = fmt.Sprintf("id: n%d\n", i)
	}
	s.follow(s.commit(files))
	s.reopen(func() {})
	if reads := s.blobsReadToView(s.commit(map[content.Path]string{"news/7.yaml": "id: other\n"})); reads != 2 {
		t.Errorf("the view read %d files, want the old and the new one", reads)
	}
}

func TestAccessOutsideAPageRecordIsAWarning(t *testing.T) {
	s := newSite(t, 1)
	closed := "_access: {inherit: false}\n"
	view, release, err := s.index.View(t.Context(), s.batch, s.commit(map[content.Path]string{"a/index.yaml": closed, "b/one.yaml": closed}))
	s.must(err)
	defer release()
	if page, other := view.Entry("a/index.yaml"), view.Entry("b/one.yaml"); len(page.Warnings) != 0 || len(other.Warnings) != 1 {
		t.Errorf("the page has warnings %v, and the other record %v", page.Warnings, other.Warnings)
	}
	if diff := cmp.Diff([]content.Path{"a"}, view.Isolated()); diff != "" {
		t.Error(diff)
	}
}

var testPolicies = []string{
	"languages: [en, de]\ntypes:\n  item: {match: '**', unique: [slug], references: [links]}\n",
	"languages: [en, de]\ntypes:\n  item: {match: '**', unique: [slug], references: [links]}\non_delete: conflict\n",
	"types:\n  item: {match: 'a/**', id: slug, unique: [{field: slug, within: folder}], references: [links]}\n",
}

var (
	testFolders = []content.Path{"", "a", "a/b", "c"}
	testNames   = []string{"index.yaml", "index.md", "x.yaml", "x.de.yaml", "x.md", "y.yaml", "logo.png"}
	testIDs     = []content.ID{"one", "two", "three", "a/x", "a", content.ID(fmt.Sprintf("%0300d", 1))}
)

type site struct {
	t       *testing.T
	random  *rand.Rand
	batch   *repo.Batch
	file    string
	index   *Index
	tree    repo.Hash
	answers int
}

func newSite(t *testing.T, seed uint64) *site {
	dir := t.TempDir()
	s := &site{t: t, random: rand.New(rand.NewPCG(seed, 0)), file: filepath.Join(dir, "index.db")}
	r, err := repo.Init(filepath.Join(dir, "repo.git"))
	s.must(err)
	s.batch = r.Batch()
	s.index, err = Open(s.file, content.DefaultLimits())
	s.must(err)
	t.Cleanup(func() { s.must(s.index.Close()); s.must(r.Close()) })
	s.commit(map[content.Path]string{content.PolicyPath: policyText(0)})
	return s
}

func policyText(n int) string { return "format: 1\nusers: {admin: {admin: true}}\n" + testPolicies[n] }

func (s *site) must(err error) {
	if s.t.Helper(); err != nil {
		s.t.Fatal(err)
	}
}

func (s *site) reopen(meanwhile func()) {
	s.must(s.index.Close())
	meanwhile()
	var err error
	s.index, err = Open(s.file, content.DefaultLimits())
	s.must(err)
}

func (s *site) follow(commit repo.Hash) { s.must(s.index.Follow(s.t.Context(), s.batch, commit)) }

// commit writes the files, and removes those that are empty.
func (s *site) commit(texts map[content.Path]string) repo.Hash {
	files := map[content.Path]repo.File{}
	for path, text := range texts {
		if files[path] = (repo.File{}); text != "" {
			files[path] = repo.File{Hash: s.batch.AddBlob([]byte(text)), Mode: repo.Regular}
		}
	}
	var err error
	s.tree, err = s.batch.EditTree(s.tree, files)
	s.must(err)
	who := repo.Signature{Name: "editor", Email: "editor@example.org"}
	return s.batch.AddCommit(repo.Commit{Tree: s.tree, Author: who, Committer: who, Message: "Edit\n"})
}

func oneOf[T any](s *site, choices ...T) T { return choices[s.random.IntN(len(choices))] }

func (s *site) commitAtRandom() repo.Hash {
	files := map[content.Path]string{}
	for range 8 {
		id := func() string { return string(oneOf(s, testIDs...)) }
		text := oneOf(s, "", "id: '"+id()+"'\n") + "slug: '" + id() + "'\nlinks: ['" + id() + "', '" + id() + "']\n" +
			oneOf(s, "", "", "_access: {inherit: false}\n", "_access: {grants: [{to: admin, allow: [read]}]}\n")
		path := oneOf(s, testFolders...).Join(oneOf(s, testNames...))
		if naming.Default().HasBody(path) {
			text = "---\n" + text + "---\n"
		}
		files[path] = oneOf(s, text, text, text, text, "", "", "broken: [\n")
	}
	if s.random.IntN(6) == 0 {
		files[content.PolicyPath] = policyText(s.random.IntN(len(testPolicies)))
	}
	return s.commit(files)
}

// check compares the index with one that is built from nothing.
func (s *site) check(commit repo.Hash) {
	s.t.Helper()
	view, release, err := s.index.View(s.t.Context(), s.batch, commit)
	s.must(err)
	defer release()
	want := answers(Build(s.t.Context(), s.batch, view.Hash, view.Policy, view.Limits))
	if diff := cmp.Diff(want, answers(view)); diff != "" {
		s.t.Fatalf("the view differs from a rebuild (-rebuild +view):\n%s", diff)
	}
	s.must(view.Err())
	s.answers += len(want)
}

func answers(v *View) []string {
	all := []string{fmt.Sprint(v.Tally, v.Isolated())}
	say := func(about, answer any) {
		if text := fmt.Sprintf("%+v", answer); text != "[]" && text != "<nil>" && text != "" {
			all = append(all, fmt.Sprintf("%.20v: %s", about, text))
		}
	}
	for path := range v.Files("") {
		say(path, v.Key(path))
	}
	for _, id := range testIDs {
		say(id, v.Claims(id))
		say(id, v.Referrers(id))
		say(id, v.Find(content.Key{ID: id}))
		for _, folder := range testFolders {
			holders, _ := v.Lookup(Query{Folder: folder, Field: "slug", Value: string(id)})
			say(id, holders)
		}
	}
	for _, folder := range testFolders {
		say(folder, v.Access(folder))
	}
	return all
}

type countingReader struct {
	repo.Reader
	policy repo.Hash
	blobs  int
}

func (c *countingReader) Blob(hash repo.Hash) ([]byte, error) {
	if hash != c.policy {
		c.blobs++
	}
	return c.Reader.Blob(hash)
}

func (s *site) blobsReadToView(commit repo.Hash) int {
	policy, err := s.batch.Lookup(s.tree, content.PolicyPath)
	s.must(err)
	counter := &countingReader{Reader: s.batch, policy: policy.Hash}
	_, release, err := s.index.View(s.t.Context(), counter, commit)
	s.must(err)
	release()
	return counter.blobs
}
