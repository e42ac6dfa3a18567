package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// delayFirstCollection lets the heap reach 8 MB, not 4, before its garbage is
// first collected. Starting the libraries takes nearly 4, so even the shortest
// command would pay for a collection. Later ones come at the usual pace.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(200)
	garbage := new([64]byte) // a smaller one could share its block with something that lives on
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
