package server

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/workspace"
)

// heartbeat is how often a quiet stream sends something. It is well within stallTimeout, and within the idle limits of proxies.
var heartbeat = 15 * time.Second

// recheckInterval is how often a quiet stream checks that its caller is still signed in.
const recheckInterval = time.Second

// serveEvents streams what happens as server-sent events.
func serveEvents(h *host) handler {
	return func(x *exchange) {
		after, err := streamStart(h, x)
		if err != nil {
			x.reply(nil, err)
			return
		}
		x.Header().Set("Content-Type", api.EventStream.MediaType)
		x.Header().Set("X-Accel-Buffering", "no") // or nginx holds the events back
		if !sendNow(x, firstFrame(after)) || x.request.Method == http.MethodHead {
			return
		}
		ctx, cancel := h.untilStopping(x.request.Context())
		defer cancel()
		lastSent := time.Now()
		for {
			result, err := workspace.Events{After: &after, Wait: recheckInterval}.Run(ctx, x.caller.Session)
			if err != nil || !x.caller.StillSignedIn(x.request) {
				return // the client connects again, and is told why if it is refused
			}
			after = result.Next
			if len(result.Events) == 0 && time.Since(lastSent) < heartbeat {
				continue
			}
			lastSent = time.Now()
			if !sendNow(x, frames(result)) {
				return
			}
		}
	}
}

// streamStart returns the ID that the stream follows. The header comes first,
// as a browser that connects again sends the URL that it began with.
func streamStart(h *host, x *exchange) (workspace.EventID, error) {
	if h.url == "" {
		return 0, problem.New(problem.Usage, "only the daemon streams events").Try("start it with: %s", problem.Stet("serve"))
	}
	now, err := workspace.Events{}.Run(x.request.Context(), x.caller.Session)
	given := x.request.Header.Get(api.LastEventHeader)
	if given == "" {
		given = x.request.URL.Query().Get(api.LastEventParameter)
	}
	if given == "" || err != nil {
		return now.Next, err
	}
	after, err := journal.ParseID(given)
	if err != nil {
		return 0, problem.New(problem.Usage, "%.40q is not the ID of an event", given).
			Try("send the last id that this stream gave, or none to start from now")
	}
	return after, nil
}

// firstFrame has an ID, so that a client that is cut off before any event still resumes.
// It has data too, since some clients take no ID from a frame without any.
func firstFrame(id workspace.EventID) []byte {
	const frame = "retry: 1000\nid: %[1]s\nevent: %[2]s\n" + `data: {"id":"%[1]s","type":"%[2]s"}` + "\n\n"
	return fmt.Appendf(nil, frame, id, api.ConnectedEvent)
}

// frames returns events as they are sent, or a heartbeat if there are none.
// That has an ID too, so a client that may read little does not fall behind.
func frames(result workspace.EventsResult) (text []byte) {
	if len(result.Events) == 0 {
		return fmt.Appendf(nil, ": heartbeat\nid: %s\n\n", result.Next)
	}
	for _, event := range result.Events {
		data, _ := json.Marshal(event) // plain data cannot fail, and comes out as one line
		text = fmt.Appendf(text, "id: %s\nevent: %s\ndata: %s\n\n", event.ID, event.Type, data)
	}
	return text
}

// sendNow writes and flushes, and reports whether the client is still there.
func sendNow(x *exchange, text []byte) bool {
	_, err := x.Write(text)
	return err == nil && http.NewResponseController(x).Flush() == nil
}

// untilStopping returns a context that also ends when the server begins to stop.
func (h *host) untilStopping(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		select {
		case <-h.stopping:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}
