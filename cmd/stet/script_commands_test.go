package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/stet-content/stet/repo"
)

// deadline only ends a wait that has gone wrong.
const deadline = time.Minute

func scriptExits(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && len(args) >= 2, "exits N CMD...")
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exited with %d, want %s", code, args[0])
	}
	// A panic exits 2, as a wrong call does.
	if stderr := ts.ReadFile("stderr"); strings.Contains(stderr, "\ngoroutine ") || strings.Contains(stderr, "DATA RACE") {
		ts.Fatalf("the program crashed")
	}
}

func scriptCapture(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && (len(args) == 2 || len(args) == 3), "capture VAR REGEXP [FILE]")
	match := regexp.MustCompile("(?m)" + args[1]).FindStringSubmatch(ts.ReadFile(append(args, "stdout")[2]))
	if match == nil {
		ts.Fatalf("no match for %#q", args[1])
	}
	ts.Setenv(args[0], match[min(1, len(match)-1)])
}

func unescape(ts *testscript.TestScript, text string) string {
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(text, `"`, `\"`) + `"`)
	ts.Check(err)
	return text
}

func scriptWrite(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && len(args) == 2, "write FILE TEXT")
	file := ts.MkAbs(args[0])
	ts.Check(os.MkdirAll(filepath.Dir(file), 0o777))
	ts.Check(os.WriteFile(file, []byte(unescape(ts, args[1])), 0o666))
}

func scriptReplace(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && len(args) == 3, "replace FILE OLD NEW")
	file, text, old := ts.MkAbs(args[0]), ts.ReadFile(args[0]), unescape(ts, args[1])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s does not have %q:\n%s", args[0], old, text)
	}
	ts.Check(os.WriteFile(file+"~", []byte(strings.Replace(text, old, unescape(ts, args[2]), 1)), 0o666))
	ts.Check(os.Rename(file+"~", file))
}

func scriptJSON(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, len(args) == 1 || len(args) == 2, "json PATH [VALUE]")
	var object map[string]any
	if err := json.Unmarshal([]byte(ts.ReadFile("stdout")), &object); err != nil {
		ts.Fatalf("stdout is not one JSON object: %v", err)
	}
	value, found := jsonAt(object, strings.Split(args[0], "."))
	got, isText := value.(string)
	if !isText {
		data, _ := json.Marshal(value)
		got = string(data)
	}
	switch {
	case !found && (!neg || len(args) == 2):
		ts.Fatalf("there is nothing at %s", args[0])
	case found && (len(args) == 1 || got == args[1]) == neg:
		ts.Fatalf("%s is %s", args[0], got)
	}
}

func jsonAt(value any, path []string) (any, bool) {
	if len(path) == 0 {
		return value, true
	}
	switch value := value.(type) {
	case map[string]any:
		if child, ok := value[path[0]]; ok {
			return jsonAt(child, path[1:])
		}
	case []any:
		if path[0] == "#" {
			return len(value), true
		}
		if i, err := strconv.Atoi(path[0]); err == nil && i < len(value) {
			return jsonAt(value[i], path[1:])
		}
	}
	return nil, false
}

func scriptEventually(ts *testscript.TestScript, neg bool, args []string) {
	want := regexp.MustCompile("")
	if len(args) > 2 && args[0] == "-stdout" {
		want, args = regexp.MustCompile("(?m)"+args[1]), args[2:]
	}
	requireUsage(ts, len(args) > 0, "eventually [-stdout REGEXP] CMD...")
	began := time.Now()
	for pause := 5 * time.Millisecond; ; pause = min(2*pause, 250*time.Millisecond) {
		late := time.Since(began) > deadline
		var holds bool
		if args[0] == "http" {
			reply := askDaemon(ts, args[1:])
			if holds = reply.ok && want.MatchString(reply.body); holds != neg || late {
				reply.print(ts)
			}
		} else {
			holds = ts.Exec(args[0], args[1:]...) == nil && want.MatchString(ts.ReadFile("stdout"))
		}
		if holds != neg {
			return
		}
		if late {
			ts.Fatalf("it did not happen within %s", deadline)
		}
		time.Sleep(pause)
	}
}

func scriptRemember(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && len(args) <= 1, "remember [SITE]")
	site := siteArgument(ts, args)
	stateOf(ts).remembered[site] = describeSite(ts, site)
}

func scriptUnchanged(ts *testscript.TestScript, neg bool, args []string) {
	site := siteArgument(ts, args)
	before, ok := stateOf(ts).remembered[site]
	requireUsage(ts, ok && len(args) <= 1, "unchanged [SITE], after remember [SITE]")
	switch diff := cmp.Diff(before, describeSite(ts, site)); {
	case neg && diff == "":
		ts.Fatalf("nothing has changed")
	case !neg && diff != "":
		ts.Fatalf("the site has changed:\n%s", diff)
	}
}

func describeSite(ts *testscript.TestScript, site string) string {
	git := exec.Command("git", "--git-dir", filepath.Join(site, "repo.git"), "for-each-ref")
	git.Env = isolated(ts.Getenv("HOME"))
	refs, err := git.Output()
	ts.Check(err)
	files, err := hashFiles(filepath.Join(site, "live"))
	ts.Check(err)
	return string(refs) + strings.ReplaceAll(fmt.Sprint(files), " ", "\n")
}

// hashFiles returns the hash of each file, or of a symlink's target, under dir.
func hashFiles(dir string) (map[string]string, error) {
	hashes := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		var data []byte
		if target, notLink := os.Readlink(path); notLink == nil {
			data = []byte("-> " + target)
		} else if data, err = os.ReadFile(path); err != nil {
			return err
		}
		hashes[filepath.ToSlash(path[len(dir)+1:])] = repo.HashBlob(data).String()
		return nil
	})
	return hashes, err
}
