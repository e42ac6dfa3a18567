package strict

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
)

func TestAValueIsReadOrGivesOneFault(t *testing.T) {
	scopes := []string{"page", "children"}
	readers := map[string]func(Node) any{
		"text":     func(n Node) any { text, _ := n.Text(); return text },
		"bool":     func(n Node) any { return n.Bool(true) },
		"count":    func(n Node) any { return n.Count(7) },
		"items":    func(n Node) any { return len(n.Items()) },
		"entries":  func(n Node) any { return len(n.Entries()) },
		"empty":    func(n Node) any { return n.IsEmptyList() },
		"only":     func(n Node) any { return n.Only("name") },
		"required": func(n Node) any { return n.Required("1").Present() },
		"one":      func(n Node) any { name, _ := OneOf(n, "scope", scopes); return name },
		"some":     func(n Node) any { return SomeOf(n, "scope", scopes) },
	}
	for _, c := range []struct{ reader, yaml, want, fault string }{
		{"text", "a: 1.10", "1.10", ""},
		{"text", "b: 1", "", ""},
		{"text", "a:", "", "1 a: the value must be text, but is empty"},
		{"text", "a: [x]", "", "1 a: the value must be text, but is a list"},
		{"text", "\uFEFFa: café\r\n", "café", ""},
		{"text", "a: caf\xe9", "", `1 a: the file is not UTF-8, so "café" may be misread`},
		{"text", "a: x # caf\xe9", "x", ""},
		{"bool", "a: False", "false", ""},
		{"bool", "b: 1", "true", ""},
		{"bool", "b: 1\na: 'false'", "true", "2 a: the value must be true or false, but is text"},
		{"count", "a: 2", "2", ""},
		{"count", "", "7", ""},
		{"count", "a: 0", "7", "1 a: the value must be a whole number of at least 1, but is 0"},
		{"count", "a: 1.5", "7", "1 a: the value must be a whole number of at least 1, but is 1.5"},
		{"count", "a: {}", "7", "1 a: the value must be a whole number of at least 1, but is a map"},
		{"items", "a: [x, y]", "2", ""},
		{"items", "a: x", "1", ""},
		{"items", "a:", "0", ""},
		{"items", "a: {x: y}", "0", "1 a: the value must be a list, but is a map"},
		{"entries", "a: {x: 1, y: 2}", "2", ""},
		{"entries", "a:", "0", ""},
		{"entries", "a: 3", "0", "1 a: the value must be a map, but is a number"},
		{"empty", "a: []", "true", ""},
		{"empty", "a:", "true", ""},
		{"empty", "a: [x]", "false", ""},
		{"empty", "", "false", ""},
		{"only", "a: {name: x}", "true", ""},
		{"only", "a:\n  name: x\n  nme: y", "true", `3 a.nme: unknown key "nme"`},
		{"only", "a: true", "false", "1 a: the value must be a map, but is true or false"},
		{"required", "a:", "true", ""},
		{"required", "b: 1", "false", `1 a: the key "a" is missing`},
		{"one", "a: page", "page", ""},
		{"one", "a: Page", "", `1 a: unknown scope "Page"`},
		{"some", "a:\n- page\n- all\n- children", "[page children]", `3 a[1]: unknown scope "all"`},
		{"text", "a: 1\n---\na: 2", "", "1 : the file has 2 YAML documents, and must have one"},
	} {
		root, err := Parse("server.conf", []byte(c.yaml))
		if err != nil {
			t.Fatalf("%q: %v", c.yaml, err)
		}
		got := fmt.Sprint(readers[c.reader](root.Get("a")))
		var faults []string
		for _, p := range root.Faults() {
			faults = append(faults, fmt.Sprintf("%d %s: %s", p.Line, p.Field, p.Message))
			if p.Path != "server.conf" || p.Hint == "" {
				t.Errorf("%q: the fault lacks its file or a hint: %+v", c.yaml, p)
			}
		}
		if fault := strings.Join(faults, "\n"); got != c.want || fault != c.fault {
			t.Errorf("%s of %q: got %q with %q, want %q with %q", c.reader, c.yaml, got, fault, c.want, c.fault)
		}
	}
}

func TestASyntaxErrorNamesTheRealFile(t *testing.T) {
	_, err := Parse("site/server.conf", []byte("a: 1\nb: [\n"))
	if faults := problem.From(err); len(faults) != 1 || faults[0].Path != "site/server.conf" || faults[0].Line == 0 {
		t.Errorf("got %+v", faults)
	}
}

func TestAnUnknownNameGetsAHintThatFits(t *testing.T) {
	many := strings.Fields("aaaa bbbb cccc dddd eeee ffff gggg hhhh iiii jjjj kkkk llll mmmm")
	for _, c := range []struct {
		typed string
		names []string
		hint  string
	}{
		{"x", nil, "no type is declared: declare it, or remove this"},
		{"artcle", []string{"article", "person"}, `did you mean "article"?`},
		{"pzzzzn", []string{"article", "person"}, `the nearest is "person"; use one of article, person`},
		{"mzzzzzzz", many, `the nearest is "mmmm"`},
	} {
		if got := Unknown("type", c.typed, c.names).Hint; got != c.hint {
			t.Errorf("%q: got %q, want %q", c.typed, got, c.hint)
		}
	}
	if long := Unknown("type", strings.Repeat("é", 5000), many); len(long.Message) > 2*maxTyped {
		t.Errorf("a long name gives a message of %d bytes", len(long.Message))
	}
}
