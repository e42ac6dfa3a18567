package safety

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func TestAPartOfAFileIsNotStoredAsTheWhole(t *testing.T) {
	t.Parallel()
	site := servertest.NewSite(t, servertest.Files())
	daemon := servertest.Start(t, site)
	servertest.Do(t, site, "admin", workspace.CreateWorkspace{Name: "upload"})
	for part, want := range map[string]int{"bytes 6-9/10": http.StatusBadRequest, "": http.StatusOK} {
		r, err := http.NewRequestWithContext(t.Context(), http.MethodPut, daemon.URL+"/api/v1/assets/f.txt?workspace=upload", strings.NewReader("6789"))
		if err != nil {
			t.Fatal(err)
		}
		r.Header.Set("Authorization", "Bearer "+servertest.Token(t, site, "admin"))
		if part != "" {
			r.Header.Set("Content-Range", part)
		}
		reply, err := http.DefaultClient.Do(r)
		if err != nil {
			t.Fatal(err)
		}
		reply.Body.Close()
		if reply.StatusCode != want {
			t.Errorf("with the range %q: got %d, want %d", part, reply.StatusCode, want)
		}
	}
}
