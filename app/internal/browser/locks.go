//go:build js

package browser

import (
	"syscall/js"
	"time"
)

// Locks is storage.Locks on the Web Locks API.
type Locks struct{}

// HasLocks reports whether the browser offers that, which on plain HTTP it does not.
func HasLocks() bool { return js.Global().Get("navigator").Get("locks").Truthy() }

// Acquire implements storage.Locks.
func (Locks) Acquire(name string, patience time.Duration) (release func(), ok bool) {
	options := map[string]any{"ifAvailable": true}
	if patience > 0 {
		options = map[string]any{"signal": js.Global().Get("AbortSignal").Call("timeout", patience.Milliseconds())}
	}
	return acquire(name, options)
}

func acquire(name string, options map[string]any) (release func(), ok bool) {
	letGo, err := Await(loader().Call("lock", "tactus-"+name, options))
	if err != nil || !letGo.Truthy() {
		return nil, false
	}
	return func() { letGo.Invoke() }, true
}
