package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector allows about 48 MiB of garbage between collections. A run keeps most of what
// it allocates, so Go's rule of doubling wastes time on a small one and memory on a large one.
// A very large heap may grow by a share, since each collection has to go through all of it.
func paceCollector() {
	const firstPercent = 800 // of the 4 MiB at which Go would first collect; a fit of 10,000 TOAs then never does
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(firstPercent)
		afterCollection(keepPace)
	}
}

func keepPace() {
	const garbage = 48 << 20
	const leastPercent, mostPercent = 15, 400 // of the live heap
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := 100 * garbage / (live[0].Value.Uint64() + 1)
	debug.SetGCPercent(int(min(max(percent, leastPercent), mostPercent)))
	afterCollection(keepPace)
}

func afterCollection(do func()) { runtime.AddCleanup(new([64]byte), func(int) { do() }, 0) }
