package mail

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/outbound/journal"
)

// A queue is how far mail has come through the journal. It holds no text: a mail
// is written when it is sent, by the rights that its reader has then.
type queue struct {
	// Through is the ID up to which every mail has been sent or is in Waiting.
	Through journal.ID `json:"through"`
	Waiting []*waiting `json:"waiting,omitempty"`
}

// A waiting is a mail that has yet to tell one user of one action.
type waiting struct {
	User content.User `json:"user"`
	// After and First find the action: the ID to read from, and that of its first event.
	After journal.ID `json:"after"`
	First journal.ID `json:"first"`
	Time  time.Time  `json:"time"`

	failures int
	notUntil time.Time
}

// createQueue starts a queue at an ID, unless there is one.
func createQueue(file string, start journal.ID) error {
	_, err := os.Stat(file)
	if errors.Is(err, fs.ErrNotExist) {
		return queue{Through: start}.write(file)
	}
	return err
}

func readQueue(file string) (queue, error) {
	var q queue
	data, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(data, &q)
	}
	return q, err
}

func (q queue) write(file string) error {
	data, err := json.Marshal(q)
	if err != nil {
		return err
	}
	return disk.WriteFile(file, append(data, '\n'), 0o666)
}
