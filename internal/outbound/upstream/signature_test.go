package upstream

import (
	"net/http"
	"strings"
	"testing"
)

// The signatures were made with: printf BODY | openssl dgst -sha256 -hmac KEY.
func TestOnlyAHostWithTheSecretIsBelieved(t *testing.T) {
	const (
		body     = `{"ref":"refs/heads/main"}`
		secret   = "whsec_c2FtcGxl"
		digest   = "547eb46e6a8b5360869ee76d9cdd179ae1a57afe115b74dcadb008baa2ca9e66"
		standard = "v1,rthxLzX5DrwQI3W0Fi22Jc2llC+fIxIY3LatzOFSKrc=" // of "7.1700000000." and the body, with the key "sample"
	)
	signing := func(signature string) http.Header {
		return http.Header{"Webhook-Id": {"7"}, "Webhook-Timestamp": {"1700000000"}, "Webhook-Signature": {signature}}
	}
	for name, c := range map[string]struct {
		header http.Header
		signed bool
	}{
		"GitHub":                  {http.Header{"X-Hub-Signature-256": {"sha256=" + digest}}, true},
		"Gitea":                   {http.Header{"X-Gitea-Signature": {digest}}, true},
		"GitLab's secret token":   {http.Header{"X-Gitlab-Token": {secret}}, true},
		"GitLab's signing token":  {signing("v1,b3RoZXI= " + standard), true},
		"nothing":                 {http.Header{}, false},
		"half of a signature":     {http.Header{"X-Gitea-Signature": {digest[:32]}}, false},
		"the secret as signature": {http.Header{"X-Hub-Signature-256": {secret}}, false},
		"another token":           {http.Header{"X-Gitlab-Token": {"guess"}}, false},
	} {
		if got := IsSigned(secret, c.header, strings.NewReader(body)); got != c.signed {
			t.Errorf("%s: signed is %t", name, got)
		}
		for _, other := range []string{"", "whsec_b3RoZXI="} {
			if IsSigned(other, c.header, strings.NewReader(body)) {
				t.Errorf("%s: accepted with the secret %q", name, other)
			}
		}
		if c.header.Get("X-Gitlab-Token") == "" && IsSigned(secret, c.header, strings.NewReader(body+" ")) {
			t.Errorf("%s: accepted with another body", name)
		}
	}
}
