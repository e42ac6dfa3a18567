package bounded

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestInputIsReadUpToItsLimitAndNoFurther(t *testing.T) {
	for _, size := range []int{0, 1, 2048, 2049, 4096, 3 << 20} {
		text := strings.Repeat("0123456", size/7+1)[:size]
		if got, err := ReadAll(iotest.HalfReader(strings.NewReader(text)), int64(size)); err != nil || got == nil || string(got) != text {
			t.Errorf("%d bytes at the limit: got %d, %v", size, len(got), err)
		}
		if _, err := ReadAll(iotest.DataErrReader(strings.NewReader(text+"x")), int64(size)); !errors.Is(err, ErrTooLong) {
			t.Errorf("a byte past a limit of %d: %v", size, err)
		}
	}
}

func TestInputThatIsCutShortIsAnError(t *testing.T) {
	cut := io.MultiReader(strings.NewReader("half"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := ReadAll(cut, 100); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}
