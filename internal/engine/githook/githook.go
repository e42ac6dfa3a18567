// Package githook sets up a site's repository so that git itself moves no ref
// in a push, and hands every update to Stet instead.
package githook

import (
	"bytes"
	_ "embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/store/layout"
)

var (
	//go:embed proc-receive.sh
	procReceive []byte
	//go:embed update.sh
	update []byte
)

// requiredConfig goes into the repository's own config. With it, a push fails when the hook is missing.
const requiredConfig = `[receive]
	procReceiveRefs = refs
[include]
	path = stet.config
`

// ownConfig is stet.config, which is rewritten whenever it differs. The hooks' path is stated
// because a user's own core.hooksPath would otherwise replace it.
const ownConfig = `# Written by stet, which undoes any edit.
[core]
	hooksPath = hooks
	fsync = all
	bigFileThreshold = ` + gitcmd.StreamedFrom + `
[pack]
	indexVersion = 2
[receive]
	fsckObjects = true
	autogc = false
	advertiseAtomic = false
	advertisePushOptions = true
	maxInputSize = %d
[uploadpack]
	allowFilter = true
	allowAnySHA1InWant = true
`

// A file is one that Install keeps in place.
type file struct {
	path string
	data []byte
	perm fs.FileMode
}

// Install writes whatever is missing or outdated. The caller holds the site's lock.
func Install(site layout.Site, pushLimit int64) error {
	config, err := os.ReadFile(configPath(site))
	if err != nil {
		return err
	}
	for _, f := range wantedFiles(site, config, pushLimit) {
		if err := f.ensure(); err != nil {
			return fmt.Errorf("cannot set up the repository for pushes: %w", err)
		}
	}
	return nil
}

// Outdated lists the files that Install would write.
func Outdated(site layout.Site, pushLimit int64) (paths []string) {
	config, _ := os.ReadFile(configPath(site)) // one that cannot be read is listed
	for _, f := range wantedFiles(site, config, pushLimit) {
		if !f.isCurrent() {
			paths = append(paths, f.path)
		}
	}
	return paths
}

func configPath(site layout.Site) string { return filepath.Join(site.Repo(), "config") }

func wantedFiles(site layout.Site, config []byte, pushLimit int64) []file {
	if !bytes.Contains(config, []byte("procReceiveRefs = refs\n")) || !bytes.Contains(config, []byte("path = stet.config\n")) {
		config = fmt.Appendf(nil, "%s\n%s", bytes.TrimRight(config, "\n"), requiredConfig)
	}
	files := []file{
		{configPath(site), config, 0o666},
		{filepath.Join(site.Repo(), "stet.config"), fmt.Appendf(nil, ownConfig, pushLimit), 0o666},
		{filepath.Join(site.Repo(), "hooks", "update"), update, 0o777},
		{filepath.Join(site.Repo(), "hooks", "proc-receive"), procReceive, 0o777},
	}
	if program := ownProgram(); program != "" {
		files = append(files, file{site.Private("program"), []byte(program + "\n"), 0o666})
	}
	return files
}

func (f file) isCurrent() bool {
	const ownerExecute = 0o100
	if old, err := os.ReadFile(f.path); err != nil || !bytes.Equal(old, f.data) {
		return false
	}
	if f.perm&ownerExecute == 0 || runtime.GOOS == "windows" {
		return true
	}
	info, err := os.Stat(f.path)
	return err == nil && info.Mode()&ownerExecute != 0
}

func (f file) ensure() error {
	if f.isCurrent() {
		return nil
	}
	if err := disk.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	return disk.WriteFile(f.path, f.data, f.perm)
}

// ownProgram returns the path of the running program if that is stet, and ""
// in a program that embeds the engine, which could not answer the hook.
func ownProgram() string {
	if info, ok := debug.ReadBuildInfo(); !ok || !strings.HasSuffix(info.Path, "/stet/cmd/stet") {
		return ""
	}
	path, _ := os.Executable() // without it the hook looks on the PATH
	return path
}
