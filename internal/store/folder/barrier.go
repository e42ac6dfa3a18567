package folder

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"
)

const (
	cookieSuffix  = ".cookies"
	cookieTimeout = 2 * time.Second
	// oneQueue is whether events from different folders arrive in order.
	oneQueue = runtime.GOOS == "linux"
)

// catchUp waits until every event so far has been marked, and reports whether
// it could. It makes a file, the cookie, in a watched place beside the memory:
// when that file's event arrives, so have all the earlier ones.
func (wt *watch) catchUp(ctx context.Context) bool {
	w, jar := wt.watcher, wt.folder.mirror.Memory+cookieSuffix
	w.mu.Lock()
	if !oneQueue || wt.polling || wt.stopped {
		w.mu.Unlock()
		return false
	}
	w.serial++
	cookie, arrived := filepath.Join(jar, strconv.Itoa(w.serial)), make(chan struct{})
	w.cookies[cookie] = arrived
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.cookies, cookie)
	}()

	if !wt.jarWatched || dropCookie(cookie) != nil {
		if wt.jarWatched = wt.watchJar(jar); !wt.jarWatched || dropCookie(cookie) != nil {
			return false
		}
	}
	select {
	case <-arrived:
		return true
	case <-time.After(cookieTimeout):
		wt.jarWatched = false
	case <-w.done:
	case <-ctx.Done():
	}
	return false
}

func (wt *watch) watchJar(jar string) bool {
	w := wt.watcher
	w.kernel.Lock()
	defer w.kernel.Unlock()
	if wt.folder.watch.Load() != wt {
		return false
	}
	w.removeStale()
	_ = w.events.Remove(jar)
	return os.RemoveAll(jar) == nil && os.Mkdir(jar, 0o700) == nil && w.addWatch(jar) == nil
}

func dropCookie(path string) error {
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		return err
	}
	return os.Remove(path)
}
