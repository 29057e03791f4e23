package helpers

import "cmp"

// Device is what a browser says of its machine. What it does not say is 0.
type Device struct {
	Cores    int
	MemoryGB float64
}

// Room returns how many helpers a device can afford, if each needs as many bytes as their leader has taken.
// All of them together get an eighth of its memory, since a phone ends a tab that takes much more.
func (d Device) Room(leaderBytes uint64) int {
	const (
		most        = 7
		usualGB     = 4 // only Chromium tells
		memoryShare = 1.0 / 8
		overhead    = 32 << 20 // of a worker, beyond Go's heap
	)
	budget := memoryShare * cmp.Or(d.MemoryGB, usualGB) * (1 << 30)
	workers := min(d.Cores, int(budget/float64(leaderBytes+overhead)))
	return min(max(workers-1, 0), most)
}
