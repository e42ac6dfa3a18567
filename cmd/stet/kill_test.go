//go:build unix

package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	killRounds = flag.Int("kill.rounds", 36, "how many rounds TestKill plays")
	killSeed   = flag.Uint64("kill.seed", 1, "chooses the work and the moments of TestKill")
)

// roundsPerSite lets a site grow until it is packed, and keeps git fsck quick.
const roundsPerSite = 50

// A victim is what a round kills.
type victim string

const (
	daemonOverHTTP   victim = "the daemon, serving HTTP"
	daemonOverSocket victim = "the daemon, serving its socket"
	commandAlone     victim = "a command with no daemon"
	commandOfDaemon  victim = "a command that the daemon serves"
	daemonStarting   victim = "the daemon, recovering from a kill"
)

var victims = []victim{daemonOverHTTP, commandAlone, daemonOverSocket, commandAlone, daemonOverHTTP, commandOfDaemon, daemonOverHTTP}

// Each round works on a site with the real program, kills it with SIGKILL, and
// compares what the next start makes of it with what was acknowledged. A seed
// fixes the choices, but not how far a process gets before the signal lands.
func TestKill(t *testing.T) {
	if testing.Short() {
		t.Skip("kills are slow: make test-all runs it")
	}
	t.Parallel()
	counts := &tally{counts: map[string]int{}}
	t.Cleanup(func() { t.Log("\n", counts) })
	for first := 0; first < *killRounds; first += roundsPerSite {
		t.Run(fmt.Sprint("site", first/roundsPerSite), func(t *testing.T) {
			t.Parallel()
			k := newKillSite(t, rand.New(rand.NewPCG(*killSeed, uint64(first))), counts)
			for i := first; i < min(first+roundsPerSite, *killRounds); i++ {
				// The two lengths have no common factor, so every pair comes up.
				k.play(victims[i%len(victims)], k.lanes[i%len(k.lanes)])
			}
		})
	}
}

// play is one round.
func (k *killSite) play(v victim, l *lane) {
	k.story = nil
	k.hooks.refusing.Store(k.random.IntN(2) == 0)
	r := k.newRound(v)
	lanes := []*lane{l}
	if other := pick(k.random, k.lanes); other != l && k.random.IntN(3) == 0 {
		lanes = append(lanes, other)
	}
	r.workUntilKilled(lanes)
	found := k.wreckage()

	if l.folder && k.random.IntN(2) == 0 {
		k.must(l.editMeanwhile(k))
	}
	if k.random.IntN(4) == 0 || l.now.status == "scheduled" {
		k.killWhileStarting()
	}
	k.recover(k.random.IntN(2) == 0)
	for _, l := range lanes {
		if l.unanswered {
			found = append(found, "a change that was stored and not acknowledged")
		}
	}
	k.counts.add("rounds", "killed "+string(v))
	k.counts.addWreckage(found)
	for _, l := range lanes {
		if l.cut != "" {
			k.counts.add("cut short " + string(l.cut))
		}
	}
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// A tally says how much of the killing was to any purpose.
type tally struct {
	mu     sync.Mutex
	counts map[string]int
}

func (t *tally) add(names ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, name := range names {
		t.counts[name]++
	}
}

func (t *tally) addWreckage(found []string) {
	if len(found) > 0 {
		t.add("left a write half done")
	}
	for _, what := range slices.Compact(found) {
		t.add("left " + what)
	}
}

func (t *tally) String() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(t.counts)) {
		fmt.Fprintf(&text, "%5d  %s\n", t.counts[name], name)
	}
	return text.String()
}

// Git and its hook once waited for each other for ever.
func TestAPushEndsWithTheDaemonThatWasTakingIt(t *testing.T) {
	t.Parallel()
	k := newKillSite(t, rand.New(rand.NewPCG(1, 1)), nil)
	k.must(os.WriteFile(filepath.Join(k.dir, "site", "hooks", "pre-save"), []byte("#!/bin/sh\nkill -9 $PPID\n"), 0o755))
	r := k.newRound(daemonOverHTTP)
	clone := k.lanes[slices.IndexFunc(k.lanes, func(l *lane) bool { return l.name == "clone" })]
	if err := clone.inClone().run(r); err == nil {
		t.Error("the push was acknowledged")
	}
	k.kill(r.daemon)
	k.awaitOrphans()
	k.expectOrphans()
}
