package terminal

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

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

// A stream is stdout or stderr.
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

// line is the one place that prints text, so nothing escapes visible.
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
