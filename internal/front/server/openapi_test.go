package server_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server"
)

func TestTheServedDescriptionIsValidAndHasEveryAPIRoute(t *testing.T) {
	s := newScene(t)
	doc, err := openapi3.NewLoader().LoadFromData([]byte(s.want(200, s.reader, "GET /api/v1/openapi.yaml", "").body))
	if err == nil {
		err = doc.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	routes, err := server.WalkRouter()
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range routes {
		described := describedRoute(t, r.Method, r.Path)
		if described == nil && strings.HasPrefix(r.Path, api.Root) {
			t.Errorf("%s %s is not described", r.Method, r.Path)
		}
		if described != nil && described.Operation.Extensions["x-stet-access"] != r.Access.String() {
			t.Errorf("%s %s is described with another access rule than %s", r.Method, r.Path, r.Access)
		}
	}
}

func TestAnAnswerThatStraysFromTheDescriptionIsNoticed(t *testing.T) {
	s := newScene(t)
	a := s.want(200, s.reader, "GET "+launch, "")
	request, _ := http.NewRequest(http.MethodGet, s.URL+launch, nil)
	for _, stray := range []string{`"problems":null`, `"problems":[],"extra":1`, `"problems":[{}]`} {
		body := strings.Replace(a.body, `"problems":[]`, stray, 1)
		if conforms(t, request, &http.Response{StatusCode: a.status, Header: a.header}, []byte(body)) == nil {
			t.Errorf("%s passes", stray)
		}
	}
}

func TestEveryCommandAnswersAsDescribed(t *testing.T) {
	s := newScene(t)
	for _, op := range api.Operations() {
		if a := s.ask(s.reader, "POST "+op.Path(), "{}"); a.status >= 500 {
			t.Errorf("an empty %s fails: %s", op.Name, a.body)
		}
	}
	for _, step := range []string{
		`200 workspace-create {"name": "summer"}`,
		`200 set {"workspace": "summer", "record": "launch", "set": ["title=Summer"]}`,
		`200 set {"workspace": "spring", "record": "launch", "set": ["title=Spring"], "unset": ["seo.robots"]}`,
		`200 new {"workspace": "spring", "path": "news/a.yaml", "set": ["slug=a"]}`,
		`200 cp {"workspace": "spring", "record": "news/a.yaml", "dest": "news/b.yaml", "set": ["slug=b"]}`,
		`200 mv {"workspace": "spring", "record": "news/b.yaml", "dest": "news/c.yaml"}`,
		`200 translate {"workspace": "spring", "record": "about", "to": "de"}`,
		`200 save {"workspace": "spring", "record": "news/a.txt", "content": "aGk="}`,
		`200 rm {"workspace": "spring", "record": "recap"}`,
		`200 discard {"workspace": "spring", "records": ["news/c.yaml"]}`,
		`200 review {"workspace": "spring", "records": ["launch"], "step": "schedule", "at": "+2h"}`,
		`200 status {"workspace": "spring"}`,
		`200 review {"workspace": "spring", "records": ["launch"], "step": "withdraw", "message": "Not yet"}`,
		`200 diff {"workspace": "spring"}`,
		`200 ls {"workspace": "spring", "recursive": true}`,
		`200 show {"record": "public/logo.svg"}`,
		`200 lookup {"type": "article", "field": "slug", "value": "launch"}`,
		`200 can {"user": "editor", "right": "edit", "record": "launch"}`,
		`403 can {"user": "reader", "right": "edit", "record": "launch"}`,
		`200 check {"workspace": "spring"}`,
		`200 publish {"workspace": "spring"}`,
		`409 publish {"workspace": "summer"}`,
		`200 status {"workspace": "summer"}`,
		`200 resolve {"workspace": "summer", "record": "launch", "take": "workspace"}`,
		`200 workspace-update {"name": "summer"}`,
		`200 workspace-list {}`,
		`200 workspace-delete {"name": "summer", "force": true}`,
	} {
		words := strings.SplitN(step, " ", 3)
		path := "/api/v1/commands/" + words[1]
		var request any
		var status int
		if json.Unmarshal([]byte(words[0]), &status) != nil || json.Unmarshal([]byte(words[2]), &request) != nil {
			t.Fatalf("cannot read %s", step)
		}
		schema := describedRoute(t, http.MethodPost, path).Operation.RequestBody.Value.Content.Get("application/json").Schema.Value
		if err := schema.VisitJSON(request); err != nil {
			t.Errorf("%s is not a request as described: %v", step, err)
		}
		s.want(status, s.admin, "POST "+path, words[2])
	}
}
