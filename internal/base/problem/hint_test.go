package problem

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func inSpring(c Command) Command { return c.WithFlags("-w", "spring") }

func TestOnlyACommandThatEndsItsLineIsCompleted(t *testing.T) {
	status, log := Stet("status"), Stet("log", content.Path("a b.yaml"))
	for want, hint := range map[string]Hint{
		"run: stet status -w spring":                                    Hintf("run: %s", status),
		"run: stet status -w spring\nor: stet log 'a b.yaml' -w spring": Hintf("run: %s\nor: %s", status, log),
		"first, run: stet status -w spring":                             Hintf("first, %s", Hintf("run: %s", status)),
		"run stet status again":                                         Hintf("run %s again", status),
		"run: stet status -w spring\n  a title: stet status":            Hintf("run: %s\n  a title: %s", status, "stet status"),
		"run: stet rm -w spring -- -a.yaml":                             Hintf("run: %s", Stet("rm", "--", "-a.yaml")),
	} {
		if got := hint.Completed(inSpring); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAShellReadsACommandsArgumentsBackExactly(t *testing.T) {
	args := []string{"set", "a b.yaml", "title=it's $HOME; `id`", "", "two\nlines"}
	out, err := exec.Command("sh", "-c", `stet() { printf '<%s>' "$@"; }; `+Command{Args: args}.String()).Output()
	if want := "<" + strings.Join(args, "><") + ">"; err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}

func TestCommandsMadeFromOneDoNotShareArguments(t *testing.T) {
	resolve := Stet("resolve", "a.yaml", "--take")
	live := resolve.With("live")
	_ = resolve.With("workspace")
	if got := live.String(); got != "stet resolve a.yaml --take live" {
		t.Errorf("got %q", got)
	}
}

func TestCommandsTravelAsAnOptionalKeyOfJSON(t *testing.T) {
	plain := New(Denied, "no").Try("ask an admin")
	asking := plain.Try("ask an admin to run: %s", Stet("doctor").ByOthers())
	const start = `{"kind":"denied","path":"","field":"","line":0,"message":"no",`
	for sent, want := range map[Problem]string{
		plain:  start + `"hint":"ask an admin"}`,
		asking: start + `"hint":"ask an admin to run: stet doctor","commands":[{"args":["doctor"],"for_others":true}]}`,
	} {
		data, err := json.Marshal(sent)
		if err != nil || string(data) != want {
			t.Errorf("got %s, %v; want %s", data, err, want)
		}
		var received Problem
		if err := json.Unmarshal(data, &received); err != nil || received != sent {
			t.Errorf("got %+v, %v; want %+v", received, err, sent)
		}
	}
	if asking.Try("ask an admin") != plain {
		t.Error("a new hint kept the commands of the old one")
	}
}
