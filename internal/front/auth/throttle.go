package auth

import (
	"net/netip"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/time/rate"
)

const (
	// FreeFailures is how many sign-ins from one address may fail in a row.
	FreeFailures = 20
	// FailureInterval is how often it may fail after those.
	FailureInterval = 3 * time.Second

	maxAddresses = 4096
)

// A Throttle limits failed sign-ins by address. Ask it only after a credential
// has failed, so that nobody can lock out those who share a proxy with them.
type Throttle struct {
	mu        sync.Mutex
	byAddress *simplelru.LRU[netip.Prefix, *rate.Limiter]
}

// NewThrottle returns a throttle that has seen no failures.
func NewThrottle() *Throttle {
	byAddress, _ := simplelru.NewLRU[netip.Prefix, *rate.Limiter](maxAddresses, nil) // fails only for a size below one
	return &Throttle{byAddress: byAddress}
}

// Allow counts a failure, and reports whether its sender is within the limit.
func (t *Throttle) Allow(remote string) bool {
	from, _ := netip.ParseAddrPort(remote)
	address := from.Addr().Unmap()
	// One IPv6 machine has a whole /64 to choose from.
	network, _ := address.Prefix(min(address.BitLen(), 64))

	t.mu.Lock()
	defer t.mu.Unlock()
	limiter, ok := t.byAddress.Get(network)
	if !ok {
		limiter = rate.NewLimiter(rate.Every(FailureInterval), FreeFailures)
		t.byAddress.Add(network, limiter)
	}
	return limiter.Allow()
}
