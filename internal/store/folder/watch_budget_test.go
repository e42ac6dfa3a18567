package folder

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestOnlyKqueueHasADescriptorBudget(t *testing.T) {
	same(t, "Linux", descriptorBudget("linux", 256), 0)
	same(t, "Windows", descriptorBudget("windows", 0), 0)
	same(t, "macOS", descriptorBudget("darwin", 256), 128)
	same(t, "macOS with no limit", descriptorBudget("darwin", 1<<63-1), 10_000)
	same(t, "macOS with an unknown limit", descriptorBudget("darwin", 0), 1)
}

func TestFoldersPastTheDescriptorBudgetArePolled(t *testing.T) {
	w := newWatcher(t)
	w.budget = descriptorBudget("darwin", 40)
	w.timing.poll = 10 * time.Millisecond
	wantHealth := func(mode string, watches, descriptors int) {
		t.Helper()
		h := w.Health()
		w.mu.Lock()
		defer w.mu.Unlock()
		same(t, "mode, watches and descriptors", fmt.Sprint(h.Mode, h.Watches, w.descriptors), fmt.Sprint(mode, watches, descriptors))
	}
	small := newSite(t)
	small.followFiles(files{"d/a": "1", "d/b": "1"})
	smallCalls := small.watchWith(w)
	wantHealth("events", 2, 5)

	// A large folder is polled from the start, and leaves the small one its watches.
	large := newSite(t)
	large.followFiles(many(20, "1"))
	largeCalls := large.watchWith(w)
	wantHealth("polling", 2, 5)
	if failure := w.Health().Error; !strings.Contains(failure, "20 files open") {
		t.Errorf("health says %q", failure)
	}
	large.write("d19/f00019", "2")
	large.awaitCall(largeCalls, files{"d19/f00019": "1 > 2"})

	// The small one grows past the budget.
	for i := range 20 {
		small.write(fmt.Sprint("d/new", i), "1")
	}
	small.save()
	small.write("d/a", "2")
	small.awaitCall(smallCalls, files{"d/a": "1 > 2"})
	wantHealth("polling", 0, 0)
}
