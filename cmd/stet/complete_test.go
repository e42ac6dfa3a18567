package main

import (
	"os/exec"
	"strings"
	"testing"
)

// pressTab has bash complete each line of its arguments, as readline would
// have it do, and prints the candidates less their descriptions.
const pressTab = `source <(stet completion bash)
compopt() { :; } # it works only under readline
for COMP_LINE; do
	COMP_POINT=${#COMP_LINE}
	__start_stet
	echo "${COMPREPLY[*]%% *}"
done`

func TestBashCompletesWorkspacesAndRecords(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("there is no bash")
	}
	s := newShell(t)
	s.exits(0, "sh", "-ec", `stet init site --sample; cd site; stet workspace create spring; stet workspace create summer
		stet new -w spring news/lamp.yaml title=Lamp slug=lamp`)
	for line, want := range map[string]string{
		"stet pub":                            "publish",
		"stet -C site status -w ":             "spring summer",
		"stet -C site status --workspace=su":  "summer",
		"stet -C site workspace delete sp":    "spring",
		"stet -C site show ne":                "news/",
		"stet -C site show news/la":           "news/late-opening.yaml news/launch.yaml",
		"stet -C site -w spring set news/lam": "news/lamp.yaml",
		"stet -C site/live/news show lau":     "launch.yaml",
		"stet -C nowhere show ":               "",
	} {
		if got := strings.TrimSpace(s.exits(0, "bash", "-c", "exec 2>&1\n"+pressTab, "bash", line)); got != want {
			t.Errorf("%q completes to %q, want %q", line, got, want)
		}
	}
}
