package webhook

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/settings"
)

// A cursor is the file that holds the ID of the last event delivered to one webhook.
type cursor string

// openCursors returns a cursor for each webhook. It creates the missing ones at start,
// and removes those of webhooks that are no longer configured.
func openCursors(dir string, webhooks []settings.Webhook, start journal.ID) ([]cursor, error) {
	files, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	unused := map[string]bool{}
	for _, file := range files {
		unused[filepath.Join(dir, file.Name())] = true
	}
	var cursors []cursor
	repeats := map[string]int{}
	for _, webhook := range webhooks {
		// By URL alone, so that a new secret or list of events keeps what is waiting.
		sum := sha256.Sum256([]byte(webhook.URL))
		path := filepath.Join(dir, fmt.Sprintf("%x-%d", sum[:8], repeats[webhook.URL]))
		repeats[webhook.URL]++
		if !unused[path] {
			if err := disk.MkdirAll(dir, 0o777); err != nil {
				return nil, err
			}
			if err := disk.WriteFile(path, []byte(start.String()+"\n"), 0o666); err != nil {
				return nil, err
			}
		}
		delete(unused, path)
		cursors = append(cursors, cursor(path))
	}
	for path := range unused {
		_ = os.Remove(path) // the next process tries again
	}
	return cursors, nil
}

// read returns zero for a damaged cursor, so that the whole journal is sent again.
func (c cursor) read() journal.ID {
	data, _ := os.ReadFile(string(c))
	id, err := journal.ParseID(strings.TrimSpace(string(data)))
	if err != nil {
		return 0
	}
	return id
}

// write needs no sync: a cursor that falls back only repeats deliveries.
func (c cursor) write(id journal.ID) error {
	file, err := os.OpenFile(string(c), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	n, err := file.WriteString(id.String() + "\n")
	return errors.Join(err, file.Truncate(int64(n)), file.Close())
}
