package importer_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

const ownPolicy = "format: 1\nusers: {chief: {admin: true}}\n"

type files = map[string]string

func TestMain(m *testing.M) {
	_, _ = os.Setenv("GIT_CONFIG_GLOBAL", os.DevNull), os.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, dir string, all files) string {
	t.Helper()
	for name, text := range all {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	return dir
}

func git(t *testing.T, dir string, args ...string) string {
	t.Helper()
	out, err := exec.Command("git", append([]string{"-C", dir, "-c", "user.name=editor", "-c", "user.email=editor@example.org"}, args...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("git %q: %v\n%s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

func committed(t *testing.T, all files, initFlags ...string) string {
	t.Helper()
	dir := write(t, t.TempDir(), all)
	git(t, dir, append([]string{"init"}, initFlags...)...)
	git(t, dir, "add", "--all", "--force")
	git(t, dir, "commit", "-m", "Start")
	return dir
}

type outcome struct {
	files   files // with "link " or "exec " before the text, for those modes
	commit  repo.Hash
	parents []repo.Hash
	said    string
	err     error
}

func importFrom(t *testing.T, site, source string, limits content.Limits) (o outcome) {
	t.Helper()
	must(t, os.MkdirAll(site, 0o777))
	r, err := repo.Init(filepath.Join(site, "repo.git.new"))
	must(t, err)
	defer r.Close()
	im := importer.New(r, site, limits)
	if o.err = im.AddSource(t.Context(), source); o.err != nil {
		return o
	}
	var batch *repo.Batch
	if batch, o.commit, o.err = im.Finish(t.Context(), repo.Signature{Name: "stet", Email: "stet@example.org", When: time.Now()}); o.err != nil {
		return o
	}
	commit, err := batch.Commit(o.commit)
	must(t, err)
	o.files, o.parents, o.said = files{}, commit.Parents, strings.Join(im.Notes, "\n")
	for _, w := range im.Warnings {
		o.said += "\n" + w.Error()
	}
	must(t, batch.Walk(commit.Tree, "", func(path repo.Path, file repo.File) error {
		if file.Mode == repo.Submodule {
			return nil
		}
		data, err := batch.Blob(file.Hash)
		o.files[string(path)] = map[repo.Mode]string{repo.Symlink: "link ", repo.Executable: "exec "}[file.Mode] + string(data)
		return err
	}))
	return o
}

func imported(t *testing.T, source string) outcome {
	t.Helper()
	return importFrom(t, t.TempDir(), source, content.DefaultLimits())
}

func (o outcome) want(t *testing.T, all files, says ...string) {
	t.Helper()
	must(t, o.err)
	if diff := cmp.Diff(all, o.files); diff != "" {
		t.Errorf("files (-want +got):\n%s", diff)
	}
	for _, text := range says {
		if !strings.Contains(o.said, text) {
			t.Errorf("%q is not in:\n%s", text, o.said)
		}
	}
	if len(says) == 0 && o.said != "" {
		t.Errorf("there is nothing to remark on, but it said: %s", o.said)
	}
}

func TestAFolderIsImportedByteForByteWithItsModesAndLinks(t *testing.T) {
	all := files{"stet.yaml": ownPolicy, "crlf.yaml": "\ufeffa: 1\r\n", "old.yaml": "a: caf\xe9", "empty.yaml": "", "été/a b.bin": "\x00\xff", "run": "x"}
	dir := write(t, t.TempDir(), all)
	must(t, os.Chmod(filepath.Join(dir, "run"), 0o755))
	must(t, os.Symlink("..", filepath.Join(dir, "up")))
	all["run"], all["up"] = "exec x", "link .."
	imported(t, dir).want(t, all)
}

func TestWhatIsLeftOutOfAFolderIsNamed(t *testing.T) {
	dir := write(t, t.TempDir(), files{".gitignore": "out/\n", "out/a": "", "a.yaml~": "", "notes.bak": "", "theme/.git/HEAD": ""})
	imported(t, dir).want(t, files{".gitignore": "out/\n", "stet.yaml": string(policy.Starter())}, "a.yaml~, notes.bak, out", "added stet.yaml")
}

func TestASiteInsideItsSourceDoesNotImportItself(t *testing.T) {
	all := files{"stet.yaml": ownPolicy}
	for _, dir := range []string{write(t, t.TempDir(), all), committed(t, all)} {
		importFrom(t, filepath.Join(dir, "site"), dir, content.DefaultLimits()).want(t, all)
	}
	dir := t.TempDir()
	if err := importFrom(t, dir, dir, content.DefaultLimits()).err; problem.From(err).Kind() != problem.Usage {
		t.Errorf("from its own folder: %v", err)
	}
}

func TestEveryFileThatCannotBeTakenIsListed(t *testing.T) {
	limits := content.DefaultLimits()
	limits.Record, limits.Asset = 4, 8
	dir := write(t, t.TempDir(), files{"a\\b.txt": "", "big.png": "123456789", "big.yaml": "a: 12", "fits.png": "12345678"})
	var paths []content.Path
	for _, p := range problem.From(importFrom(t, t.TempDir(), dir, limits).err) {
		if paths = append(paths, p.Path); p.Kind != problem.Invalid || p.Hint == "" {
			t.Errorf("%+v", p)
		}
	}
	if diff := cmp.Diff([]content.Path{"a\\b.txt", "big.png", "big.yaml"}, paths); diff != "" {
		t.Error(diff)
	}
}

func TestAGitSourceHasTheSameSizeLimitsButABackupIsRestored(t *testing.T) {
	limits := content.DefaultLimits()
	limits.Asset = int64(len(ownPolicy))
	all := files{"stet.yaml": ownPolicy, "big.png": ownPolicy + "\n"}
	dir := committed(t, all)
	if got := problem.From(importFrom(t, t.TempDir(), dir, limits).err); len(got) != 1 || got[0].Path != "big.png" || got.Kind() != problem.Invalid {
		t.Errorf("got %+v", got)
	}
	git(t, dir, "update-ref", "refs/heads/live", "HEAD")
	git(t, dir, "update-ref", "refs/stet/format", "HEAD")
	importFrom(t, t.TempDir(), dir, limits).want(t, all, "big.png: the file is larger than the asset limit")
}

func TestARepositoryWithAPolicyKeepsItsOwnTip(t *testing.T) {
	all := files{"stet.yaml": ownPolicy, "notes.bak": "tracked, so it is content"}
	dir := committed(t, all)
	for _, source := range []string{dir, "file://" + dir, filepath.Join(dir, ".git")} {
		o := imported(t, source)
		if o.want(t, all); o.commit.String() != git(t, dir, "rev-parse", "HEAD") {
			t.Errorf("from %s, live is %s", source, o.commit)
		}
	}
}

func TestAPolicyIsAddedOnTopOfTheHistory(t *testing.T) {
	dir := committed(t, files{"a.yaml": "a: 1\n"})
	o := imported(t, dir)
	o.want(t, files{"a.yaml": "a: 1\n", "stet.yaml": string(policy.Starter())}, "added stet.yaml")
	if len(o.parents) != 1 || o.parents[0].String() != git(t, dir, "rev-parse", "HEAD") {
		t.Errorf("the parents are %v", o.parents)
	}
}

func TestUncommittedAndUntrackedFilesAreNamed(t *testing.T) {
	all := files{"stet.yaml": ownPolicy, "a.yaml": "a: 1\n"}
	dir := write(t, committed(t, all), files{".DS_Store": "", "a.yaml": "a: 2\n", "new/été.yaml": ""})
	imported(t, dir).want(t, all, "not imported: a.yaml, new/été.yaml")
}

func TestACheckoutWithNoCommitsIsAFolder(t *testing.T) {
	all := files{"stet.yaml": ownPolicy}
	dir := write(t, t.TempDir(), all)
	git(t, dir, "init")
	imported(t, dir).want(t, all)
}

func TestFilesThatARepositoryStoresElsewhereAreWarnedOf(t *testing.T) {
	all := files{"stet.yaml": ownPolicy, "images/.gitattributes": "*.png filter=lfs\n"}
	dir := committed(t, all)
	git(t, dir, "update-index", "--add", "--cacheinfo", "160000,"+strings.Repeat("1", 40)+",theme")
	git(t, dir, "commit", "-m", "Add a theme")
	imported(t, "file://"+dir).want(t, all, "theme: it is a submodule", "images/.gitattributes: the files that it keeps in Git LFS")
}

func TestPartOfARepositorySaysThatItsHistoryStaysBehind(t *testing.T) {
	dir := committed(t, files{"content/stet.yaml": ownPolicy, "main.go": ""})
	imported(t, filepath.Join(dir, "content")).want(t, files{"stet.yaml": ownPolicy}, "without their history")
}

func TestABadSourceIsRefusedWithANextStep(t *testing.T) {
	empty := t.TempDir()
	git(t, empty, "init", "--bare")
	broken := files{"stet.yaml": ownPolicy + "grnts: []\n"}
	for source, kind := range map[string]problem.Kind{
		filepath.Join(empty, "absent"):  problem.NotFound,
		filepath.Join(empty, "HEAD"):    problem.NotFound,
		empty:                           problem.NotFound,
		"file://" + empty + "/none.git": problem.Failed,
		write(t, t.TempDir(), broken):   problem.Invalid,
		committed(t, broken):            problem.Invalid,
		committed(t, files{"a.yaml": ""}, "--object-format=sha256"): problem.Invalid,
	} {
		if got := problem.From(imported(t, source).err); got.Kind() != kind || got[0].Hint == "" {
			t.Errorf("%s: got %+v, want %s with a hint", source, got, kind)
		}
	}
}

func TestOnlyGitsFormsOfAddressAreURLs(t *testing.T) {
	for source, want := range map[string]bool{
		"https://example.org/a.git": true, "git@example.org:a.git": true,
		"content": false, "notes@2x": false, "copies/me@home:1": false,
	} {
		if importer.IsURL(source) != want {
			t.Errorf("%s: want %t", source, want)
		}
	}
}
