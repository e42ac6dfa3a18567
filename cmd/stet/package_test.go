package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// A dpkgRoot is a folder that dpkg installs into, with a database of its own.
type dpkgRoot struct{ shell }

// newDpkgRoot makes a root whose database lists one package: Git, at that version.
func newDpkgRoot(t *testing.T, gitVersion string) dpkgRoot {
	root := dpkgRoot{newShell(t)}
	const status = "Package: git\nStatus: install ok installed\nArchitecture: all\nVersion: %s\nMaintainer: none\nDescription: Git\n"
	root.must(root.put("var/lib/dpkg/status", fmt.Sprintf(status, gitVersion)))
	root.must(root.put("var/lib/dpkg/info/git.list", ""))
	root.must(os.Mkdir(filepath.Join(root.dir, "var/lib/dpkg/updates"), 0o777))
	return root
}

func (r dpkgRoot) dpkg(args ...string) (string, error) {
	// Minimal systems tell dpkg to leave out man pages, and an ordinary user has no sbin on the PATH.
	options := []string{"--root", r.dir, "--log", filepath.Join(r.dir, "dpkg.log"), "--path-include=*", "--force-not-root,bad-path"}
	out, err := r.command("dpkg", append(options, args...)...).CombinedOutput()
	return string(out), err
}

func TestTheDebianPackageInstallsAndPublishes(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a release and nfpm: make test-all runs it")
	}
	if _, err := exec.LookPath("dpkg"); err != nil || runtime.GOOS != "linux" {
		t.Skip("it needs Linux, and dpkg on the PATH")
	}
	dist := filepath.Join(t.TempDir(), "dist")
	pack := exec.Command("sh", "../../scripts/dist.sh", dist)
	pack.Env = append(os.Environ(), "VERSION=v1.2.3-rc1", "PLATFORMS=linux/"+runtime.GOARCH,
		"LDFLAGS=-s -w -X github.com/stet-content/stet/internal/front/api.version=v1.2.3-rc1")
	if out, err := pack.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	sums := shell{t, dist}.exits(0, "sha256sum", "--check", "SHA256SUMS")
	for _, kind := range []string{".tar.gz", ".deb", ".rpm"} {
		if !strings.Contains(sums, kind+": OK") {
			t.Errorf("the release has no %s:\n%s", kind, sums)
		}
	}
	deb := filepath.Join(dist, "stet_1.2.3~rc1_"+runtime.GOARCH+".deb")

	out, err := newDpkgRoot(t, "1:2.31.8-1").dpkg("--install", deb)
	if err == nil || !strings.Contains(out, "depends on git") {
		t.Errorf("a Git that is too old was accepted: %v\n%s", err, out)
	}

	root := newDpkgRoot(t, "1:2.32.0-1")
	if out, err := root.dpkg("--install", deb); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, file := range []string{
		"lib/systemd/system/stet.service", "share/man/man1/stet.1.gz", "share/man/man1/stet-publish.1.gz",
		"share/bash-completion/completions/stet", "share/zsh/vendor-completions/_stet", "share/fish/vendor_completions.d/stet.fish",
	} {
		if info, err := os.Stat(filepath.Join(root.dir, "usr", file)); err != nil || info.Size() == 0 {
			t.Errorf("/usr/%s is missing or empty: %v", file, err)
		}
	}

	// The installed program follows the installed guides.
	t.Setenv("PATH", filepath.Join(root.dir, "usr/bin")+":"+os.Getenv("PATH"))
	if version := root.exits(0, "stet", "version"); !strings.Contains(version, "v1.2.3-rc1") {
		t.Fatalf("another stet was run: %s", version)
	}
	for _, guide := range []string{"getting-started.md", "hosted-repository.md", "review.md"} {
		newShell(t).follow(filepath.Join(root.dir, "usr/share/doc/stet/docs/guides", guide))
	}

	if out, err := root.dpkg("--purge", "stet"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if _, err := os.Stat(filepath.Join(root.dir, "usr")); err == nil {
		t.Error("removing the package left files behind")
	}
}
