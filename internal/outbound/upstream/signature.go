package upstream

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"io"
	"net/http"
	"slices"
	"strings"
)

// maxBody is the largest payload that GitHub delivers.
const maxBody = 25 << 20

// IsSigned reports whether a host that knows secret sent a webhook. It reads the body, and keeps none of it.
func IsSigned(secret string, header http.Header, body io.Reader) bool {
	switch {
	case secret == "":
		return false
	case header.Get("X-Hub-Signature-256") != "": // GitHub
		return same(header.Get("X-Hub-Signature-256"), "sha256="+hex.EncodeToString(sign([]byte(secret), body)))
	case header.Get("X-Gitea-Signature") != "": // Gitea and Forgejo
		return same(header.Get("X-Gitea-Signature"), hex.EncodeToString(sign([]byte(secret), body)))
	case same(header.Get("X-Gitlab-Token"), secret): // GitLab's secret token
		return true
	case header.Get("Webhook-Signature") != "": // GitLab's signing token
		return hasStandardSignature(secret, header, body)
	}
	return false
}

// hasStandardSignature checks a signature of Standard Webhooks. Its age does not
// matter here: a webhook that is sent again only prompts another fetch.
func hasStandardSignature(secret string, header http.Header, body io.Reader) bool {
	key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
	if err != nil || len(key) == 0 {
		return false
	}
	start := strings.NewReader(header.Get("Webhook-Id") + "." + header.Get("Webhook-Timestamp") + ".")
	want := "v1," + base64.StdEncoding.EncodeToString(sign(key, io.MultiReader(start, body)))
	return slices.ContainsFunc(strings.Fields(header.Get("Webhook-Signature")), func(got string) bool { return same(got, want) })
}

func sign(key []byte, body io.Reader) []byte {
	mac := hmac.New(sha256.New, key)
	_, _ = io.Copy(mac, io.LimitReader(body, maxBody)) // a body that is cut short gives another signature
	return mac.Sum(nil)
}

func same(a, b string) bool { return hmac.Equal([]byte(a), []byte(b)) }
