package main

import (
	"encoding/json"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/workspace"
)

func corpusSites(t *testing.T) string {
	t.Helper()
	if os.Getenv("STET_CORPUS") == "" {
		t.Skip("set STET_CORPUS to a folder with real content trees in sites/")
	}
	return filepath.Join(os.Getenv("STET_CORPUS"), "sites")
}

// A shell runs programs in an empty folder, with none of the user's settings.
type shell struct {
	*testing.T
	dir string
}

func newShell(t *testing.T) shell { return shell{t, t.TempDir()} }

func (s shell) exits(want int, program string, args ...string) string {
	s.Helper()
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = s.dir, append(isolated(s.dir), "PATH="+os.Getenv("PATH"), "TMPDIR="+s.dir), &stderr
	out, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || cmd.ProcessState.ExitCode() != want {
		s.Fatalf("%s %q: %v, want exit %d\n%s%s", program, args, err, want, out, &stderr)
	}
	return string(out)
}

func (s shell) edit(file string, change func(string) string) string {
	s.Helper()
	data, _ := os.ReadFile(filepath.Join(s.dir, file))
	text := change(string(data))
	if text == string(data) {
		s.Fatalf("the edit leaves %s as it was", file)
	}
	if err := os.WriteFile(filepath.Join(s.dir, file), []byte(text), 0o666); err != nil {
		s.Fatal(err)
	}
	return text
}

func (s shell) hashes(dir string) map[string]string {
	s.Helper()
	hashes, err := hashFiles(dir)
	if err != nil {
		s.Fatal(err)
	}
	return hashes
}

// firstRecord returns the first file under dir that has a line matching pattern.
func (s shell) firstRecord(dir string, pattern *regexp.Regexp) (path, match string) {
	s.Helper()
	for _, path := range slices.Sorted(maps.Keys(s.hashes(dir))) {
		data, _ := os.ReadFile(filepath.Join(dir, path))
		if found := pattern.FindSubmatch(data); found != nil && naming.Default().MayBeRecord(workspace.Path(path)) {
			return path, string(found[1])
		}
	}
	s.Fatalf("no record in %s matches %s", dir, pattern)
	return "", ""
}

func TestAHandEditToRealContentIsPublishedAndNoOtherByteChanges(t *testing.T) {
	sites := corpusSites(t)
	trees, err := os.ReadDir(sites)
	if err != nil || len(trees) == 0 {
		t.Fatalf("no trees in %s: %v", sites, err)
	}
	for _, tree := range trees {
		t.Run(tree.Name(), func(t *testing.T) {
			t.Parallel()
			s, source := newShell(t), filepath.Join(sites, tree.Name())
			s.exits(0, "stet", "init", "site", "--from", source)
			s.exits(0, "stet", "-C", "site", "workspace", "create", "spring")
			path, line := s.firstRecord(source, regexp.MustCompile(`(?m)^((?:title|display_name): \w)`))
			edited := s.edit("site/workspaces/spring/"+path, func(text string) string { return strings.Replace(text, line, line+"x", 1) })
			s.exits(0, "stet", "-C", "site/workspaces/spring", "publish")

			if got, _ := os.ReadFile(filepath.Join(s.dir, "site/live", path)); string(got) != edited {
				t.Errorf("%s on live (-want +got):\n%s", path, cmp.Diff(edited, string(got)))
			}
			want, got := s.hashes(source), s.hashes(filepath.Join(s.dir, "site/live"))
			want[path], want["stet.yaml"] = got[path], got["stet.yaml"]
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("live/ differs from the source:\n%s", diff)
			}
			if out := s.exits(0, "sh", "-c", "git -C site/repo.git fsck --strict --no-dangling 2>&1"); out != "" {
				t.Errorf("git fsck: %s", out)
			}
		})
	}
}

func TestAUniquePermalinkInRealContentIsKeptAndNeverRepeated(t *testing.T) {
	s, source := newShell(t), filepath.Join(corpusSites(t), "endoflife")
	const folder = "site/workspaces/spring"
	s.exits(0, "stet", "init", "site", "--from", source)
	s.exits(0, "stet", "-C", "site", "workspace", "create", "spring")
	s.edit(folder+"/stet.yaml", func(text string) string {
		return text + "types:\n  product: {match: products/**, unique: [permalink]}\n"
	})
	s.exits(0, "stet", "-C", folder, "publish")

	path, permalink := s.firstRecord(source, regexp.MustCompile(`(?m)^permalink: (\S+)`))
	draft := s.edit(folder+"/"+path, func(text string) string {
		return strings.Replace(text, "permalink: "+permalink, "permalink: /elsewhere", 1) + "\nOne more line.\n"
	})
	var result workspace.PublishResult
	if err := json.Unmarshal([]byte(s.exits(0, "stet", "-C", folder, "publish", "--json")), &result); err != nil {
		t.Fatal(err)
	}
	kept := []workspace.Kept{{Path: workspace.Path(path), Field: "permalink", Live: permalink, Draft: "/elsewhere"}}
	if diff := cmp.Diff(kept, result.Kept); diff != "" {
		t.Errorf("kept:\n%s", diff)
	}
	if diff := cmp.Diff(strings.Replace(draft, "/elsewhere", permalink, 1), s.exits(0, "stet", "-C", "site", "show", path)); diff != "" {
		t.Errorf("live:\n%s", diff)
	}

	s.edit(folder+"/products/again.md", func(string) string { return "---\ntitle: Again\npermalink: " + permalink + "\n---\n" })
	if out := s.exits(5, "stet", "-C", folder, "publish", "--json"); !strings.Contains(out, path) {
		t.Errorf("the refusal does not name %s: %s", path, out)
	}
	s.exits(8, "stet", "-C", "site", "show", "products/again.md")
}
