package server_test

import (
	"encoding/base64"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func TestEveryRouteStatesAnAccessRuleAndKeepsToIt(t *testing.T) {
	s := newScene(t)
	preview := servertest.Do(t, s.Site, "admin", api.CreatePreview{Workspace: "spring"}).Token
	routes, err := server.WalkRouter()
	if err != nil || len(routes) < len(api.Routes()) {
		t.Fatalf("walked %d routes: %v", len(routes), err)
	}
	var open []string
	for _, r := range routes {
		line := r.Method + " " + variable.ReplaceAllString(r.Path, "spring")
		switch r.Access {
		case 0:
			t.Errorf("%s has no access rule", line)
			continue
		case api.Open:
			open = append(open, r.Path)
		case api.Published:
		default:
			s.want(401, "", line, "")
		}
		if r.Access >= api.Users {
			s.want(403, preview, line, "")
		}
		if r.Access == api.Operators {
			s.want(403, s.admin, line, "")
		}
		if a := s.ask("wrong", line, ""); a.status != 401 && a.status != 429 {
			t.Errorf("%s answers a wrong token with %d", line, a.status)
		}
	}
	wantOpen := []string{
		"/api/v1/schemas/server.json", "/api/v1/schemas/stet.json", "/healthz", "/sign-in", "/sign-in", "/sign-in/oidc",
		"/sign-in/oidc/callback", "/sign-out", "/static/{file}", "/status", "/upstream",
	}
	if slices.Sort(open); !slices.Equal(open, wantOpen) {
		t.Errorf("open to anyone: %v", open)
	}
}

func TestAVisitorReadsOnlyWhatAnonymousGrantsAllowOfLive(t *testing.T) {
	s := newScene(t)
	servertest.Do(t, s.Site, "admin", workspace.Set{Scope: spring, Record: "about", Set: []workspace.Assignment{"title=Unpublished"}})
	if a := s.want(200, "", "GET /api/v1/records/about", ""); a.get("fields", "title") != "About" {
		t.Error(a.body)
	}
	s.want(200, "", "GET /api/v1/assets/public/logo.svg", "")
	if a := s.want(200, "", "GET /api/v1/records?recursive=true", ""); !strings.Contains(a.body, "about") || strings.Contains(a.body, "board") {
		t.Error(a.body)
	}
	refusal := s.want(401, "", "GET /api/v1/records/missing", "")
	for _, path := range []string{
		"/api/v1/records/merger", "/api/v1/assets/board/merger.yaml", "/api/v1/records/about?workspace=spring",
		"/api/v1/records?folder=board", "/api/v1/records?workspace=spring", "/api/v1/lookup?type=article&field=slug&value=launch",
		"/api/v1/lookup?type=artcle", "/api/v1/assets/public/../board/merger.yaml", "/no/such/route",
	} {
		if a := s.want(401, "", "GET "+path, ""); a.body != refusal.body || a.header.Get("WWW-Authenticate") == "" {
			t.Errorf("%s is told apart from what does not exist: %s", path, a.body)
		}
	}
}

func TestStatusNamesWorkspacesOnlyWithAToken(t *testing.T) {
	s := newScene(t)
	a := s.want(200, "", "GET /status", "")
	if a.get("ok") != true || a.get("version") != api.Version() || len(a.get("live", "commit").(string)) != 40 || strings.Contains(a.body, "spring") {
		t.Error(a.body)
	}
	if a := s.want(200, s.editor, "GET /status", ""); a.get("workspaces", 0, "name") != "spring" || strings.Contains(a.body, string(s.Site)) {
		t.Error(a.body)
	}
	s.want(200, "", "GET /healthz", "")
}

func TestAHiddenRecordIsNotFoundByAnyRoute(t *testing.T) {
	s := newScene(t)
	for _, line := range []string{"GET /api/v1/records/merger", "GET /api/v1/assets/board/merger.yaml", "DELETE /api/v1/records/merger?workspace=spring"} {
		if a := s.want(404, s.editor, line, ""); strings.Contains(a.body, "Confidential") {
			t.Error(a.body)
		}
	}
	s.want(200, s.admin, "GET /api/v1/records/merger", "")
}

func TestOnlyTheSocketHonoursTheUserHeader(t *testing.T) {
	s := newScene(t)
	s.want(401, "", "GET /api/v1/records/merger", "", api.UserHeader, "admin")
	s.want(403, s.reader, "GET /api/v1/records/merger", "", api.UserHeader, "admin")
	s.want(200, s.reader, "GET /api/v1/records/launch", "", api.UserHeader, "reader")
	if me := servertest.Do(t, s.Site, "reader", workspace.WhoAmI{}); me.User != "reader" {
		t.Errorf("the socket acts as %q", me.User)
	}
}

func TestATokenIsTakenAsBearerOrBasicPasswordButNotInAURL(t *testing.T) {
	s := newScene(t)
	basic := func(pair string) string { return "Basic " + base64.StdEncoding.EncodeToString([]byte(pair)) }
	if a := s.want(200, "", "POST /api/v1/commands/whoami", "", "Authorization", basic("admin:"+s.reader)); a.get("user") != "reader" {
		t.Error(a.body)
	}
	s.want(200, "", "GET /api/v1/records/launch", "", "Authorization", "bearer "+s.reader)
	s.want(401, "", "GET /api/v1/records/launch?preview="+s.reader, "")
	for _, wrong := range []string{"Bearer", "Bearer " + s.reader + "0", basic("reader:"), "Digest x"} {
		s.want(401, "", "GET /api/v1/records/about", "", "Authorization", wrong)
	}
}

func TestAnotherSitesPageCannotPost(t *testing.T) {
	s := newScene(t)
	s.want(403, s.editor, "POST /api/v1/commands/workspace-delete", `{"name": "spring"}`, "Sec-Fetch-Site", "cross-site")
	s.want(200, s.editor, "GET /api/v1/workspaces/spring", "")
}

func TestFailedSignInsAreLimitedWithoutLockingOutValidTokens(t *testing.T) {
	s := newScene(t)
	var a answer
	tries := 0
	for ; a.status != http.StatusTooManyRequests && tries < 10*server.FreeFailures; tries++ {
		a = s.ask("wrong", "GET /status", "")
	}
	if a.status != http.StatusTooManyRequests || tries <= server.FreeFailures || a.header.Get("Retry-After") == "" {
		t.Errorf("after %d tries: %+v", tries, a)
	}
	s.want(200, s.reader, "GET /api/v1/records/launch", "")
	s.want(200, "", "GET /api/v1/records/about", "")
}

func TestATokenEndsWhenRevokedOrExpiredOrItsUserIsRemoved(t *testing.T) {
	s := newScene(t)
	const read = "GET /api/v1/records/about"
	s.want(200, s.editor, "POST /api/v1/commands/token-revoke", `{"id": "`+s.editor+`"}`)
	s.want(401, s.editor, read, "")

	brief := servertest.Do(t, s.Site, "", api.CreateToken{User: "reader", TTL: time.Nanosecond})
	if a := s.want(401, brief.Token, read, ""); !strings.Contains(a.body, "expired") {
		t.Error(a.body)
	}

	s.want(200, s.reader, read, "")
	s.want(200, s.admin, "PUT /api/v1/assets/stet.yaml?workspace=spring", strings.Replace(servertest.Policy, "  reader: {}\n", "", 1))
	s.want(200, s.admin, "POST /api/v1/commands/publish", `{"workspace": "spring"}`)
	for _, line := range []string{read, "GET /metrics", "GET /status", "POST /api/v1/commands/token-create"} {
		s.want(401, s.reader, line, "")
	}
}

func TestUsersManageTheirOwnTokensAndAdminsAnyones(t *testing.T) {
	s := newScene(t)
	const create, list, revoke = "POST /api/v1/commands/token-create", "POST /api/v1/commands/token-list", "POST /api/v1/commands/token-revoke"
	s.want(403, s.editor, create, `{"user": "admin"}`)
	s.want(404, s.editor, revoke, `{"id": "`+s.admin+`"}`)
	s.want(400, s.editor, create, `{"ttl_ns": -1}`)
	if a := s.want(400, s.admin, create, `{"user": "edtor"}`); !strings.Contains(a.body, "did you mean editor") {
		t.Error(a.body)
	}
	own := s.want(200, s.editor, create, "")
	if mine, all := s.want(200, s.editor, list, ""), s.want(200, s.admin, list, ""); len(mine.get("tokens").([]any)) != 2 || len(all.get("tokens").([]any)) != 4 {
		t.Error(mine.body, all.body)
	}
	s.want(200, s.admin, revoke, `{"id": "`+own.get("id").(string)+`"}`)
	s.want(401, own.get("token").(string), list, "")
}

func TestATokenCannotMakeOneThatOutlivesIt(t *testing.T) {
	s := newScene(t)
	hour := servertest.Do(t, s.Site, "", api.CreateToken{User: "editor", TTL: time.Hour})
	if a := s.want(200, hour.Token, "POST /api/v1/commands/token-create", ""); a.get("expires") != hour.Expires.Format(time.RFC3339Nano) {
		t.Error(a.body)
	}
}

func TestAPreviewReadsOneWorkspaceWithItsIssuersRights(t *testing.T) {
	s := newScene(t)
	servertest.Do(t, s.Site, "editor", workspace.CreateWorkspace{Name: "summer", NoFolder: true})
	servertest.Do(t, s.Site, "editor", workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=Soon"}})
	s.want(404, s.editor, "POST /api/v1/commands/preview", `{"workspace": "winter"}`)
	s.want(400, s.editor, "POST /api/v1/commands/preview", "")
	made := s.want(200, s.editor, "POST /api/v1/commands/preview", `{"workspace": "spring"}`)
	preview := made.get("token").(string)
	if made.get("url") != s.URL+"/workspaces/spring?preview="+preview || made.get("expires") == nil {
		t.Error(made.body)
	}
	if a := s.want(200, "", "GET /api/v1/records/launch?preview="+preview, ""); a.get("fields", "title") != "Soon" {
		t.Error(a.body)
	}
	s.want(200, preview, "GET /api/v1/workspaces/spring", "")
	s.want(404, preview, "GET /api/v1/records/merger", "")
	for _, path := range []string{"/api/v1/records/launch?workspace=summer", "/api/v1/records/launch?workspace=live", "/api/v1/workspaces/summer"} {
		if a := s.ask(preview, "GET "+path, ""); a.status != 403 && a.status != 404 {
			t.Errorf("%s: %+v", path, a)
		}
	}
	if a := s.ask(preview, "GET /status", ""); strings.Contains(a.body, "summer") {
		t.Error(a.body)
	}
	s.want(200, s.editor, "POST /api/v1/commands/token-revoke", `{"id": "`+made.get("id").(string)+`"}`)
	s.want(401, preview, "GET /api/v1/records/launch", "")
}

func TestLogsAndMetricsHoldNoSecretsAndMetricsNoNames(t *testing.T) {
	s := newScene(t)
	preview := s.want(200, s.editor, "POST /api/v1/commands/preview", `{"workspace": "spring"}`).get("token").(string)
	s.want(200, "", "GET /api/v1/records/launch?preview="+preview, "")
	s.want(401, s.admin+"0", "GET /api/v1/records/launch", "")
	s.want(200, s.editor, "POST /api/v1/commands/token-revoke", `{"id": "`+preview+`"}`)
	metrics := s.want(200, s.reader, "GET /metrics", "").body
	for _, line := range []string{`stet_requests_total{code="200",route="get-record"} 1`, "stet_failed_sign_ins_total 1", "stet_workspaces 1"} {
		if !strings.Contains(metrics, line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
	if strings.Contains(metrics, "launch") || strings.Contains(metrics, "spring") {
		t.Error("the metrics name content")
	}
	if err := s.Stop(); err != nil || !strings.Contains(s.Log(), "route=token-revoke user=editor") {
		t.Fatal(err, s.Log())
	}
	for _, token := range []string{s.admin, s.editor, preview} {
		if secret := token[len(token)-32:]; strings.Contains(s.Log()+metrics, secret) {
			t.Errorf("a token was logged:\n%s", s.Log())
		}
	}
}
