package terminal

import "testing"

func TestAHintedCommandGetsTheFlagsThatReachTheSamePlace(t *testing.T) {
	o := Origin{Dir: "my site", User: "editor", Workspace: "spring"}
	for hint, added := range map[string]string{
		"to see the drafts, run: stet status":               " -w spring -C 'my site' --as editor",
		"run: stet submit -w autumn a.yaml":                 " -C 'my site' --as editor",
		"run: stet set --live a.yaml 'slug=a: stet b'":      " -C 'my site' --as editor",
		"run: stet workspace update spring":                 " -C 'my site' --as editor",
		"ask counsel to run: stet approve":                  " -w spring -C 'my site'",
		"an admin makes one with: stet token create editor": " -C 'my site'",
		"start it with: stet serve":                         " -C 'my site'",
		"make one with: stet init site --sample":            "",
		"move it with stet mv":                              "",
		"  3f2a9c1  a title: stet rules":                    "",
		"to set it as text, write 'a=b: stet c'":            "",
	} {
		if got := o.pasteable(hint); got != hint+added {
			t.Errorf("got %q, want %q", got, hint+added)
		}
	}
}
