package workspace_test

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// Only admin may touch the vault, and writer may not publish.
const modelPolicy = `format: 1
languages: [en, de]
users:
  admin: {admin: true}
  editor: {groups: [staff, publishers]}
  writer: {groups: [staff]}
  counsel: {groups: [staff]}
  chief: {groups: [staff, publishers]}
grants:
  - {to: everyone, allow: [read]}
  - {to: staff, allow: [create, edit, move, delete], path: /news}
  - {to: staff, allow: [create, edit, move, delete], path: /press}
  - {to: publishers, allow: [publish]}
types:
  item:
    match: "*/**"
    unique: [slug, {field: code, on_publish: update}]
    references: [ref]
`

const modelStages = `stages:
  - {name: legal, path: /press, reviewers: [counsel], locked: false}
  - {name: board, path: /vault, reviewers: [counsel]}
  - {name: final, path: /vault, reviewers: [chief]}
`

var modelReviewers = map[string][]string{"spress": {"counsel"}, "svault": {"counsel", "chief"}}

// modelStart is each record's place. Those whose keys end in x have no id field.
var modelStart = map[string]string{
	"snews": "/news", "spress": "/press", "svault": "/vault",
	"pa": "snews/a", "pb": "pa/b", "pcx": "snews/old", "pd": "spress/a", "pe": "svault/a",
	"ra": "pa/a.yaml", "rb": "pb/b.yaml", "rcx": "pcx/old.yaml", "rd": "pd/a.yaml", "re": "svault/a.yaml", "rf": "spress/b.yaml",
	"ra.de": "", "pb.de": "", "rcx.de": "", "rd.de": "", "fa": "pa/logo.txt",
}

// A modelSite is a real site beside the model of it.
type modelSite struct {
	modelStory
	ctx   context.Context
	dir   string
	site  *workspace.Site
	git   *repo.Repo
	tally map[string]int
	log   []string
	step  int
	aim   []string // the keys that this step goes for

	live       modelSnapshot
	workspaces []*modelWorkspace
}

func newModelSite(t *testing.T, story modelStory, tally map[string]int) *modelSite {
	return &modelSite{modelStory: story, ctx: t.Context(), dir: t.TempDir(), tally: tally}
}

func (m *modelSite) start() {
	tree := modelTree{}
	for key, place := range modelStart {
		tree[key] = freshRecord(key, place)
	}
	for key, r := range tree {
		m.write("source/"+tree.file(key), r.text(key, holdsID(key)))
	}
	policy := modelPolicy
	if m.staged {
		policy += modelStages
	}
	m.write("source/stet.yaml", policy)
	_, err := workspace.Init(m.ctx, m.at("site"), workspace.InitOptions{From: m.at("source")})
	m.must(err)
	m.open()
	m.git, err = repo.Open(m.at("site/repo.git"))
	m.must(err)
	m.live = m.snapshot("live")
	for _, w := range []*modelWorkspace{{name: "one", opener: "admin"}, {name: "two", opener: "admin"}, {name: "three", opener: "writer"}} {
		_, err := workspace.CreateWorkspace{Name: workspace.Name(w.name)}.Run(m.ctx, m.as(w.opener))
		m.must(err)
		w.seen, w.drafts, w.reviews = m.snapshot(w.name), map[string]*modelDraft{}, map[string]*modelReview{}
		m.workspaces = append(m.workspaces, w)
	}
}

func holdsID(key string) bool {
	return key[0] != 'f' && !isTranslationKey(key) && key[len(key)-1] != 'x'
}

func freshRecord(key, place string) modelRecord {
	r := modelRecord{"a": "a0", "b": "b0", "slug": "slug-" + key, "code": "code-" + key, "ref": "snews"}
	if key[0] == 'f' {
		r = modelRecord{"a": "a0"}
	}
	if place != "" {
		r[placeAttr] = place
	}
	return r
}

func (m *modelSite) open() {
	var err error
	m.site, err = workspace.Open(m.ctx, m.at("site"), workspace.Options{})
	m.must(err)
}

func (m *modelSite) close() {
	if m.site != nil {
		_ = m.site.Close()
	}
	if m.git != nil {
		_ = m.git.Close()
	}
	_ = os.RemoveAll(m.dir)
}

func (m *modelSite) as(user string) workspace.Session { return m.site.Operator(workspace.User(user)) }

func (w *modelWorkspace) scope() workspace.Scope {
	return workspace.Scope{Workspace: workspace.Name(w.name)}
}

func (w *modelWorkspace) folder() string { return "site/workspaces/" + w.name + "/" }

func (m *modelSite) at(path string) string { return filepath.Join(m.dir, filepath.FromSlash(path)) }

func (m *modelSite) write(path, text string) {
	m.must(os.MkdirAll(filepath.Dir(m.at(path)), 0o777))
	m.must(os.WriteFile(m.at(path), []byte(text), 0o666))
}

func (m *modelSite) say(format string, args ...any) {
	m.log = append(m.log, "  "+fmt.Sprintf(format, args...))
}

func (m *modelSite) fail(format string, args ...any) {
	panic(modelFailure{format, fmt.Sprintf(format, args...)})
}

func (m *modelSite) must(err error) {
	if err != nil {
		m.fail("unexpected error: %v", err)
	}
}

func (m *modelSite) same(what string, want, got any) {
	if diff := cmp.Diff(want, got); diff != "" {
		m.fail(what+" (-want +got):\n%s", diff)
	}
}

// kinds returns the kinds of a refusal's problems. A fault or a wrong call ends the story.
func (m *modelSite) kinds(err error) (kinds []string) {
	refusals, _ := errors.AsType[workspace.Problems](err)
	for _, p := range refusals {
		m.say("    refused, %s: %s: %s", p.Kind, p.Path, p.Message)
		kinds = append(kinds, fmt.Sprint(p.Kind))
	}
	if len(kinds) == 0 || slices.Contains(kinds, "failed") || slices.Contains(kinds, "usage") {
		m.must(err)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// roll returns a number below n. It depends only on the step and the question,
// so leaving out one step hardly changes the others.
func (m *modelSite) roll(question string, n int) int {
	sum := sha256.Sum256(fmt.Appendln(nil, m.seed, m.step, question))
	return int(binary.BigEndian.Uint32(sum[:])>>1) % n
}

// pick returns one of the choices, or "" if there are none.
func (m *modelSite) pick(question string, choices ...string) (choice string) {
	best := -1
	for i, c := range choices {
		repeat := i - slices.Index(choices, c)
		if score := m.roll(fmt.Sprint(question, c, repeat), 1<<30); score > best {
			choice, best = c, score
		}
	}
	return choice
}

func (m *modelSite) branchFiles(branch string) map[string]string {
	tip, err := m.git.Ref(repo.Ref("refs/heads/" + branch))
	m.must(err)
	objects, files := m.git.Batch(), map[string]string{}
	commit, err := objects.Commit(tip)
	m.must(err)
	m.must(objects.Walk(commit.Tree, "", func(path workspace.Path, file repo.File) error {
		data, err := objects.Blob(file.Hash)
		files[string(path)] = string(data)
		return err
	}))
	return files
}

func (m *modelSite) snapshot(branch string) modelSnapshot {
	s, err := readSnapshot(m.branchFiles(branch))
	if err != nil {
		m.fail("the branch %s is unsound: %v", branch, err)
	}
	return s
}

func (m *modelSite) folderFiles(folder string) map[string]string {
	files, root := map[string]string{}, os.DirFS(m.at(folder))
	m.must(fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(root, path)
		files[path] = string(data)
		return err
	}))
	return files
}

func selectors(records []string) (all []workspace.Selector) {
	for _, record := range records {
		all = append(all, workspace.Selector(record))
	}
	return all
}
