package policy

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

const page = "a/index.yaml"

func parseAccess(t *testing.T, text string) (*acl.Access, problem.List) {
	t.Helper()
	parsed, err := record.Parse(page, []byte(text), content.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return ParseAccess(page, parsed.Root.Get(AccessField))
}

func TestAccessIsReadWithItsLines(t *testing.T) {
	got, faults := parseAccess(t, "_access:\n  inherit: false\n  grants:\n    - {to: legal, allow: [read], scope: page, types: [a]}")
	want := &acl.Access{Isolated: true, File: page, Line: 2, Grants: []acl.Grant{
		{To: "legal", Allow: []acl.Right{acl.Read}, Scope: acl.Page, Types: []acl.TypeName{"a"}, File: page, Line: 4},
	}}
	if diff := cmp.Diff(want, got); diff != "" || faults != nil {
		t.Errorf("%v\n%s", faults, diff)
	}
}

func TestPageInheritsUnlessItSaysOtherwise(t *testing.T) {
	for _, text := range []string{"title: a", "_access:", "_access: {}", "_access: {inherit: true, grants: []}"} {
		if got, faults := parseAccess(t, text); faults != nil || got != nil && got.Isolated {
			t.Errorf("%s: got %+v, %v", text, got, faults)
		}
	}
}

func TestMalformedAccessFailsClosed(t *testing.T) {
	const good = "{to: legal, allow: [read]}"
	for text, kept := range map[string]int{
		"private":        0,
		"[" + good + "]": 0,
		"{inherit: }":    0,
		"{inhert: false, grants: [" + good + "]}": 1,
		"{inherit: nope, grants: [" + good + "]}": 1,
		"{grants: [legal, " + good + "]}":         1,
		// Each of these would allow more than was meant if it were kept.
		"{grants: [{to: legal, allow: [read], scope: pages}]}": 0,
		"{grants: [{to: legal, allow: [read], typs: [a]}]}":    0,
		"{grants: [{to: legal, allow: [read], path: /a/b}]}":   0,
	} {
		got, faults := parseAccess(t, "title: a\n_access: "+text)
		if !got.Isolated || len(got.Grants) != kept || len(faults) != 1 || faults[0].Path != page || faults[0].Line != 2 {
			t.Errorf("%s: got %+v, %v", text, got, faults)
		}
	}
}

func TestAccessMustUseThePolicysNames(t *testing.T) {
	access, _ := parseAccess(t, `_access:
  grants:
    - {to: anonymous, allow: [read], types: [article]}
    - {to: editrs, allow: [read]}
    - {to: everyone, allow: [read], types: [artcle]}`)
	faults := parse(t, full).CheckAccess(access)
	if len(faults) != 2 {
		t.Fatalf("got %v", faults)
	}
	for i, want := range []string{`"editors"`, `"article"`} {
		if p := faults[i]; p.Path != page || p.Line != 4+i || !strings.Contains(p.Hint, want) {
			t.Errorf("got %#v, want a hint of %s", p, want)
		}
	}
}
