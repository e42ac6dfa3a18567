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
	// orderedEvents is whether events from different folders arrive in order.
	orderedEvents = runtime.GOOS == "linux"
)

// catchUp waits until every event so far has been handled, and reports whether
// it could. It makes a file, the cookie, in a watched place beside the manifest:
// when that file's event arrives, so have all the earlier ones.
func (wt *watch) catchUp(ctx context.Context) bool {
	w := wt.watcher
	cookieDir := wt.folder.work.Manifest + cookieSuffix
	w.mu.Lock()
	// Under a budget every scan must be a full one, since it counts the files.
	if !orderedEvents || w.budget > 0 || wt.polling || wt.stopped {
		w.mu.Unlock()
		return false
	}
	w.lastCookie++
	cookie := filepath.Join(cookieDir, strconv.Itoa(w.lastCookie))
	arrived := make(chan struct{})
	w.cookies[cookie] = arrived
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.cookies, cookie)
	}()

	if !wt.cookieDirWatched || touchCookie(cookie) != nil {
		// This is the first cookie, or somebody removed the folder.
		wt.cookieDirWatched = wt.watchCookieDir(cookieDir)
		if !wt.cookieDirWatched || touchCookie(cookie) != nil {
			return false
		}
	}
	select {
	case <-arrived:
		return true
	case <-time.After(cookieTimeout):
		wt.cookieDirWatched = false
	case <-w.done:
	case <-ctx.Done():
	}
	return false
}

// watchCookieDir makes the folder afresh and watches it, and reports whether it could.
func (wt *watch) watchCookieDir(cookieDir string) bool {
	w := wt.watcher
	w.fsnotifyMu.Lock()
	defer w.fsnotifyMu.Unlock()
	if wt.folder.watch.Load() != wt {
		return false // the watch has been stopped
	}
	w.removeStale()
	_ = w.events.Remove(cookieDir)
	return os.RemoveAll(cookieDir) == nil && os.Mkdir(cookieDir, 0o700) == nil && w.addWatch(cookieDir) == nil
}

func touchCookie(path string) error {
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		return err
	}
	return os.Remove(path)
}
