package disk

import (
	"sync"
	"sync/atomic"
)

// An Op is a kind of file-system call.
type Op string

// The calls that this package makes.
const (
	OpCreate  Op = "create"
	OpWrite   Op = "write"
	OpSync    Op = "sync"
	OpSyncDir Op = "sync folder"
	OpRename  Op = "rename"
	OpRemove  Op = "remove"
	OpMkdir   Op = "mkdir"
	OpTouch   Op = "touch"
)

// A Call is one file-system call. Only a rename has To.
type Call struct {
	Op       Op
	Path, To string
}

// An Interceptor stands in for a call, which do really makes.
type Interceptor func(call Call, do func() error) error

var (
	interceptor atomic.Pointer[Interceptor]
	installOnce sync.Once
)

// Intercept sends every later call through f. It is for package disktest, and
// only its first use in a process has an effect.
func Intercept(f Interceptor) {
	installOnce.Do(func() { interceptor.Store(&f) })
}

func perform(call Call, do func() error) error {
	if f := interceptor.Load(); f != nil {
		return (*f)(call, do)
	}
	return do()
}
