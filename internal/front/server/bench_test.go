package server_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/front/server/servertest"
)

// BenchmarkReadRecord reads the same files from the daemon and from
// http.FileServer in turn, and reports the ratio of their requests a second.
func BenchmarkReadRecord(b *testing.B) {
	const records, readers = 1000, 4
	files := servertest.Files()
	for i := range records {
		files[fmt.Sprintf("news/%d.yaml", i)] = fmt.Sprintf("id: r%d\nslug: r%[1]d\ntags: [a, b]\ntext: %s\n", i, strings.Repeat("word ", 200))
	}
	d := servertest.Start(b, servertest.NewSite(b, files))
	token := servertest.Token(b, d.Site, "reader")
	plain := httptest.NewServer(http.FileServer(http.Dir(d.Site.Folder(content.Live))))
	defer plain.Close()
	transport := &http.Transport{MaxIdleConnsPerHost: readers}
	defer transport.CloseIdleConnections()

	read := func(url string) {
		request, _ := http.NewRequest(http.MethodGet, url, nil)
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := transport.RoundTrip(request)
		if err != nil {
			b.Error(err)
			return
		}
		defer response.Body.Close()
		if n, _ := io.Copy(io.Discard, response.Body); response.StatusCode != http.StatusOK || n < 1000 {
			b.Errorf("%s: %s with %d bytes", url, response.Status, n)
		}
	}
	readAll := func(base string) time.Duration {
		began := time.Now()
		var group sync.WaitGroup
		for first := range readers {
			group.Go(func() {
				for i := first; i < records; i += readers {
					read(fmt.Sprintf("%s/news/%d.yaml", base, i))
				}
			})
		}
		group.Wait()
		return time.Since(began)
	}

	first := readAll(d.URL + "/api/v1/records")
	var stet, fileServer time.Duration
	for b.Loop() {
		stet += readAll(d.URL + "/api/v1/records")
		fileServer += readAll(plain.URL)
	}
	b.ReportMetric(float64(fileServer)/float64(stet), "x-FileServer")
	b.ReportMetric(float64(fileServer)/float64(b.N)/float64(first), "x-FileServer-first-read")
}
