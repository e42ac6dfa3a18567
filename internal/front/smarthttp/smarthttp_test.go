package smarthttp

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/pktline"
	"github.com/stet-content/stet/repo"
)

func emptyServer(t *testing.T) Server {
	dir := filepath.Join(t.TempDir(), "repo.git")
	r, err := repo.Init(dir)
	if err != nil {
		t.Fatal(err)
	}
	r.Close()
	return Server{Dir: dir}
}

func TestAnAdvertisementOpensAsItsProtocolRequires(t *testing.T) {
	server := emptyServer(t)
	for _, c := range []struct {
		service           Service
		protocol, opening string
	}{
		{Fetch, "", "001e# service=git-upload-pack\n0000"},
		{Fetch, "version=2", "000eversion 2\n"},
		{Fetch, "version=2 ", "001e# service=git-upload-pack\n0000"}, // a malformed header is not passed on
		{Push, "version=2", "001f# service=git-receive-pack\n0000"},
	} {
		request := httptest.NewRequest(http.MethodGet, "/?service="+string(c.service), nil)
		request.Header.Set("Git-Protocol", c.protocol)
		reply := httptest.NewRecorder()
		if err := server.Advertise(reply, request); err != nil || !strings.HasPrefix(reply.Body.String(), c.opening) {
			t.Errorf("%s %q: %v, %q", c.service, c.protocol, err, reply.Body)
		}
		if got := reply.Header().Get("Content-Type"); got != "application/x-"+string(c.service)+"-advertisement" {
			t.Errorf("%s: %s", c.service, got)
		}
	}
	err := server.Advertise(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil))
	if problem.From(err).Kind() != problem.Usage {
		t.Errorf("the dumb protocol got %v", err)
	}
}

func TestAFetchIsAnsweredOrRefusedAsTheClientsMistake(t *testing.T) {
	const mediaType = "application/x-git-upload-pack-request"
	server := emptyServer(t)
	listRefs := pktline.Section("command=ls-refs")
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	if _, err := writer.Write(listRefs); err != nil || writer.Close() != nil {
		t.Fatal("cannot compress")
	}
	for name, c := range map[string]struct {
		mediaType, coding string
		body              []byte
		answered          bool
	}{
		"plain":          {mediaType, "", listRefs, true},
		"gzip":           {mediaType, "gzip", compressed.Bytes(), true},
		"not gzip":       {mediaType, "gzip", listRefs, false},
		"another coding": {mediaType, "br", listRefs, false},
		"a form":         {"text/plain", "", listRefs, false},
		"not Git's":      {mediaType, "", []byte("hello"), false},
	} {
		request := httptest.NewRequest(http.MethodPost, "/", bytes.NewReader(c.body))
		request.Header.Set("Git-Protocol", "version=2")
		request.Header.Set("Content-Type", c.mediaType)
		request.Header.Set("Content-Encoding", c.coding)
		reply := httptest.NewRecorder()
		err := server.Fetch(reply, request)
		answered := err == nil && reply.Body.String() == "0000"
		refused := problem.From(err).Kind() == problem.Usage
		if answered != c.answered || refused == c.answered {
			t.Errorf("%s: %v, %q", name, err, reply.Body)
		}
	}
}

func TestAPushIsCutOffOnlyPastItsLimit(t *testing.T) {
	for limit, cut := range map[int64]bool{4: true, 5: false} {
		var told bytes.Buffer
		data, err := io.ReadAll(&limitedPush{body: strings.NewReader("12345"), limit: limit, out: &told})
		if err != nil || (len(data) < 5) != cut || strings.Contains(told.String(), "limits.push") != cut {
			t.Errorf("limit %d: read %q, %v, and said %q", limit, data, err, &told)
		}
	}
}
