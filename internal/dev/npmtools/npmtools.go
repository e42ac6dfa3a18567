// Package npmtools finds the npm packages that tests use. .ci/node-tools installs them.
package npmtools

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func modules() string { return filepath.Join(os.Getenv("STET_NODE_TOOLS"), "node_modules") }

// Need returns a package's folder. It skips the test if STET_NODE_TOOLS is not
// set, and fails it if that folder lacks the package.
func Need(t testing.TB, name string) string {
	t.Helper()
	if os.Getenv("STET_NODE_TOOLS") == "" {
		t.Skipf("needs %s from npm: export STET_NODE_TOOLS=$(.ci/node-tools)", name)
	}
	folder := filepath.Join(modules(), name)
	if _, err := os.Stat(folder); err != nil {
		t.Fatalf("%v; list it in .ci/node-tools.txt, and run .ci/node-tools", err)
	}
	return folder
}

// A Project is a temporary folder whose scripts can import the installed packages.
type Project struct {
	Dir string
	t   testing.TB
}

// NewProject makes a project for a test that needs the named packages. It skips under -short.
func NewProject(t testing.TB, packages ...string) Project {
	t.Helper()
	if testing.Short() {
		t.Skip("Node.js is slow to start: make test-all runs it")
	}
	for _, name := range packages {
		Need(t, name)
	}
	p := Project{Dir: t.TempDir(), t: t}
	if err := os.Symlink(modules(), filepath.Join(p.Dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
	return p
}

// Command runs node, or a package's program, in the project. Nothing it runs reports home.
func (p Project) Command(program string, args ...string) *exec.Cmd {
	bin := filepath.Join(modules(), ".bin")
	cmd := exec.CommandContext(p.t.Context(), filepath.Join(bin, program), args...) //nolint:gosec // tests name the program
	cmd.Dir = p.Dir
	cmd.Env = append(os.Environ(),
		"PATH="+bin+string(filepath.ListSeparator)+os.Getenv("PATH"),
		"REDOCLY_TELEMETRY=off",
		"REDOCLY_SUPPRESS_UPDATE_NOTICE=true",
		"NO_COLOR=1",
	)
	return cmd
}
