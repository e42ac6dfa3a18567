package promise

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnotherModuleCanOpenASiteHandleEventsAndPublish(t *testing.T) {
	t.Parallel()
	root, dir := ModuleRoot(t), t.TempDir()
	// With Stet's own requirements, the build needs nothing that is not downloaded already.
	goMod := strings.Replace(readFile(t, filepath.Join(root, "go.mod")), module, "example.org/embed", 1)
	for name, text := range map[string]string{
		"go.mod":  fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", goMod, module, root),
		"go.sum":  readFile(t, filepath.Join(root, "go.sum")),
		"main.go": readFile(t, "testdata/embed/main.go"),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	run := exec.Command("go", slices.Concat([]string{"run"}, sameBuild(), []string{".", "site"})...)
	run.Dir, run.Env = dir, append(os.Environ(), "GOWORK=off", "GOPROXY=off")
	out, err := run.CombinedOutput()
	if want := "refused: hook\npublished news/launch.yaml\n"; err != nil || string(out) != want {
		t.Fatalf("%v: got\n%s\nwant\n%s", err, out, want)
	}
	if live := readFile(t, filepath.Join(dir, "site/live/news/launch.yaml")); !strings.Contains(live, "\ntitle: Doors open\n") {
		t.Errorf("live has:\n%s", live)
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
