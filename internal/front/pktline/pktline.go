// Package pktline reads and writes the lines of Git's wire protocol, each of
// which starts with its length.
package pktline

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

const (
	prefix = 4
	flush  = "0000"
)

// Line returns one line of text, encoded.
func Line(text string) []byte { return fmt.Appendf(nil, "%04x%s\n", prefix+len(text)+1, text) }

// Section returns lines, and the flush that ends them.
func Section(lines ...string) []byte {
	var data []byte
	for _, line := range lines {
		data = append(data, Line(line)...)
	}
	return append(data, flush...)
}

// ReadSection reads lines up to a flush. The error is io.EOF if the input ends between lines.
func ReadSection(r io.Reader) ([]string, error) {
	var lines []string
	for {
		var head [prefix]byte
		if _, err := io.ReadFull(r, head[:]); err != nil || string(head[:]) == flush {
			return lines, err
		}
		length, err := strconv.ParseUint(string(head[:]), 16, 16)
		if err != nil || length < prefix {
			return nil, fmt.Errorf("%q is not the length of a line of Git's protocol", head)
		}
		line := make([]byte, length-prefix)
		if _, err := io.ReadFull(r, line); err != nil {
			return nil, io.ErrUnexpectedEOF
		}
		lines = append(lines, strings.TrimSuffix(string(line), "\n"))
	}
}
