package review_test

import (
	"html"
	"io"
	"io/fs"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/server/servertest"
	sample "github.com/stet-content/stet/sample-content"
	"github.com/stet-content/stet/workspace"
)

// A site is a daemon with the sample content and the workspace spring.
type site struct {
	*servertest.Daemon
	t testing.TB
}

var spring = workspace.Scope{Workspace: "spring"}

const (
	springPage = "/workspaces/spring"
	report     = "press/annual-report.yaml" // under the stage legal, which counsel reviews
	launch     = "news/launch.yaml"
	late       = "news/late-opening.yaml"
)

// newSite takes more files, as pairs of a path and its text.
func newSite(t testing.TB, more ...string) *site { return newSiteWith(t, "", more...) }

// newSiteWith also takes the text of server.yaml.
func newSiteWith(t testing.TB, settings string, more ...string) *site {
	files := map[string]string{}
	err := fs.WalkDir(sample.Files(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(sample.Files(), path)
		files[path] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(more); i += 2 {
		files[more[i]] = more[i+1]
	}
	dir := servertest.NewSite(t, files)
	if settings != "" {
		servertest.Write(t, dir.Settings(), settings, 0o600)
	}
	s := &site{servertest.Start(t, dir), t}
	do(s, "editor", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	return s
}

func do[R any](s *site, user workspace.User, request workspace.Request[R]) R {
	s.t.Helper()
	return servertest.Do(s.t, s.Site, user, request)
}

func (s *site) set(record string, fields ...workspace.Assignment) {
	s.t.Helper()
	do(s, "editor", workspace.Set{Scope: spring, Record: workspace.Selector(record), Set: fields})
}

func (s *site) setLive(record string, fields ...workspace.Assignment) {
	s.t.Helper()
	do(s, "admin", workspace.Set{Record: workspace.Selector(record), Set: fields, Live: true})
}

func (s *site) save(path, text string) {
	s.t.Helper()
	do(s, "admin", workspace.Save{Scope: spring, Record: workspace.Selector(path), Content: new([]byte(text))})
}

func (s *site) step(user workspace.User, step workspace.ReviewStep, message string, records ...workspace.Selector) {
	s.t.Helper()
	do(s, user, workspace.Review{Scope: spring, Step: step, Message: message, Records: records})
}

func (s *site) wantStatus(record string, want workspace.Status) {
	s.t.Helper()
	if got := do(s, "admin", workspace.Show{Scope: spring, Record: workspace.Selector(record)}).Status; got != want {
		s.t.Fatalf("%s is %s, want %s", record, got, want)
	}
}

func (s *site) wantField(scope workspace.Scope, record, field, want string) {
	s.t.Helper()
	if got := string(do(s, "admin", workspace.Show{Scope: scope, Record: workspace.Selector(record), Field: workspace.Field(field)}).Content); got != want+"\n" {
		s.t.Fatalf("%s of %s is %q, want %q", field, record, got, want)
	}
}

var live workspace.Scope

// A visitor is a browser without JavaScript.
type visitor struct {
	*site
	client *http.Client
	token  string
}

func (s *site) stranger() *visitor {
	jar, _ := cookiejar.New(nil)
	transport := new(http.Transport)
	s.t.Cleanup(transport.CloseIdleConnections)
	return &visitor{site: s, client: &http.Client{Jar: jar, Transport: transport}}
}

func (s *site) as(user workspace.User) *visitor {
	s.t.Helper()
	v := s.stranger()
	v.token = servertest.Token(s.t, s.Site, user)
	v.get("/").want(401).press("", "Sign in", "token", v.token).want(200, "Overview")
	return v
}

type page struct {
	*visitor
	status  int
	header  http.Header
	address string
	body    string
}

// send takes headers in pairs, and follows redirects.
func (v *visitor) send(method, address string, form url.Values, headers ...string) page {
	v.t.Helper()
	request, err := http.NewRequestWithContext(v.t.Context(), method, v.URL+strings.TrimPrefix(address, v.URL), strings.NewReader(form.Encode()))
	if err != nil {
		v.t.Fatal(err)
	}
	request.Header.Set("Accept", "text/html")
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := v.client.Do(request)
	if err != nil {
		v.t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		v.t.Fatal(err)
	}
	return page{v, response.StatusCode, response.Header, response.Request.URL.RequestURI(), string(body)}
}

func (v *visitor) get(address string) page {
	v.t.Helper()
	return v.send(http.MethodGet, address, nil)
}

func (p page) want(status int, texts ...string) page {
	p.t.Helper()
	if p.status != status {
		p.t.Fatalf("%s: got %d, want %d\n%s", p.address, p.status, status, p.body)
	}
	for _, text := range texts {
		if !strings.Contains(p.body, text) {
			p.t.Fatalf("%s lacks %q\n%s", p.address, text, p.body)
		}
	}
	return p
}

func (p page) lacks(texts ...string) page {
	p.t.Helper()
	for _, text := range texts {
		if strings.Contains(p.body, text) {
			p.t.Fatalf("%s has %q\n%s", p.address, text, p.body)
		}
	}
	return p
}

// all returns what a pattern's one group matches.
func all(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)"+pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, html.UnescapeString(match[1]))
	}
	return found
}

// bulk stands for the form that acts on several changes, where a change's path is expected.
const bulk = "bulk"

// part returns the change with this path, the bulk form, or for "" the whole page.
func (p page) part(name string) string {
	p.t.Helper()
	if name == "" {
		return p.body
	}
	if _, form, found := strings.Cut(p.body, `<form id="bulk"`); found && name == bulk {
		return "<form" + form
	}
	for _, article := range regexp.MustCompile(`(?s)<article.*?</article>`).FindAllString(p.body, -1) {
		if all(`<bdi class="path">(.*?)<`, article)[0] == name {
			return article
		}
	}
	p.t.Fatalf("%s does not show %s\n%s", p.address, name, p.body)
	return ""
}

// buttons lists those that decide something, and so not the discussion's.
func (p page) buttons(part string) string {
	deciding := regexp.MustCompile(`(?s)<form class="talk.*?</form>`).ReplaceAllString(p.part(part), "")
	return strings.Join(all(`<button[^>]*>(.*?)<`, deciding), ", ")
}

func (p page) tick(path string) string {
	return all(`type="checkbox"[^>]* value="(.*?)"`, p.part(path))[0]
}

// form returns what a button would send, with more fields in pairs.
func (p page) form(part, button string, fields ...string) (string, url.Values) {
	p.t.Helper()
	for _, form := range regexp.MustCompile(`(?s)<form.*?</form>`).FindAllString(p.part(part), -1) {
		pressed := regexp.MustCompile(`<button[^>]*>` + button + `<`).FindString(form)
		if pressed == "" {
			continue
		}
		values := url.Values{}
		for _, tag := range append(regexp.MustCompile(`<input type="hidden".*?>`).FindAllString(form, -1), pressed) {
			values.Add(strings.Join(all(` name="(.*?)"`, tag), ""), strings.Join(all(` value="(.*?)"`, tag), ""))
		}
		for i := 0; i < len(fields); i += 2 {
			values.Add(fields[i], fields[i+1])
		}
		return all(` action="(.*?)"`, form)[0], values
	}
	p.t.Fatalf("%s has no button %q for %q\n%s", p.address, button, part, p.body)
	return "", nil
}

func (p page) press(part, button string, fields ...string) page {
	p.t.Helper()
	address, values := p.form(part, button, fields...)
	return p.send(http.MethodPost, address, values)
}

func (p page) follow(link string) page {
	p.t.Helper()
	found := all(`<a [^>]*href="([^"]*)"[^>]*>(?:<[^>]*>)?`+link, p.body)
	if len(found) == 0 {
		p.t.Fatalf("%s has no link %q\n%s", p.address, link, p.body)
	}
	return p.get(found[0])
}
