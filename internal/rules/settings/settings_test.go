package settings

import (
	"net/mail"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

func write(t *testing.T, text string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "server.yaml")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func expect(t *testing.T, file string, want Settings) {
	t.Helper()
	got, err := Load(file)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestMissingEmptyAndStarterFilesGiveTheDefaults(t *testing.T) {
	want := Settings{Listen: "127.0.0.1:7420", Limits: content.DefaultLimits(), HookTimeout: 30 * time.Second}
	want.Builds.Timeout = time.Hour
	for _, file := range []string{filepath.Join(t.TempDir(), "none.yaml"), write(t, ""), write(t, string(Starter()))} {
		expect(t, file, want)
	}
}

func TestStarterShowsEveryKeyAndTheTrueDefaults(t *testing.T) {
	text := regexp.MustCompile(`(?m)^# ([a-z_]+:|  )`).ReplaceAllString(string(Starter()), "$1")
	file := write(t, strings.Replace(text, "whsec_...", "whsec_c2FtcGxl", 1))
	want := Default()
	want.TLS.Cert, want.TLS.Key = filepath.Join(filepath.Dir(file), "cert.pem"), filepath.Join(filepath.Dir(file), "key.pem")
	want.Webhooks = []Webhook{{URL: "https://example.org/hook", Secret: "whsec_c2FtcGxl", Events: []string{"published"}}}
	want.Webhooks = append(want.Webhooks, Webhook{URL: "https://chat.example.org/hooks/...", Format: Slack})
	want.URL = "https://stet.example.org"
	want.CORS = []string{"https://www.example.org"}
	want.OIDC = &OIDC{Issuer: "https://login.example.org", ClientID: "stet", ClientSecret: "..."}
	want.Mail = &Mail{Host: "mail.example.org", Port: "587", User: "stet", Password: "...", From: mail.Address{Address: "stet@example.org"}}
	want.Upstream = &Upstream{URL: "git@example.org:team/site.git", Branch: "main", Every: 30 * time.Second, Timeout: 30 * time.Second, Secret: "..."}
	want.Mirrors = []Mirror{{URL: "https://example.org/site.git"}}
	expect(t, file, want)
}

func TestAliasLimitFollowsTheRecordLimitUnlessSet(t *testing.T) {
	want := Default()
	want.Limits.Record, want.Limits.Aliases = 16<<20, 160<<20
	expect(t, write(t, "limits: {record: 16MiB}"), want)

	want.Listen, want.HookTimeout = ":0", 2*time.Minute
	want.Limits = content.Limits{Record: 2048, Nesting: 7, Aliases: 5000, Asset: 3 << 29, Push: 1e9}
	expect(t, write(t, "listen: ':0'\nhook_timeout: 2m\nlimits: {record: 2048, nesting: 7, aliases: 5kb, asset: 1.5 GiB, push: 1GB}"), want)
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"lisen: ':80'":                "did you mean \"listen\"",
		"listen: 7420":                "not an address",
		"listen: localhost:99999":     "not an address",
		"tls: {cert: a.pem}":          `"key" is missing`,
		"tls: true":                   "must be a map",
		"limits: {records: 1}":        `did you mean "record"`,
		"limits: {record: big}":       "not a size",
		"limits: {record: 8 parsecs}": "not a size",
		"limits: {asset: -1MiB}":      "not a size",
		"limits: {push: 9999999TiB}":  "not a size",
		"limits: {nesting: 0}":        "at least 1",
		"hook_timeout: 30":            "with its unit",
		"hook_timeout: 0s":            "above zero",
		"mirrors: [{url: --all}]":     "not a Git remote",

		"url: stet.example.org":                                                   "not an http or https URL",
		"url: https://example.org/stet":                                           "at the root of its host",
		"mail: {url: 'smtp://127.0.0.1'}":                                         `"from" is missing`,
		"mail: {url: 'smtp://127.0.0.1', from: stet}":                             "not a mail address",
		"mail: {url: 'smtp://u:hunter2/@127.0.0.1', from: a@example.org}":         "not the URL of a mail server",
		"mail: {url: 'http://u:hunter2@127.0.0.1', from: a@example.org}":          "not the URL of a mail server",
		"mail: {url: 'smtp://127.0.0.1', from: a@example.org, password: hunter2}": "no user",
		"oidc: {issuer: 'https://example.org'}":                                   `"client_id" is missing`,
		"oidc: {issuer: 'http://example.org', client_id: stet}":                   "without TLS",
		"webhooks: [{url: 'http://127.0.0.1', format: slak}]":                     `did you mean "slack"`,

		"webhooks: [{url: 'http://127.0.0.1'}]":                                  `"secret" is missing`,
		"webhooks: [{url: 'http://127.0.0.1', secret: hunter2!}]":                "not base64",
		"webhooks: [{url: 'ftp://u:hunter2@127.0.0.1', secret: YQ==}]":           "not an http or https URL",
		"webhooks: [{url: 'http://127.0.0.1', secret: YQ==, events: [publish]}]": `did you mean "published"`,
	} {
		file := write(t, "# settings\n"+text)
		_, err := Load(file)
		faults := problem.From(err)
		if len(faults) != 1 {
			t.Errorf("%s: got %v, want one fault", text, err)
			continue
		}
		p, said := faults[0], faults[0].Message+" "+faults[0].Hint
		if string(p.Path) != filepath.ToSlash(file) || p.Line != 2 || !strings.Contains(said, want) || strings.Contains(said, "hunter2") {
			t.Errorf("%s: got %#v, want %q on line 2, and no secret", text, p, want)
		}
	}
}

func TestUnreadableFileIsNotTakenForAMissingOne(t *testing.T) {
	if _, err := Load(t.TempDir()); problem.From(err).Kind() != problem.Failed {
		t.Errorf("got %v", err)
	}
}
