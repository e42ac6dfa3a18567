// Package bounded reads input of any length in no more memory than its limit calls for.
package bounded

import (
	"errors"
	"io"
	"runtime"
	"slices"
)

// ErrTooLong means that the input goes on past the limit.
var ErrTooLong = errors.New("the input is longer than its limit")

const (
	firstChunk   = 2 << 10
	largestChunk = 1 << 20
	// collectFrom is the size from which refused input is freed at once.
	collectFrom = 32 << 20
)

// ReadAll reads r to its end. Unlike io.ReadAll on an io.LimitReader, it makes
// no second copy of input that is then refused.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	var chunks [][]byte
	var total int64
	chunk := make([]byte, 0, firstChunk)
	for {
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
		total += int64(n)
		switch {
		case total > limit:
			if total > collectFrom {
				runtime.GC() // otherwise a second such input would double the peak memory
			}
			return nil, ErrTooLong
		case err == io.EOF && chunks == nil:
			return chunk, nil
		case err == io.EOF:
			return slices.Concat(append(chunks, chunk)...), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			chunks = append(chunks, chunk)
			chunk = make([]byte, 0, min(total, largestChunk))
		}
	}
}
