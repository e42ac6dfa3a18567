// Package disktest fails the file-system calls that pass through package disk, and
// simulates kills and power cuts. It sees only those calls: what git or the test
// itself writes counts as durable at once.
package disktest

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stet-content/stet/internal/base/disk"
)

// A Fault is one way for a call to go wrong.
type Fault string

const (
	// IOError fails one call with EIO.
	IOError Fault = "io-error"
	// DiskFull fails with ENOSPC the call, and every later one that needs space.
	DiskFull Fault = "disk-full"
	// Kill stops the process before the call: it and all later ones fail with
	// ErrStopped, and what was written stays.
	Kill Fault = "kill"
	// PowerCut is Kill, after which all that was not synced is lost.
	PowerCut Fault = "power-cut"
	// ReorderedCut is PowerCut, except that the last change of a name got to the
	// disk ahead of its turn. It finds a pointer written before its data.
	ReorderedCut Fault = "reordered-cut"
)

// Faults returns every kind of fault.
func Faults() []Fault { return []Fault{IOError, DiskFull, Kill, PowerCut, ReorderedCut} }

// ErrStopped is what calls return once the process is supposed to be dead.
var ErrStopped = errors.New("disktest: the process has stopped")

// A Disk watches the calls below one folder, and makes them one at a time.
type Disk struct {
	t     testing.TB
	root  string
	fault Fault
	at    int
	cut   bool // whether Recover loses what was not synced

	mu       sync.Mutex
	healed   bool
	counts   func(disk.Call) bool // nil counts every call
	calls    []disk.Call
	unsynced unsynced
}

var watching sync.Map // of *Disk, so that tests can run in parallel

// Watch makes fault strike the nth call below root, counting from 1; with n
// zero, none. All that root holds now counts as durable.
func Watch(t testing.TB, root string, fault Fault, n int) *Disk {
	t.Helper()
	disk.Intercept(route)
	d := &Disk{t: t, root: absolute(root), fault: fault, at: n, unsynced: newUnsynced()}
	d.cut = fault == PowerCut || fault == ReorderedCut
	watching.Store(d, true)
	t.Cleanup(func() { watching.Delete(d) })
	return d
}

// Each runs scenario as a subtest for each fault at each call in turn, ending
// with a run in which the fault strikes only after the last call. The scenario
// sets up fresh files, calls watch on their folder, does the work, calls
// [Disk.Recover], and checks what is left.
func Each(t *testing.T, scenario func(t *testing.T, watch func(root string) *Disk)) {
	t.Helper()
	for _, fault := range Faults() {
		for n, struck := 1, true; struck; n++ {
			var d *Disk
			passed := t.Run(fmt.Sprintf("%s-at-%d", fault, n), func(t *testing.T) {
				scenario(t, func(root string) *Disk {
					d = Watch(t, root, fault, n)
					return d
				})
				if d == nil || len(d.Calls()) == 0 {
					t.Fatal("the scenario made no watched call")
				}
			})
			if !passed && d != nil {
				t.Logf("the calls were %v", d.Calls())
			}
			struck = passed && d != nil && d.Struck()
		}
	}
}

// WithPowerCut makes Recover cut the power whatever the fault, to test what was
// done after an error. It returns d.
func (d *Disk) WithPowerCut() *Disk {
	d.cut = true
	return d
}

// Counting has the fault strike the nth of the calls that counts accepts. It is
// asked about each call in order, up to that one. It returns d.
func (d *Disk) Counting(counts func(disk.Call) bool) *Disk {
	d.counts = counts
	return d
}

// Fault returns the fault that d was given.
func (d *Disk) Fault() Fault { return d.fault }

// Calls returns the calls counted so far, failed ones included.
func (d *Disk) Calls() []disk.Call {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.calls)
}

// Struck reports whether the fault has failed a call.
func (d *Disk) Struck() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.struck()
}

func (d *Disk) struck() bool { return d.at > 0 && len(d.calls) >= d.at }

// Heal lets every later call succeed, uncounted. What is unsynced stays so.
func (d *Disk) Heal() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.healed = true
}

// Recover ends the watch and leaves the folder as a restart would find it. A
// power cut that has not struck yet strikes now, after the work was acknowledged.
func (d *Disk) Recover() {
	d.t.Helper()
	watching.Delete(d)
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.cut {
		if err := d.unsynced.lose(d.fault == ReorderedCut); err != nil {
			d.t.Fatalf("simulating the power cut: %v", err)
		}
	}
	d.unsynced = newUnsynced()
}

func route(call disk.Call, do func() error) error {
	call.Path = absolute(call.Path)
	if call.To != "" {
		call.To = absolute(call.To)
	}
	for key := range watching.Range {
		if d := key.(*Disk); within(call.Path, d.root) {
			return d.perform(call, do)
		}
	}
	return do()
}

func (d *Disk) perform(call disk.Call, do func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.healed {
		return d.unsynced.track(call, do)
	}
	if d.counts == nil || d.struck() || d.counts(call) {
		d.calls = append(d.calls, call)
	}
	if err := d.failure(call); err != nil {
		return fmt.Errorf("%s %s: %w", call.Op, call.Path, err)
	}
	return d.unsynced.track(call, do)
}

func (d *Disk) failure(call disk.Call) error {
	first := len(d.calls) == d.at
	switch {
	case !d.struck():
		return nil
	case d.fault == IOError && !first:
		return nil // an I/O error strikes only once
	case d.fault == IOError:
		return syscall.EIO
	case d.fault != DiskFull:
		return ErrStopped
	case first || call.Op == disk.OpCreate || call.Op == disk.OpWrite || call.Op == disk.OpMkdir || call.Op == disk.OpCommit:
		return syscall.ENOSPC
	default:
		return nil
	}
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

func within(path, dir string) bool {
	return path == dir || strings.HasPrefix(path, dir+string(filepath.Separator))
}
