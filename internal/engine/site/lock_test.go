package site_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/site"
)

func TestASiteHasOneOpenerAndOneWriter(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, nil)
	if _, err := site.Open(t.Context(), s.Dir(), site.Options{NoWait: true}); !errors.Is(err, site.ErrLocked) {
		t.Errorf("a second Open gave %v, want ErrLocked", err)
	}

	testsite.Check(t, s.Acquire(t.Context()))
	if s.TryAcquire() {
		t.Fatal("the write lock was taken twice")
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Acquire(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled wait gave %v", err)
	}
	s.Release()
	if !s.TryAcquire() {
		t.Fatal("the write lock was not released")
	}
	s.Release()
}
