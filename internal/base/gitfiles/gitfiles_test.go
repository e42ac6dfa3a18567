package gitfiles_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitfiles"
	"github.com/stet-content/stet/repo"
)

type file struct{ name, text string }

func (f file) check() error {
	return gitfiles.CheckContent(content.Path(f.name), func() []byte { return []byte(f.text) })
}

// rejectedByGit commits the files, which must all differ, and asks git fsck about them.
func rejectedByGit(t *testing.T, files []file) map[file]bool {
	t.Helper()
	stream := "commit refs/heads/main\ncommitter editor <editor@example.org> 0 +0000\ndata 0\n"
	byHash := map[string]file{}
	for i, f := range files {
		stream += fmt.Sprintf("M 100644 inline %d/%s\ndata %d\n%s\n", i, f.name, len(f.text), f.text)
		byHash[repo.HashBlob([]byte(f.text)).String()] = f
	}
	cmd := exec.Command("sh", "-c", "git init -q --object-format=sha1 && git fast-import --quiet && { git fsck --strict || true; }")
	cmd.Dir = t.TempDir()
	cmd.Stdin = strings.NewReader(stream)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	rejected := map[file]bool{}
	for _, match := range regexp.MustCompile(`error in blob (\w+):`).FindAllStringSubmatch(string(out), -1) {
		rejected[byHash[match[1]]] = true
	}
	return rejected
}

func withURL(address string) file {
	return file{".gitmodules", "[submodule \"theme\"]\n\tpath = theme\n\turl = " + address + "\n"}
}

func TestOrdinaryFilesPass(t *testing.T) {
	for _, f := range []file{
		withURL("https://example.org/team/theme.git"), withURL("https://bot@example.org:8443/theme"),
		withURL("git@example.org:team/theme.git"), withURL("../../team/theme.git"), withURL("ssh://git@example.org/theme"),
		{".gitmodules", "\ufeff# [submodule \"..\"]\r\n[submodule \"a..b\"]\r\n\tupdate = merge ; !\r\n"},
		{".gitmodules", "not Git's syntax"},
		{".gitattributes", strings.Repeat("x", 2047) + "\n"},
		{"gitmod~5", "[submodule \"..\"]\npath = a\n"},
		{"notes.gitmodules", "[submodule \"..\"]\npath = a\n"},
	} {
		if err := f.check(); err != nil {
			t.Errorf("%.80q: %v", f, err)
		}
	}
}

func TestWhatOnlyNewerGitRejectsIsRefused(t *testing.T) {
	for _, address := range []string{"https://example.org:team/theme.git", "https://example.org:99999/a", "https://example.org/../a", "https://exa$mple.org/a"} {
		if err := withURL(address).check(); err == nil || !strings.Contains(err.Error(), ".gitmodules:3") {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestAllThatGitRejectsIsRefused(t *testing.T) {
	var files []file
	for _, name := range []string{".gitmodules", ".GitModules", ".git\u200cmodules", ".gitmodules. .", ".gitmodules:x", "GITMOD~4", "gi7eba~9", "gi7e~123", "~1000000"} {
		files = append(files, file{name, "# " + name + "\n[submodule \"../a\"]\npath = a\n"})
	}
	for _, name := range []string{".gitattributes", "gitatt~1", "GI7D29~1", "\ufeff.gitattributes"} {
		files = append(files, file{name, name + "\n" + strings.Repeat("x", 2048)})
	}
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range 1500 {
		text := fmt.Sprintf("# %d\n", i)
		for range 3 {
			text += pick(`[submodule "a"]`, `[Submodule  "a"] `, `[submodule.a]`, `[submodule "a\\.\."]`, `[submodule ""]`, `[other "a"]`, "[x", "", "", "")
			text += pick("\n", "\r\n", "\t") + pick("url", "URL", "path", "update", "branch") + pick("=", " = ", "\t=\t", "")
			for range 3 {
				text += pick("", "", `""`, `"`, "-", "!", "../", "./", `..\\`, ":", "/", "https://", "http::", "git://", "host", "%0A", `\n`, "\\\n", " ", "#", "@", "?")
			}
			text += "\n"
		}
		files = append(files, file{".gitmodules", text})
	}
	rejected := rejectedByGit(t, files)
	if len(rejected) < 50 {
		t.Fatalf("git rejected only %d files", len(rejected))
	}
	for f := range rejected {
		if f.check() == nil {
			t.Errorf("it passed %.200q", f)
		}
	}
}

func TestTheFilesCannotBeFolders(t *testing.T) {
	for _, path := range []content.Path{".gitmodules/a", "a/.gitattributes/b", "gitmod~1/a"} {
		if gitfiles.CheckPlace(path, true) == nil {
			t.Errorf("it passed %s", path)
		}
	}
	if gitfiles.CheckPlace("GITMOD~1", false) == nil || gitfiles.CheckPlace("a/.gitmodules", true) != nil {
		t.Error(".gitmodules must be a regular file, and may be one")
	}
}
