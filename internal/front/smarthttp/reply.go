package smarthttp

import (
	"net/http"
	"sync"
)

// A reply passes git's output on as it comes, so that progress shows and idle
// connections stay open. It begins at the first write: until then a failure
// can still get its own status.
type reply struct {
	w         http.ResponseWriter
	mediaType string
	preamble  []byte

	mu    sync.Mutex
	begun bool
}

func newReply(w http.ResponseWriter, service Service, kind string) *reply {
	return &reply{w: w, mediaType: "application/x-" + string(service) + "-" + kind}
}

func (r *reply) Write(data []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.begun {
		r.begun = true
		r.w.Header().Set("Content-Type", r.mediaType)
		if _, err := r.w.Write(r.preamble); err != nil {
			return 0, err
		}
	}
	n, err := r.w.Write(data)
	if err == nil {
		err = http.NewResponseController(r.w).Flush()
	}
	return n, err
}
