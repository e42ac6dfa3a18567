// Package terminal prints results and problems for people. All text goes
// through one place that makes control characters visible, so content can
// never move the cursor or retitle a window.
package terminal

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// A Terminal has results on stdout, and problems and progress on stderr.
type Terminal struct {
	out, err stream
	progress meter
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
		t.aside(plain.of(format, args...))
	}
}

// Flush writes out the result, and reports whether all of it could be written.
func (t *Terminal) Flush() error { return t.out.w.Flush() }

// aside prints a line on stderr, after all that stdout has so far.
func (t *Terminal) aside(spans ...span) {
	_ = t.Flush() // the failure is kept for the last Flush
	t.err.line(spans...)
	_ = t.err.w.Flush() // there is nowhere left to report it
}

// A style is the parameter of a terminal's "select graphic rendition" sequence.
type style string

const (
	plain       style = ""
	bold        style = "1"
	faint       style = "2"
	red         style = "31"
	green       style = "32"
	yellow      style = "33"
	cyan        style = "36"
	removedWord style = "7;31"
	addedWord   style = "7;32"
)

// A span is text in one style. It is not yet safe to print.
type span struct {
	style style
	text  string
}

func (s style) of(format string, args ...any) span { return span{s, fmt.Sprintf(format, args...)} }

type stream struct {
	w           *bufio.Writer
	interactive bool
	colour      bool
}

func newStream(w io.Writer) stream {
	file, ok := w.(*os.File)
	interactive := ok && term.IsTerminal(int(file.Fd()))
	colour := interactive && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	return stream{bufio.NewWriter(w), interactive, colour}
}

func (s stream) line(spans ...span) {
	for _, span := range spans {
		if s.colour && span.style != plain && span.text != "" {
			fmt.Fprintf(s.w, "\x1b[%sm%s\x1b[0m", span.style, visible(span.text))
		} else {
			fmt.Fprint(s.w, visible(span.text))
		}
	}
	fmt.Fprintln(s.w)
}
