package server_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

// A scene is a daemon with the workspace spring and a token for each user.
type scene struct {
	*servertest.Daemon
	t                     *testing.T
	admin, editor, reader string
}

var spring = workspace.Scope{Workspace: "spring"}

func newScene(t *testing.T) *scene {
	t.Parallel()
	return sceneOn(t, servertest.Start(t, servertest.NewSite(t, servertest.Files())))
}

func sceneOn(t *testing.T, d *servertest.Daemon) *scene {
	servertest.Do(t, d.Site, "editor", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	return &scene{d, t, servertest.Token(t, d.Site, "admin"), servertest.Token(t, d.Site, "editor"), servertest.Token(t, d.Site, "reader")}
}

type answer struct {
	status int
	header http.Header
	body   string
}

// get follows keys into a JSON body.
func (a answer) get(keys ...any) (value any) {
	_ = json.Unmarshal([]byte(a.body), &value)
	for _, key := range keys {
		switch in := value.(type) {
		case map[string]any:
			value = in[key.(string)]
		case []any:
			value = in[key.(int)]
		}
	}
	return value
}

// ask sends "METHOD /path" with headers in pairs. Every answer on a described
// route is checked against the description.
func (s *scene) ask(token, line, body string, headers ...string) answer {
	s.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.URL+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	transport := new(http.Transport)
	defer transport.CloseIdleConnections()
	response, err := transport.RoundTrip(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	if err := conforms(s.t, request, response, data); err != nil {
		s.t.Errorf("%s is not answered as described: %v", line, err)
	}
	return answer{response.StatusCode, response.Header, string(data)}
}

// want is ask for an answer that must have a certain status.
func (s *scene) want(status int, token, line, body string, headers ...string) answer {
	s.t.Helper()
	a := s.ask(token, line, body, headers...)
	if a.status != status {
		s.t.Fatalf("%s: got %d, want %d\n%s", line, a.status, status, a.body)
	}
	return a
}

var description = sync.OnceValues(func() (*openapi3.T, error) {
	data, err := api.Describe()
	if err != nil {
		return nil, err
	}
	doc, err := openapi3.NewLoader().LoadFromData(data)
	if err != nil {
		return nil, err
	}
	// Clients must allow for new keys, but a key that is sent today must be described.
	for name, schema := range doc.Components.Schemas {
		if name != "Refusal" {
			schema.Value.AdditionalProperties.Has = new(false)
		}
	}
	return doc, nil
})

var variable = regexp.MustCompile(`\{[^}]*\}`)

// describedRoute matches by itself, as OpenAPI's variables cannot hold slashes.
func describedRoute(t *testing.T, method, path string) *routers.Route {
	doc, err := description()
	if err != nil {
		t.Fatal(err)
	}
	for template, item := range doc.Paths.Map() {
		prefix, _, open := strings.Cut(template, "{")
		if op := item.GetOperation(method); op != nil && (path == template || open && strings.HasPrefix(path, prefix)) {
			return &routers.Route{Spec: doc, Path: template, PathItem: item, Method: method, Operation: op}
		}
	}
	return nil
}

func conforms(t *testing.T, request *http.Request, response *http.Response, body []byte) error {
	route := describedRoute(t, request.Method, request.URL.Path)
	if route == nil {
		return nil
	}
	return openapi3filter.ValidateResponse(t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
		Status:                 response.StatusCode, Header: response.Header, Body: io.NopCloser(bytes.NewReader(body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
}
