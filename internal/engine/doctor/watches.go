package doctor

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
)

// watchLimit returns how many folders one user may watch, or 0 if the system does not say.
func watchLimit() int {
	text, _ := os.ReadFile("/proc/sys/fs/inotify/max_user_watches")
	limit, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	return limit
}

// examineWatches compares the folders to watch with the limit, and warns of a
// watcher that polls or overflows. Polling is slower but loses nothing, so these are only warnings.
func examineWatches(needed, limit int, watcher folder.Health) Findings {
	f := Findings{Part: Watches, Examined: problem.Count(needed, "folder") + " to watch"}
	raise := "raise the limit on open files: ulimit -n"
	if limit > 0 {
		f.Examined += fmt.Sprintf(", and a limit of %d", limit)
		raise = fmt.Sprintf("raise the limit, as root: sysctl fs.inotify.max_user_watches=%d", 2*max(needed, limit))
	}
	switch {
	case watcher.Mode == "polling" && watcher.Watches == 0 && limit > needed:
		f.Warnings.Add(finding("there are no file events, so edits are noticed late: %s", watcher.Error).
			Try("raise fs.inotify.max_user_instances or stop other programs that watch files, then restart the daemon"))
	case watcher.Mode == "polling":
		f.Warnings.Add(finding("the daemon ran out of watches, so it notices edits late: %s", watcher.Error).
			Try("%s; then restart the daemon", raise))
	case limit > 0 && needed > limit/2:
		f.Warnings.Add(finding("the site needs %d of the %d watches that this user's programs share", needed, limit).
			Try("%s", raise))
	}
	if watcher.Overflows > 0 {
		f.Warnings.Add(finding("file events overflowed %s, and every folder had to be scanned", problem.Count(watcher.Overflows, "time")).
			Try("no edit was missed; if it keeps happening, raise fs.inotify.max_queued_events"))
	}
	return f
}
