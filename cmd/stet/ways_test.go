package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// A way is how commands reach a site.
type way string

const (
	inProcess  way = "in-process"
	overSocket way = "socket"
	overHTTP   way = "http"
	inClone    way = "clone"
)

// Each story in testdata/ways is told once for each way, and must come out the
// same. It starts with the sample site in $WORK/site, and has one more command:
//
//	as USER    what follows is run by USER, with no flag to say who or where
func TestEveryWayToASiteGivesTheSameAnswers(t *testing.T) {
	for _, w := range []way{inProcess, overSocket, overHTTP, inClone} {
		t.Run(string(w), func(t *testing.T) {
			params := scriptParams(filepath.Join("testdata", "ways"))
			params.Cmds["as"] = w.as
			testscript.Run(t, params)
		})
	}
}

func (w way) as(ts *testscript.TestScript, neg bool, args []string) {
	requireUsage(ts, !neg && len(args) == 1, "as USER")
	user, site := args[0], siteArgument(ts, nil)
	ts.Setenv("STET_SERVER", "")
	if ts.Getenv("SITE") == "" {
		w.start(ts, site)
	}
	if w == inProcess || w == overSocket {
		ts.Setenv("STET_USER", user)
		return
	}
	if ts.Getenv("TOKEN_"+user) == "" {
		ts.Check(ts.Exec("stet", "-C", site, "token", "create", user))
		ts.Setenv("TOKEN_"+user, strings.TrimSpace(ts.ReadFile("stdout")))
	}
	if w == overHTTP {
		ts.Setenv("STET_SERVER", ts.Getenv("URL"))
		ts.Setenv("STET_TOKEN", ts.Getenv("TOKEN_"+user))
		return
	}
	scriptWrite(ts, false, []string{filepath.Join(ts.Getenv("HOME"), ".git-credentials"), "http://git:" + ts.Getenv("TOKEN_"+user) + "@" + ts.Getenv("ADDR") + `\n`})
	if ts.Getenv("CLONED") == "" {
		ts.Check(ts.Exec("git", "config", "--global", "credential.helper", "store"))
		ts.Check(ts.Exec("git", "clone", "-q", ts.Getenv("URL")+"/repo.git", "."))
		ts.Setenv("CLONED", "yes")
	}
}

// start makes the site, and moves to where this way's user stands.
func (w way) start(ts *testscript.TestScript, site string) {
	ts.Setenv("SITE", site)
	ts.Check(ts.Exec("stet", "init", site, "--sample"))
	if w != inProcess {
		scriptDaemon(ts, false, []string{"start"})
	}
	if w == overHTTP || w == inClone {
		site = ts.MkAbs("elsewhere")
		ts.Check(ts.Exec("mkdir", site))
	}
	ts.Check(ts.Chdir(site))
}
