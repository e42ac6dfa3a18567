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

// ReadAll reads r to its end. Unlike io.ReadAll on an io.LimitReader, it makes
// no second copy of input that is then refused.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	const first, largest, collectFrom = 2 << 10, 1 << 20, 32 << 20
	var chunks [][]byte
	chunk, total := make([]byte, 0, first), int64(0)
	for {
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk, total = chunk[:len(chunk)+n], total+int64(n)
		switch {
		case total > limit:
			if total > collectFrom {
				runtime.GC() // or the next such input would lie beside this one
			}
			return nil, ErrTooLong
		case err == io.EOF && chunks == nil:
			return chunk, nil
		case err == io.EOF:
			return slices.Concat(append(chunks, chunk)...), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			chunks, chunk = append(chunks, chunk), make([]byte, 0, min(total, largest))
		}
	}
}
