package settings

import (
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/rules/strict"
)

func TestOriginsAreReadAsBrowsersSendThem(t *testing.T) {
	for text, want := range map[string]string{
		"HTTPS://Example.org:443/": "https://example.org",
		"http://localhost:5173":    "http://localhost:5173",
		"*":                        "*",
		"example.org":              "is not an origin",
		"null":                     "is not an origin",
		"https://example.org/blog": "is not an origin",
		"https://*.example.org":    "is a pattern",
		"https://bücher.example":   "is not ASCII",
	} {
		root, err := strict.Parse("server.yaml", []byte("cors: '"+text+"'"))
		if err != nil {
			t.Fatal(err)
		}
		origins := readOrigins(root.Get("cors"))
		if faults := root.Faults(); len(faults) > 0 {
			if !strings.Contains(faults[0].Message, want) || !strings.HasPrefix(want, "is ") {
				t.Errorf("%s: %v", text, faults)
			}
		} else if !slices.Equal(origins, []string{want}) {
			t.Errorf("%s: got %q, want %q", text, origins, want)
		}
	}
}
