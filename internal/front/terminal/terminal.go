// Package terminal prints results and problems for people. All text goes
// through one place that makes control characters visible, so content can
// never move the cursor or retitle a window.
package terminal

import (
	"io"
	"os"
)

// A Terminal has results on stdout, and problems and progress on stderr.
type Terminal struct {
	out, err stream
	progress progressBar
	origin   Origin
}

// New returns a Terminal that uses colour only on a real one.
func New(stdout, stderr io.Writer) *Terminal {
	t := &Terminal{out: newStream(stdout), err: newStream(stderr)}
	if t.err.interactive && os.Getenv("TERM") != "dumb" {
		t.progress.to = stderr
	}
	return t
}

// Line prints one line of a result.
func (t *Terminal) Line(format string, args ...any) { t.out.line(plain.of(format, args...)) }

// Bytes prints data exactly as it is.
func (t *Terminal) Bytes(data []byte) { _, _ = t.out.w.Write(data) } // Flush reports a failure

// Private prints a line on stderr, but only if a person is reading it.
func (t *Terminal) Private(format string, args ...any) {
	if t.err.interactive {
		t.errLine(plain.of(format, args...))
	}
}

// Flush writes out the result, and reports whether all of it could be written.
func (t *Terminal) Flush() error { return t.out.w.Flush() }

// errLine prints a line on stderr, after all that stdout has so far.
func (t *Terminal) errLine(spans ...span) {
	_ = t.Flush() // the failure is kept for the last Flush
	t.err.line(spans...)
	_ = t.err.w.Flush() // there is nowhere left to report it
}
