//go:build js

package toolbox

import (
	"runtime"
	"time"

	"tactus/app/internal/browser"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/helpers"
)

func hiring() compute.Hiring {
	start := func(receive func(protocol.Message), died func(string)) protocol.Worker {
		return browser.Spawn(true, receive, died)
	}
	return compute.Hiring{Start: start, Room: room, After: 300 * time.Millisecond, LeastWork: 3 * time.Millisecond}
}

// room is 0 while another run, in any tab, has helpers. The lock lasts as long as this worker.
func room() int {
	if _, held := (browser.Locks{}).Acquire("helpers", 0); !held && browser.HasLocks() {
		return 0
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	cores, memoryGB := browser.Device()
	return helpers.Device{Cores: cores, MemoryGB: memoryGB}.Room(memory.Sys)
}
