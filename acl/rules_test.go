package acl_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/acl"
)

type (
	grants = []acl.Grant
	pages  = map[acl.Path]*acl.Access
)

func site(policy grants, own pages) acl.Rules {
	return acl.Rules{
		Accounts: map[acl.User]acl.Account{
			"admin": {Admin: true}, "editor": {Groups: []acl.Subject{"editors"}}, "counsel": {},
		},
		Grants: policy,
		Pages:  func(page acl.Path) *acl.Access { return own[page] },
	}
}

func read(to acl.Subject, path acl.Path, scope acl.Scope) acl.Grant {
	return acl.Grant{To: to, Allow: []acl.Right{acl.Read}, Path: path, Scope: scope}
}

func file(path acl.Path) acl.Target { return acl.Target{Page: path.Dir(), File: path} }

func expect(t *testing.T, r acl.Rules, user acl.User, right acl.Right, target acl.Target, want bool) {
	t.Helper()
	got, decision := r.Allows(user, right, target), r.Explain(user, right, target)
	if got != want || decision.Allowed != want {
		t.Errorf("%q %s %+v: Allows %v, Explain %+v, want %v", user, right, target, got, decision, want)
	}
}

func TestScopesCoverTheirPages(t *testing.T) {
	for scope, want := range map[acl.Scope][4]bool{
		acl.Page:               {true, false, false, false},
		acl.Children:           {false, true, false, false},
		acl.PageAndChildren:    {true, true, false, false},
		acl.Descendants:        {false, true, true, true},
		acl.PageAndDescendants: {true, true, true, true},
		"":                     {true, true, true, true},
		"misspelled":           {},
	} {
		for _, top := range []acl.Path{"", "a", "a/b"} {
			inPolicy := site(grants{read("editor", top, scope)}, nil)
			onPage := site(nil, pages{top: {Grants: grants{read("editor", "ignored", scope)}}})
			for _, r := range []acl.Rules{inPolicy, onPage} {
				for depth, below := range []string{"f.yaml", "x/f.yaml", "x/y/f.yaml", "x/y/z/f.yaml"} {
					expect(t, r, "editor", acl.Read, file(top.Join(below)), want[depth])
				}
				if top != "" {
					expect(t, r, "editor", acl.Read, file(top.Dir().Join("f.yaml")), false)
					expect(t, r, "editor", acl.Read, file(top+"2/f.yaml"), false)
				}
			}
		}
	}
}

func TestGrantsReachOnlyTheirSubjects(t *testing.T) {
	for to, want := range map[acl.Subject]map[acl.User]bool{
		"editor":      {"editor": true},
		"editors":     {"editor": true},
		"stranger":    {},
		"":            {},
		acl.Everyone:  {"editor": true, "counsel": true},
		acl.Anonymous: {"editor": true, "counsel": true, "": true},
	} {
		for _, user := range []acl.User{"editor", "counsel", "stranger", "editors", "anonymous", ""} {
			expect(t, site(grants{read(to, "", "")}, nil), user, acl.Read, file("a.yaml"), want[user])
		}
	}
}

func TestGrantsAddUpAndNoRightImpliesAnother(t *testing.T) {
	r := site(grants{read("editor", "", "")}, pages{"a": {Grants: grants{{To: "editors", Allow: []acl.Right{acl.Publish}}}}})
	for _, right := range acl.Rights() {
		expect(t, r, "editor", right, file("a/f.yaml"), right == acl.Read || right == acl.Publish)
	}
}

func TestAdminsHoldEveryRight(t *testing.T) {
	for _, right := range acl.Rights() {
		expect(t, site(nil, pages{"a": {Isolated: true}}), "admin", right, file("a/f.yaml"), true)
	}
}

func TestAnonymousGrantsOnlyReadWhatIsPublished(t *testing.T) {
	r := site(grants{{To: acl.Anonymous, Allow: acl.Rights()}}, nil)
	for _, user := range []acl.User{"", "editor"} {
		for _, right := range acl.Rights() {
			expect(t, r, user, right, acl.Target{}, right == acl.Read)
			expect(t, r, user, right, acl.Target{Draft: true}, false)
		}
	}
}

func TestGrantLimitedByType(t *testing.T) {
	g := read("editor", "", "")
	g.Types = []acl.TypeName{"article", "release"}
	for name, want := range map[acl.TypeName]bool{"article": true, "release": true, "author": false, "": false} {
		expect(t, site(grants{g}, nil), "editor", acl.Read, acl.Target{Type: name}, want)
	}
}

func TestPolicyGrantMayNameOneFile(t *testing.T) {
	r := site(grants{read("editor", "a/f.yaml", "")}, pages{"a": {Isolated: true}})
	expect(t, r, "editor", acl.Read, file("a/f.yaml"), true)
	expect(t, r, "editor", acl.Read, file("a/g.yaml"), false)
	expect(t, r, "editor", acl.Read, acl.Target{Page: "a"}, false)
}

func TestInheritFalseShutsOutOnlyGrantsFromAbove(t *testing.T) {
	for on, want := range map[acl.Path]bool{"": false, "a": false, "a/b": true, "a/b/c": true} {
		g := read("editor", on, "")
		expect(t, site(grants{g}, pages{"a/b": {Isolated: true}}), "editor", acl.Read, file("a/b/c/f.yaml"), want)

		own := pages{"a/b": {Isolated: true}}
		own[on] = &acl.Access{Isolated: on == "a/b", Grants: grants{g}}
		expect(t, site(nil, own), "editor", acl.Read, file("a/b/c/f.yaml"), want)
	}
	nested := site(grants{read("editor", "a", "")}, pages{"a": {Isolated: true}, "a/b": {Isolated: true}})
	expect(t, nested, "editor", acl.Read, file("a/f.yaml"), true)
	expect(t, nested, "editor", acl.Read, file("a/b/f.yaml"), false)
}

func TestExplainNamesTheGrantOrRule(t *testing.T) {
	own := acl.Grant{To: "counsel", Allow: []acl.Right{acl.Read}, Scope: acl.Page, File: "a/index.yaml", Line: 5}
	r := site(nil, pages{"a": {Isolated: true, Grants: grants{own}, File: "a/index.yaml", Line: 3}})
	for _, c := range []struct {
		user          acl.User
		target, named acl.Path
		reason        string
	}{
		{"counsel", "a/f.yaml", "a/index.yaml", "grant to counsel in a/index.yaml:5 allows read on /a, scope page"},
		{"editor", "a/b/f.yaml", "a/index.yaml", "inherit: false on /a in a/index.yaml:3"},
		{"editor", "f.yaml", "", "no grant gives editor the right to read"},
		{"", "f.yaml", "", "no grant gives a visitor"},
		{"admin", "a/f.yaml", "", "admin is an admin"},
		{"stranger", "a/f.yaml", "", `no user "stranger"`},
	} {
		if got := r.Explain(c.user, acl.Read, file(c.target)); got.File != c.named || !strings.Contains(got.Reason, c.reason) {
			t.Errorf("%q at %s: got %+v, want %q in file %q", c.user, c.target, got, c.reason, c.named)
		}
	}
}

func TestIsGivesAdminsNoSpecialAnswer(t *testing.T) {
	for _, c := range []struct {
		user acl.User
		who  acl.Subject
		want bool
	}{
		{"editor", "editor", true}, {"editor", "editors", true}, {"counsel", acl.Everyone, true},
		{"admin", "editors", false}, {"stranger", acl.Everyone, false}, {"", acl.Everyone, false}, {"", acl.Anonymous, false},
	} {
		if got := site(nil, nil).Is(c.user, []acl.Subject{"other", c.who}); got != c.want {
			t.Errorf("Is(%q, %s) = %v", c.user, c.who, got)
		}
	}
}

func TestReadsAllNeedsEveryPossiblePath(t *testing.T) {
	all := read(acl.Everyone, "", "")
	typed := all
	typed.Types = []acl.TypeName{"article"}
	for name, c := range map[string]struct {
		policy grants
		own    pages
		want   bool
	}{
		"no grant":             {nil, nil, false},
		"the whole site":       {grants{all}, nil, true},
		"one folder":           {grants{read("editor", "a", "")}, nil, false},
		"two levels":           {grants{read("editor", "", acl.PageAndChildren)}, nil, false},
		"scopes that add up":   {grants{read("editor", "", acl.Page)}, pages{"": {Grants: grants{read("editors", "", acl.Descendants)}}}, true},
		"one type":             {grants{typed}, nil, false},
		"as a visitor":         {grants{read(acl.Anonymous, "", "")}, nil, false},
		"an isolated page":     {grants{all}, pages{"a": {Isolated: true}}, false},
		"opened by the page":   {grants{all}, pages{"a": {Isolated: true, Grants: grants{all}}}, true},
		"opened by the policy": {grants{all, read("editor", "a", "")}, pages{"a": {Isolated: true}}, true},
		"opened in part":       {grants{all, read("editor", "a", acl.Page)}, pages{"a": {Isolated: true}}, false},
	} {
		var isolated []acl.Path
		for page, access := range c.own {
			if access.Isolated {
				isolated = append(isolated, page)
			}
		}
		r := site(c.policy, c.own)
		if got := r.ReadsAll("editor", isolated); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
		if !r.ReadsAll("admin", isolated) || r.ReadsAll("stranger", isolated) || r.ReadsAll("", isolated) {
			t.Errorf("%s: wrong for an admin, a stranger or a visitor", name)
		}
	}
}

func TestAllowsDoesNotAllocate(t *testing.T) {
	r := site(grants{read("counsel", "", ""), read("editors", "a", "")}, pages{"a/b": {Grants: grants{read("counsel", "", "")}}})
	if n := testing.AllocsPerRun(10, func() { r.Allows("editor", acl.Read, file("a/b/c/f.yaml")) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
