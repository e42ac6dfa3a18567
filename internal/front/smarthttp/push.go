package smarthttp

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"

	"github.com/stet-content/stet/internal/front/pktline"
)

// A Hook does the work of Git's proc-receive hook in this process. Its
// arguments are the hook's standard input, output and error.
type Hook func(in io.Reader, out, messages io.Writer) error

// Push takes in a push's objects, and has hook decide on its refs.
func (s Server) Push(w http.ResponseWriter, r *http.Request, hook Hook) (err error) {
	body, err := requestBody(w, r, Push)
	if err != nil {
		return err
	}
	relay, err := newRelay()
	if err != nil {
		return err
	}
	out := newReply(w, Push, "result")
	cmd := s.command(r.Context(), r, Push)
	cmd.Stdin = &limitedPush{body: body, limit: s.PushLimit, out: out}
	cmd.Env = append(cmd.Env, "STET_RELAY=345") // tells the hook script to use the descriptors 3, 4 and 5
	cmd.ExtraFiles = relay.scriptEnds

	gitEnded := make(chan error, 1)
	go func() {
		defer closeAll(relay.scriptEnds)
		gitEnded <- run(cmd, out)
	}()
	// The hook runs on this goroutine, so that a panic in it ends only this request. Git is waited for even then.
	defer func() {
		closeAll([]*os.File{relay.out, relay.messages})
		err = errors.Join(err, <-gitEnded)
		relay.in.Close()
		// A client reads no answer until it has sent everything.
		_, _ = io.CopyN(io.Discard, r.Body, max(s.PushLimit, minDrainBytes))
	}()
	return hook(relay.in, relay.out, relay.messages)
}

// minDrainBytes is how much of a refused push is read, at least, before the connection is cut.
const minDrainBytes = 256 << 20

// A relay is the three pipes to the script that git runs as its hook. As only
// that git has them, nothing need prove to the daemon who is pushing.
type relay struct {
	in, out, messages *os.File
	scriptEnds        []*os.File // in the order of their descriptors, from 3
}

func newRelay() (relay, error) {
	var readers, writers []*os.File
	for range 3 {
		reader, writer, err := os.Pipe()
		if err != nil {
			closeAll(readers)
			closeAll(writers)
			return relay{}, err
		}
		readers = append(readers, reader)
		writers = append(writers, writer)
	}
	// The script writes to the first pipe, and reads from the other two.
	return relay{
		in: readers[0], out: writers[1], messages: writers[2],
		scriptEnds: []*os.File{writers[0], readers[1], readers[2]},
	}, nil
}

func closeAll(files []*os.File) {
	for _, f := range files {
		f.Close()
	}
}

// A limitedPush ends early at the limit, which makes git drop what it has
// read, and tells the user why.
type limitedPush struct {
	body        io.Reader
	limit, read int64
	out         io.Writer
}

func (l *limitedPush) Read(p []byte) (int, error) {
	n, err := l.body.Read(p)
	l.read += int64(n)
	if l.read <= l.limit {
		return n, err
	}
	const messageBand = "\x02" // the side band that git prints after "remote:"
	_, _ = l.out.Write(pktline.Line(fmt.Sprintf("%sthe push is over the push limit of %d bytes\n"+
		"hint: push fewer commits at a time, or have the operator raise limits.push in server.yaml", messageBand, l.limit)))
	return 0, io.EOF
}
