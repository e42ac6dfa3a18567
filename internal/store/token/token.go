// Package token issues and checks the secrets that stand for users over HTTP.
// A site keeps only their hashes.
package token

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
)

// prefix lets people and secret scanners tell what a token is.
const prefix = "stet_"

// Info is everything about a token but its secret.
type Info struct {
	ID   string       `json:"id"`
	User content.User `json:"user"`
	// Workspace is set for a preview, which reads that workspace and no more.
	Workspace content.Workspace `json:"workspace"`
	Created   time.Time         `json:"created"`
	Expires   *time.Time        `json:"expires"`
	// MadeWith is the ID of the token that it was made with, and ends with. The operator needs none.
	MadeWith string `json:"made_with,omitempty"`
}

func (i Info) expired(now time.Time) bool { return i.Expires != nil && !now.Before(*i.Expires) }

// ID returns the public part of a token, or text itself if it is not a token.
func ID(text string) string {
	if rest, ok := strings.CutPrefix(text, prefix); ok {
		id, _, _ := strings.Cut(rest, "_")
		return id
	}
	return text
}

// generate returns a token of the form stet_ID_SECRET.
func generate() (id, token string) {
	id = random(6)
	return id, prefix + id + "_" + random(32)
}

func random(bytes int) string {
	data := make([]byte, bytes)
	_, _ = rand.Read(data) // documented never to fail
	return hex.EncodeToString(data)
}

// digest needs no salt or stretching, as the secret has 256 random bits.
func digest(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}
