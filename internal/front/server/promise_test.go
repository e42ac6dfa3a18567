package server_test

import (
	"testing"

	"github.com/stet-content/stet/internal/dev/promise"
	"github.com/stet-content/stet/internal/front/server"
)

func TestRoutesAreKept(t *testing.T) {
	routes, err := server.WalkRouter()
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, r := range routes {
		lines = append(lines, r.Path+" "+r.Method+" "+r.Access.String())
	}
	promise.Keep(t, "routes.txt", lines)
}
