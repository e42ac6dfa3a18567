package doctor

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/githook"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/layout"
)

// examinePrograms finds the operator's programs that cannot start, without running any.
func examinePrograms(site layout.Site) Findings {
	f := Findings{Part: Hooks, Examined: "none in hooks/"}
	files, err := os.ReadDir(site.Hooks())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		f.Faults.Add(finding("cannot list the hooks: %v", err).
			Try("make it a folder that this user can read"))
	}
	var found []string
	for _, file := range files {
		name := file.Name()
		if slices.Contains(layout.HookNames(), name) {
			found = append(found, name)
			f.checkProgram(filepath.Join(site.Hooks(), name))
			continue
		}
		meant, near := problem.Nearest(strings.TrimSuffix(name, filepath.Ext(name)), layout.HookNames())
		if near && !folder.IsLitter(name) {
			f.checkName(site, name, meant)
		}
	}
	if len(found) > 0 {
		f.Examined = strings.Join(found, ", ")
	}
	return f
}

// checkName warns of a file that is named almost like a hook, unless that hook exists and so may call it.
func (f *Findings) checkName(site layout.Site, name, meant string) {
	if _, err := os.Lstat(filepath.Join(site.Hooks(), meant)); err != nil {
		f.Warnings.Add(finding("hooks/%s is never run, as no hook has that name", name).
			Try("if it is meant to run, rename it to %s", meant))
	}
}

func (f *Findings) checkProgram(path string) {
	name := "hooks/" + filepath.Base(path)
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		f.Faults.Add(finding("%s is a link to nothing", name).
			Try("point it at a program, or remove it"))
	case err != nil || !info.Mode().IsRegular():
		f.Faults.Add(finding("%s is not a file that can be read", name).
			Try("put a program in its place, or remove it"))
	case runtime.GOOS == "windows": // It has no executable bit, and no #! lines.
	case !canRun(path):
		f.Faults.Add(finding("%s is not executable", name).
			Try("run: chmod +x %s", problem.Shell(path)))
	default:
		f.checkInterpreter(name, firstLine(path))
	}
}

func (f *Findings) checkInterpreter(name string, line []byte) {
	command, isScript := strings.CutPrefix(string(line), "#!")
	words := strings.Fields(command)
	switch {
	case !isScript && bytes.IndexByte(line, 0) >= 0: // a compiled program
	case !isScript || len(words) == 0:
		f.Faults.Add(finding("%s does not start with a #! line", name).
			Try("make its first line #!/bin/sh, with nothing before that"))
	case strings.HasSuffix(command, "\r"):
		f.Faults.Add(finding("%s has CRLF line ends, which spoil its #! line", name).
			Try("save it with LF line ends"))
	default:
		program := words[0]
		if filepath.Base(program) == "env" && canRun(program) && len(words) > 1 && words[1][0] != '-' {
			program = words[1]
		}
		if !canRun(program) {
			f.Faults.Add(finding("%s needs %s, which cannot be found", name, program).
				Try("install it, or correct the #! line"))
		}
	}
}

func canRun(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// firstLine returns a script's first line. For a compiled program, and for a file
// that may be run but not read, the result has a NUL byte.
func firstLine(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return []byte{0}
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 256)) // as much as the kernel reads
	if bytes.IndexByte(start, 0) >= 0 && !bytes.HasPrefix(start, []byte("#!")) {
		return start
	}
	line, _, _ := bytes.Cut(start, []byte("\n"))
	return line
}

// examineHooks checks the operator's programs, and the Git hooks that Stet installs.
func examineHooks(s *site.Site) Findings {
	f := examinePrograms(s.Layout)
	for _, file := range githook.Outdated(s.Layout, s.Settings.Limits.Push) {
		f.Faults.Add(finding("%s was changed or removed, and pushes depend on it", file).
			Try("restart the daemon, which writes it again"))
	}
	return f
}
