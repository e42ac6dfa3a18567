package problem

import (
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestANameThatStartsWithADashIsNoFlag(t *testing.T) {
	name := content.Path("-a.yaml")
	for want, command := range map[string]Command{
		"stet resolve -w spring --take live -- -a.yaml title": Stet("resolve", "-w", "spring", name, "title").With("--take", "live"),
		"stet set --live -- -a.yaml x=1":                      Stet("set", "--live", name, "x=1"),
		"stet set a.yaml -- -x=1":                             Stet("set", "a.yaml", "-x=1"),
		"stet set a.yaml --unset -a.yaml":                     Stet("set", "a.yaml", "--unset", name),
		"stet log -- --saves":                                 Stet("log", content.Path("--saves")),
		"stet save a.yaml --file -":                           Stet("save", "a.yaml", "--file", "-"),
	} {
		if got := command.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
