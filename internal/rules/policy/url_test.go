package policy

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

func policyWithURL(match, url string) (*Policy, error) {
	return Parse([]byte("format: 1\nlanguages: [en, de]\nusers:\n  admin: {admin: true}\ntypes:\n  t:\n    match: " + match + "\n    url: " + url + "\n"))
}

func TestAURLLeadsFromABuildToARecord(t *testing.T) {
	const base = "https://example.org/spring/"
	for _, c := range []struct{ match, url, path, fields, want string }{
		{"news/**", `"/news/{slug}/"`, "news/a.yaml", "slug: launch", "news/launch/"},
		{"news/**", `"/news/{slug}/"`, "news/a.yaml", "slug:", "news/a/"},
		{"news/**", `"/news/{slug}/"`, "news/a/index.de.md", "", "news/a/"},
		{"news/**", `"/news/{slug}/"`, "news/a.yaml", `slug: "é ?#%"`, "news/%C3%A9%20%3F%23%25/"},
		{"news/**", `"/news/{slug}/"`, "news/a.yaml", "slug: ../../admin", ""},
		{"news/**", `"{link}"`, "news/a.yaml", "link: //elsewhere.example/x", "elsewhere.example/x"},
		{"news/**", `"/{seo.path}.html"`, "news/a.yaml", "seo: {path: x/y}", "x/y.html"},
		{"news/**", `"/{missing}/"`, "news/a.yaml", "", ""},
		{"news/**", `"/{tags}/"`, "news/a.yaml", "tags: [a]", ""},
		{"news/**", `"/{lang}/{path}/"`, "news/x/a.de.md", "", "de/x/a/"},
		{"news/**", `"/{lang}/{path}/"`, "news/x/a.md", "", "x/a/"},
		{"news", `"/n/{path}/"`, "news/index.md", "", "n/"},
		{"news/a.md", `"/{path}/"`, "news/a.md", "", "a/"},
		{`"news/a*.md"`, `"/{path}/"`, "news/ab.md", "", "ab/"},
		{"news/**", `"/{year}/{month}/{day}/{slug}"`, "news/2027-03-01-launch.md", "", "2027/03/01/launch"},
		{"news/**", `"/{year}/{name}"`, "news/2027-03-01-a.md", "date: 2028-01-02T10:00:00Z", "2028/2027-03-01-a"},
		{"news/**", `"/{year}/"`, "news/a.md", "", ""},
		{"news/**", `"/team/#{id}"`, "news/a.md", "", "team/#the-id"},
		{"news/**", `"/x/"`, "press/a.md", "", ""},
	} {
		p, err := policyWithURL(c.match, c.url)
		if err != nil {
			t.Fatal(err)
		}
		parsed, err := record.Parse("a.yaml", []byte("title: A\n"+c.fields+"\n"), content.DefaultLimits())
		if err != nil {
			t.Fatal(err)
		}
		want := c.want
		if want != "" {
			want = base + want
		}
		route := p.Route(Routed{Path: content.Path(c.path), ID: "the-id", Fields: []*record.Value{nil, parsed.Root}})
		if got := JoinRoute(base, route); got != want {
			t.Errorf("%s for %s with %q is %q, want %q", c.url, c.path, c.fields, got, want)
		}
	}
	if got, want := JoinRoute("https://example.org?key=1", "/a/?b=2"), "https://example.org/a/?key=1&b=2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestABadURLIsExplained(t *testing.T) {
	for url, want := range map[string]string{
		`{slug}`:                    "needs quotes",
		`"/a/{slug"`:                "do not pair up",
		`"/a/slug}"`:                "do not pair up",
		`"/a/{}"`:                   "does not name a field",
		`"https://example.org/{a}"`: "is not a path",
	} {
		if _, err := policyWithURL("news/**", url); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("url: %s gives %v, want %q", url, err, want)
		}
	}
}
