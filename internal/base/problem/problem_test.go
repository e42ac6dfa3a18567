package problem

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"testing"
)

func TestEachKindHasItsExitCode(t *testing.T) {
	want := map[Kind]int{Failed: 1, Usage: 2, Denied: 3, Conflict: 4, Invalid: 5, Stage: 6, Hook: 7, NotFound: 8, "from a newer server": 1}
	for kind, code := range want {
		if got := kind.ExitCode(); got != code {
			t.Errorf("%s exits with %d, want %d", kind, got, code)
		}
	}
}

func TestAListHasAStableOrderAndTheLowestCode(t *testing.T) {
	want := List{
		New(Denied, "no right").At("z.yaml"),
		New(Invalid, "bad").At("a.yaml").In("title", 2),
		New(Invalid, "bad").At("a.yaml").In("slug", 10),
		New(Stage, "locked").At("a.yaml"),
	}
	found := List{want[3], want[2], want[1], want[0], want[2]}
	if got := found.Sorted(); !slices.Equal(got, want) {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
	if got := found.Kind(); got != Denied {
		t.Errorf("the list's kind is %s", got)
	}
	if got := want[1].Error(); got != "a.yaml:2: title: bad" {
		t.Errorf("a problem reads %q", got)
	}
}

func TestProblemsAreFoundInWrappedErrors(t *testing.T) {
	refusal := New(Conflict, "both changed")
	for _, err := range []error{refusal, List{refusal}, fmt.Errorf("publishing: %w", refusal)} {
		if got := From(err); !slices.Equal(got, List{refusal}) {
			t.Errorf("From(%#v) = %v", err, got)
		}
	}
	if got := From(errors.New("disk full")).Kind(); got != Failed {
		t.Errorf("a plain error has the kind %s", got)
	}
	if err := From(nil).Err(); err != nil {
		t.Errorf("no error became %v", err)
	}
}

func TestOnlyASlipOfTheHandIsNear(t *testing.T) {
	names := []string{"spring", "summer", "launch"}
	for typed, want := range map[string]bool{"sprng": true, "SPRING": true, "sprinkler-system": false} {
		if nearest, near := Nearest(typed, names); nearest != "spring" || near != want {
			t.Errorf("Nearest(%q) = %q, %v", typed, nearest, near)
		}
	}
	if _, near := Nearest("a", nil); near {
		t.Error("something is near among no names")
	}
	if _, near := Nearest("fr", []string{"de", "en"}); near {
		t.Error("fr is near a name with which it shares no letter")
	}
}

func TestOneSlipIsOneLetterOfALongerWord(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"title", "titel"}: true, {"title", "tile"}: true, {"title", "Title"}: true, {"größe", "gröse"}: true,
		{"title", "title"}: false, {"date", "data"}: false, {"line1", "line2"}: false, {"title", "total"}: false,
	} {
		if OneSlip(pair[0], pair[1]) != want || OneSlip(pair[1], pair[0]) != want {
			t.Errorf("OneSlip of %q is not %v", pair, want)
		}
	}
}

func TestAShellReadsAQuotedWordBackExactly(t *testing.T) {
	for _, word := range []string{"news/a.yaml", "", "two words", "it's", "$HOME `date`", "tags[0]=*", "~", "a\nb", "é;&"} {
		out, err := exec.Command("sh", "-c", "printf '<%s>' "+Shell(word)).Output()
		if err != nil || string(out) != "<"+word+">" {
			t.Errorf("%q came back as %q, %v", word, out, err)
		}
	}
}
