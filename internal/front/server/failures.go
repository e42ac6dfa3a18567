package server

import (
	"net/netip"
	"strconv"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/time/rate"
)

const (
	freeFailures  = 20
	failureEvery  = 3 * time.Second
	mostAddresses = 4096
)

var retryAfter = strconv.Itoa(int(failureEvery.Seconds()))

// failures limits failed sign-ins by address. It is asked only after a token
// has failed, so that nobody can lock out those who share a proxy with them.
type failures struct {
	mu        sync.Mutex
	byAddress *simplelru.LRU[netip.Prefix, *rate.Limiter]
}

func newFailures() *failures {
	byAddress, _ := simplelru.NewLRU[netip.Prefix, *rate.Limiter](mostAddresses, nil) // fails only for a size below one
	return &failures{byAddress: byAddress}
}

// allow counts a failure, and reports whether its sender is within the limit.
func (f *failures) allow(remote string) bool {
	from, _ := netip.ParseAddrPort(remote)
	address := from.Addr().Unmap()
	// One IPv6 machine has a whole /64 to choose from.
	network, _ := address.Prefix(min(address.BitLen(), 64))

	f.mu.Lock()
	defer f.mu.Unlock()
	limiter, ok := f.byAddress.Get(network)
	if !ok {
		limiter = rate.NewLimiter(rate.Every(failureEvery), freeFailures)
		f.byAddress.Add(network, limiter)
	}
	return limiter.Allow()
}
