package server

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

func sendPage(x *exchange, page workspace.ListResult) {
	if page.Next != "" {
		query := x.request.URL.Query()
		query.Set("after", string(page.Next))
		x.Header().Set("Link", fmt.Sprintf(`<?%s>; rel="next"`, query.Encode()))
	}
	sendListing(x, page)
}

// sendListing sends a result, compressed if the client allows, or 304 if the client has it already.
func sendListing(x *exchange, result any) {
	body, err := api.Encode(result, nil)
	if err != nil {
		x.reply(nil, err)
		return
	}
	body = append(body, '\n')
	sum := sha256.Sum256(body)
	x.Header().Add("Vary", "Accept-Encoding")
	// The tag is weak, since it is the same with and without compression.
	if answerIfHeld(x, fmt.Sprintf(`W/"%x"`, sum[:16])) {
		return
	}
	if acceptsGzip(x.request) {
		x.Header().Set("Content-Encoding", "gzip")
		body = compress(body)
	}
	x.send(http.StatusOK, jsonType, body)
}

func acceptsGzip(r *http.Request) bool {
	acceptsAny := false
	for _, line := range r.Header["Accept-Encoding"] {
		for choice := range strings.SplitSeq(strings.ToLower(line), ",") {
			coding, parameter, _ := strings.Cut(choice, ";")
			weight, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(parameter), "q="), 64)
			accepted := err != nil || weight > 0
			switch strings.TrimSpace(coding) {
			case "gzip":
				return accepted
			case "*":
				acceptsAny = accepted
			}
		}
	}
	return acceptsAny
}

// compressors are kept, as making one allocates about a megabyte.
var compressors = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

func compress(data []byte) []byte {
	var out bytes.Buffer
	w := compressors.Get().(*gzip.Writer)
	defer compressors.Put(w)
	w.Reset(&out)
	_, _ = w.Write(data) // writing to memory cannot fail
	_ = w.Close()
	return out.Bytes()
}
