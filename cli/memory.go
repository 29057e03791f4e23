package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector allows about 48 MiB of garbage between collections. A run keeps most of what
// it allocates, so Go's rule of doubling wastes time on a small one and memory on a large one.
func paceCollector() {
	const garbage = 48 << 20
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*garbage/(live[0].Value.Uint64()+1), 5), 400)))
	runtime.AddCleanup(new([64]byte), func(int) { paceCollector() }, 0) // runs after the next collection
}
