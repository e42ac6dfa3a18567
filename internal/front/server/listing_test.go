package server_test

import (
	"compress/gzip"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/server/servertest"
)

func TestAListingGivesFieldsInOneLanguage(t *testing.T) {
	inEachLayout(t, "", func(t *testing.T, p polyglot) {
		news := "folder=" + p.path("en:news")
		top := "folder=/" + p.path("en:")
		translator := servertest.Token(t, p.Site, "translator")
		for _, c := range []struct{ token, query, want string }{
			{"", news + "&lang=en", "A, B, C"},
			{"", news + "&lang=de", "A de, C de"},
			{"", news + "&lang=de&fallback=true", "A de, B, C de"},
			{"", "folder=" + p.path("de:news") + "&lang=de&fallback", "A de, B, C de"},
			{"", "folder=" + p.path("en:news/a.yaml") + "&lang=de", "A de"},
			{"", "recursive&type=article&lang=de&fallback", "A de, B, C de"},
			{"", top + "&recursive&lang=de", "Guides de, A de, C de"},
			{"", top + "&lang=de", "Guides de"},
			{"", top + "&lang=fr&fallback", "Guides"},
			{"", news + "&lang=fr", ""},
			{"", news + "&lang=fr&fallback", "A, B, C"},
			{p.reader, news + "&lang=fr&fallback", "A fr, B, C"},
			{p.admin, top + "&lang=de", "Secret de, Guides de"},
			{translator, "recursive&lang=en&fallback", "Guides, A, B, C"},
		} {
			for _, limit := range []string{"1", "500"} {
				var titles []string
				for after, more := "", true; more; {
					page := p.want(200, c.token, "GET /api/v1/records?fields=title&limit="+limit+"&after="+after+"&"+c.query, "")
					titles = append(titles, page.column("entries", "fields", "title")...)
					after, more = page.get("next").(string)
				}
				titles = slices.DeleteFunc(titles, func(title string) bool { return title == "<nil>" })
				if got := strings.Join(titles, ", "); got != c.want {
					t.Errorf("%s, by %s: got %q, want %q", c.query, limit, got, c.want)
				}
			}
		}
	})
}

func TestAListingNamesFieldsAsCommandsDo(t *testing.T) {
	s := newScene(t)
	s.want(200, s.editor, "PATCH "+launchDraft, `{"a,b": [1]}`)
	a := s.want(200, s.editor, `GET /api/v1/records?workspace=spring&folder=news&lang=en&fields=seo.title,%22a,b%22,$body,absent`, "")
	for _, want := range []string{`"fields":{"a,b":[1],"seo.title":"Old"}`, `"fields":{"$body":"It went well.\n"}`} {
		if !strings.Contains(a.body, want) {
			t.Errorf("no %s in %s", want, a.body)
		}
	}
	for _, query := range []string{"fields=a,,b", "fields=a,", "fields=" + strings.Repeat("a,", 100) + "a", "type=articl", "lang=it"} {
		s.want(400, s.editor, "GET /api/v1/records?"+query, "")
	}
	s.want(401, "", "GET /api/v1/records?folder=board&fields=title", "")
}

func TestAListingHasAnETagAndIsCompressed(t *testing.T) {
	s := newScene(t)
	const listing = "/api/v1/records?folder=news&fields=title&workspace=spring"
	first := s.want(200, s.editor, "GET "+listing, "", "Accept-Encoding", "gzip;q=0, *")
	tag := first.header.Get("ETag")
	s.want(304, s.editor, "GET "+listing, "", "If-None-Match", tag)

	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+listing, nil)
	request.Header = http.Header{"Authorization": {"Bearer " + s.editor}, "Accept-Encoding": {"br, GZIP;q=0.5"}}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	unpacked, err := gzip.NewReader(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	body, _ := io.ReadAll(unpacked)
	if string(body) != first.body || response.Header.Get("Vary") != "Accept-Encoding" {
		t.Errorf("%v\n%s", response.Header, body)
	}

	s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "Soon"}`)
	s.want(200, s.editor, "GET "+listing, "", "If-None-Match", tag)
}

func TestOnlyReadingAnAssetIgnoresUnknownParameters(t *testing.T) {
	s := newScene(t)
	for _, query := range []string{"v=2", "1700000000", "v=1&v=2", "a;b", "v=100%"} {
		s.want(200, "", "GET /api/v1/assets/public/logo.svg?"+query, "")
	}
	s.want(404, s.editor, "GET /api/v1/assets/launch?v=2&workspace=winter", "")
	s.want(400, s.editor, "PUT /api/v1/assets/news/a.txt?workspace=spring&acton=publish", "text")
	s.want(400, s.editor, "GET "+launch+"?v=2", "")
}

func TestListedOriginsMayReadAndNothingElse(t *testing.T) {
	t.Parallel()
	const listed, other = "https://www.example.org", "https://www.example.org.test"
	site := servertest.NewSite(t, servertest.Files())
	servertest.Write(t, site.Settings(), "cors: [HTTPS://www.example.org:443/]\n", 0o600)
	s := sceneOn(t, servertest.Start(t, site))
	for _, c := range []struct {
		token, line, origin, asksFor string
		status                       int
		allowed                      bool
	}{
		{"", "GET /api/v1/records/about", listed, "", 200, true},
		{"", "GET /api/v1/records/about", other, "", 200, false},
		{"", "GET /api/v1/records?folder=public", listed, "", 200, true},
		{"", "GET " + launch, listed, "", 401, true},
		{s.editor, "GET " + launch, listed, "", 200, true},
		{s.editor, "HEAD /api/v1/events", listed, "", 200, true},
		{"", "OPTIONS " + launch, listed, "GET", 204, true},
		{"", "OPTIONS " + launch, other, "GET", 403, false},
		{"", "OPTIONS " + launch, listed, "PATCH", 403, false},
		{"", "OPTIONS /api/v1/commands/publish", listed, "POST", 401, false},
		{s.editor, "DELETE " + launchDraft, listed, "", 403, false},
		{s.editor, "GET /metrics", listed, "", 200, false},
	} {
		a := s.want(c.status, c.token, c.line, "", "Origin", c.origin, "Access-Control-Request-Method", c.asksFor)
		allowed := a.header.Get("Access-Control-Allow-Origin")
		if (allowed != "") != c.allowed || a.header.Get("Access-Control-Allow-Credentials") != "" {
			t.Errorf("%s from %s: %v", c.line, c.origin, a.header)
		}
		isRead := strings.HasPrefix(c.line, "GET /api")
		if isRead && !slices.Contains(a.header["Vary"], "Origin") {
			t.Errorf("%s does not vary by origin", c.line)
		}
	}
}
