package folder

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// descriptorBudget returns how many descriptors watches may hold, or zero if they need none.
//
// With kqueue, on macOS and the BSDs, a watch holds one for its folder and one for
// each name in it. Half of the process's are left for packs, connections and hooks.
func descriptorBudget(system string, limit uint64) int {
	switch system {
	case "darwin", "freebsd", "openbsd", "netbsd", "dragonfly":
		// The limit may be given as endless, and the system's own table is shared with every other program.
		const most = 10_000
		return int(max(min(limit/2, most), 1))
	}
	return 0
}

// afford charges the watch of the folder p to the budget. If that is overspent, it
// turns the whole Folder to polling. Every scan counts again, since files come and go.
// The caller holds watcher.fsnotifyMu.
func (wt *watch) afford(p content.Path, d *osdir.Dir) bool {
	w := wt.watcher
	if w.budget == 0 {
		return true
	}
	names, _ := d.Names() // a folder that cannot be listed costs only itself
	w.mu.Lock()
	if _, isWatched := wt.watched[p]; isWatched {
		cost := 1 + len(names)
		w.descriptors += cost - wt.descriptors[p]
		wt.descriptors[p] = cost
	}
	overspent := w.descriptors > w.budget && !wt.polling
	w.mu.Unlock()
	if overspent {
		wt.startPolling(fmt.Errorf("watching it would hold more than %d files open: open only part of a large workspace, or close some", w.budget))
	}
	return !overspent
}
