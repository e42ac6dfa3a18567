package problem

import (
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestANameThatStartsWithADashIsNoFlag(t *testing.T) {
	type field string
	for want, command := range map[string]Command{
		"stet resolve ./-a.yaml title --take live": Stet("resolve", content.Path("-a.yaml"), "title").With("--take", "live"),
		"stet resolve a.yaml --take live -- -x":    Stet("resolve", "a.yaml", field("-x")).With("--take", "live"),
		"stet set --live -- -id x=1":               Stet("set", "--live", content.ID("-id"), "x=1"),
		"stet set a.yaml -- -x=1":                  Stet("set", "a.yaml", "-x=1"),
		"stet set a.yaml --unset -x":               Stet("set", "a.yaml", "--unset", field("-x")),
		"stet save a.yaml --file -":                Stet("save", "a.yaml", "--file", "-"),
	} {
		if got := command.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
