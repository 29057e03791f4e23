//go:build js

package browser

import "syscall/js"

// Device returns how many workers can run at once, and roughly how much memory the machine has.
// What the browser does not say is 0, and so is the first where a worker cannot start another.
func Device() (cores int, memoryGB float64) {
	number := func(name string) float64 {
		if v := js.Global().Get("navigator").Get(name); v.Truthy() {
			return v.Float()
		}
		return 0
	}
	if js.Global().Get("Worker").Truthy() {
		cores = int(number("hardwareConcurrency"))
	}
	return cores, number("deviceMemory")
}
