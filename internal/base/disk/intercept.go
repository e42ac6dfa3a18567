package disk

import (
	"sync"
	"sync/atomic"
)

// An Op is a kind of file-system call.
type Op string

// The calls that change files.
const (
	OpCreate  Op = "create"
	OpWrite   Op = "write"
	OpSync    Op = "sync"
	OpSyncDir Op = "sync folder"
	OpRename  Op = "rename"
	OpRemove  Op = "remove"
	OpMkdir   Op = "mkdir"
	OpTouch   Op = "touch"
	OpLink    Op = "link"
	// OpExchange swaps two files' names.
	OpExchange Op = "exchange"
	// OpSyncAll syncs the whole file system.
	OpSyncAll Op = "sync all"
	// OpCommit changes a file in place, durably and all or nothing, as a database does.
	OpCommit Op = "commit"
)

// A Call is one file-system call. Only a rename, a link and an exchange have To.
type Call struct {
	Op       Op
	Path, To string
}

// An Interceptor is called in place of a file-system call. It makes the real one by calling do.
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

// Perform runs do, which makes the call described, unless a test intercepts it.
// It is exported for callers that cannot use this package's other functions,
// because they work in an open folder or through a library.
func Perform(call Call, do func() error) error {
	if f := interceptor.Load(); f != nil {
		return (*f)(call, do)
	}
	return do()
}
