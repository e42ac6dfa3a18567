package terminal

import (
	"cmp"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progressDelay is how long work goes on before it is worth a progress bar.
const progressDelay = 300 * time.Millisecond

// A progressBar draws one task at a time. Errors in drawing are ignored.
type progressBar struct {
	to io.Writer // nil unless a person is watching

	mu    sync.Mutex
	began time.Time
	task  string
	total int
	bar   *progressbar.ProgressBar
}

// Progress shows how far long work has got. It is a progress.Reporter.
func (t *Terminal) Progress(task string, done, total int) {
	m := &t.progress
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.began.IsZero() {
		m.began = time.Now()
	}
	// Work of unknown length is shown at once, as it may not report again.
	tooEarly := total > 0 && time.Since(m.began) < progressDelay
	if m.to == nil || tooEarly {
		return
	}
	if m.bar == nil || task != m.task || total != m.total {
		m.clear()
		m.task, m.total = task, total
		m.bar = progressbar.NewOptions(cmp.Or(total, -1), // -1 is a spinner
			progressbar.OptionSetWriter(m.to), progressbar.OptionSetDescription(visible(task)),
			progressbar.OptionShowCount(), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(),
			progressbar.OptionThrottle(80*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = m.bar.Set(done)
}

// EndProgress takes the progress bar off the screen for good.
func (t *Terminal) EndProgress() {
	t.progress.mu.Lock()
	defer t.progress.mu.Unlock()
	t.progress.clear()
	t.progress.to = nil
}

func (m *progressBar) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
		m.bar = nil
	}
}
