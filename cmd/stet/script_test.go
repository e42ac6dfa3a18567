package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Each file in testdata is a story told with the real program, real Git and
// real files, in a folder and a HOME of its own. To run one:
//
//	go test ./cmd/stet -run 'TestScripts/^publish$'
//
// Beside stet and testscript's own commands, a script has those below. SITE is
// $WORK/site unless given, and ! turns any but the first four around.
//
//	exits N CMD...            run a program, which must exit with N
//	capture VAR REGEXP [FILE] set VAR to the match, or its first group, in the last stdout
//	write FILE TEXT           write TEXT, which may have Go's escapes such as \n and \xff
//	replace FILE OLD NEW      edit FILE once, with escapes, and save by rename as editors do
//	json PATH [VALUE]         the last stdout is one object, with VALUE (or anything) at PATH,
//	                          as in changes.0.path; changes.# is the length
//	eventually [-stdout REGEXP] CMD...
//	                          run a program, or http, until it succeeds and prints a match
//	remember [SITE]           note every ref and every file in live/
//	unchanged [SITE]          they are as remembered; neither touches the last stdout
//	daemon start [SITE [FLAG...]]
//	                          serve on a free port, and set $URL and $ADDR
//	daemon stop [SITE]        send SIGTERM and require exit 0; its log becomes stderr
//	daemon kill [SITE]        send SIGKILL
//	http [-token T] [-header 'K: V'] [-body FILE] [-status N] METHOD PATH
//	                          ask $URL, and require N or else a 2xx; the body becomes
//	                          stdout, and the status and headers stderr
func TestScripts(t *testing.T) {
	testscript.Run(t, scriptParams("testdata"))
}

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"stet": main})
}

func scriptParams(dir string) testscript.Params {
	return testscript.Params{
		Dir:                dir,
		Setup:              setUpScript,
		RequireUniqueNames: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits, "capture": scriptCapture, "write": scriptWrite, "replace": scriptReplace,
			"json": scriptJSON, "eventually": scriptEventually, "remember": scriptRemember, "unchanged": scriptUnchanged,
			"daemon": scriptDaemon, "http": scriptHTTP,
		},
	}
}

// scriptState is what one script's commands share, by site.
type scriptState struct {
	daemons    map[string]*daemon
	remembered map[string]string
}

func stateOf(ts *testscript.TestScript) *scriptState {
	return ts.Value(scriptStateKey{}).(*scriptState)
}

type scriptStateKey struct{}

func setUpScript(env *testscript.Env) error {
	env.Values[scriptStateKey{}] = &scriptState{map[string]*daemon{}, map[string]string{}}
	home := filepath.Join(env.WorkDir, ".home")
	env.Vars = append(env.Vars, isolated(home)...)
	env.Vars = append(env.Vars, "GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir))
	formats, err := filepath.Abs("testdata/formats")
	env.Vars = append(env.Vars, "FORMATS="+formats)
	return errors.Join(err, os.Mkdir(home, 0o700))
}

// isolated returns the variables that keep a process from the user's settings.
func isolated(home string) []string {
	return []string{
		"HOME=" + home, "XDG_CONFIG_HOME=" + home, "TZ=UTC",
		"GIT_CONFIG_NOSYSTEM=1", "GIT_TERMINAL_PROMPT=0", "GIT_EDITOR=true",
		"GIT_AUTHOR_NAME=editor", "GIT_AUTHOR_EMAIL=editor@example.org",
		"GIT_COMMITTER_NAME=editor", "GIT_COMMITTER_EMAIL=editor@example.org",
		"GORACE=atexit_sleep_ms=0", // or each process would take a second to exit
	}
}

func siteArgument(ts *testscript.TestScript, args []string) string {
	if len(args) > 0 {
		return ts.MkAbs(args[0])
	}
	return filepath.Join(ts.Getenv("WORK"), "site")
}

func requireUsage(ts *testscript.TestScript, ok bool, usage string) {
	if !ok {
		ts.Fatalf("usage: %s", usage)
	}
}
