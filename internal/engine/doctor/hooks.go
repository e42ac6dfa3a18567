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
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/layout"
)

var hookNames = []string{"pre-save", "pre-merge", "post-publish"}

// ExamineHooks finds the operator's programs that cannot start, without running any.
func ExamineHooks(site layout.Site) Findings {
	f := Findings{Part: Hooks, Examined: "none in hooks/"}
	files, err := os.ReadDir(site.Hooks())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		f.Fault("make it a folder that this user can read", "cannot list the hooks: %v", err)
	}
	var found []string
	for _, file := range files {
		if name := file.Name(); slices.Contains(hookNames, name) {
			found = append(found, name)
			f.checkProgram(filepath.Join(site.Hooks(), name))
		} else if meant, near := problem.Nearest(strings.TrimSuffix(name, filepath.Ext(name)), hookNames); near && !folder.IsLitter(name) {
			f.checkName(site, name, meant)
		}
	}
	if len(found) > 0 {
		f.Examined = strings.Join(found, ", ")
	}
	return f
}

// checkName passes over a file beside the hook that it resembles, which may well call it.
func (f *Findings) checkName(site layout.Site, name, meant string) {
	if _, err := os.Lstat(filepath.Join(site.Hooks(), meant)); err != nil {
		f.Warn("if it is meant to run, rename it to "+meant, "hooks/%s is never run, as no hook has that name", name)
	}
}

func (f *Findings) checkProgram(path string) {
	name := "hooks/" + filepath.Base(path)
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		f.Fault("point it at a program, or remove it", "%s is a link to nothing", name)
	case err != nil || !info.Mode().IsRegular():
		f.Fault("put a program in its place, or remove it", "%s is not a file that can be read", name)
	case runtime.GOOS == "windows": // It has no executable bit, and no #! lines.
	case !canRun(path):
		f.Fault("run: chmod +x "+problem.Shell(path), "%s is not executable", name)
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
		f.Fault("make its first line #!/bin/sh, with nothing before that", "%s does not start with a #! line", name)
	case strings.HasSuffix(command, "\r"):
		f.Fault("save it with LF line ends", "%s has CRLF line ends, which spoil its #! line", name)
	default:
		program := words[0]
		if filepath.Base(program) == "env" && canRun(program) && len(words) > 1 && words[1][0] != '-' {
			program = words[1]
		}
		if !canRun(program) {
			f.Fault("install it, or correct the #! line", "%s needs %s, which cannot be found", name, program)
		}
	}
}

func canRun(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// firstLine gives what looks like a compiled program for a file that may be run but not read.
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
