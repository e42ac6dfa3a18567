package main

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
)

// editCopy opens text in the user's editor, as a temporary file with that name,
// and passes the file to use. If either fails, what the user typed is kept.
func editCopy(name string, text []byte, use func(file string) error) error {
	dir, err := os.MkdirTemp("", "stet-edit-")
	if err != nil {
		return err
	}
	file := filepath.Join(dir, name)
	if err = os.WriteFile(file, text, 0o600); err == nil {
		err = runEditor(file)
	}
	if err == nil {
		err = use(file)
	}
	edited, readErr := os.ReadFile(file)
	if err == nil || readErr != nil || bytes.Equal(edited, text) {
		_ = os.RemoveAll(dir) // it is only a temporary folder
		return err
	}
	problems := slices.Clone(problem.From(err))
	last := &problems[len(problems)-1]
	*last = last.Try("your edit is kept in %s\n%s", file, problem.HintOf(*last))
	return problems
}

// runEditor takes the editor's setting as a shell command, as Git does, so that it may have arguments.
func runEditor(file string) error {
	editor := cmp.Or(os.Getenv("VISUAL"), os.Getenv("EDITOR"))
	var cmd *exec.Cmd
	if runtime.GOOS == "windows" {
		editor = cmp.Or(editor, "notepad")
		cmd = exec.Command("cmd", "/C", editor, file)
	} else {
		editor = cmp.Or(editor, "vi")
		cmd = exec.Command("sh", "-c", editor+` "$@"`, editor, file)
	}
	cmd.Stdin = os.Stdin
	cmd.Stdout = os.Stderr // stdout is for the result, which may be JSON
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return problem.New(problem.Failed, "the editor %q failed, so nothing was saved: %v", editor, err).
			Try("set VISUAL or EDITOR to an editor that waits until the file is closed")
	}
	return nil
}
