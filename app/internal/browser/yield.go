//go:build js

package browser

import "syscall/js"

// Yield lets the events that are waiting be handled. A timer would do that too, but would take 4 ms.
func Yield() {
	channel := js.Global().Get("MessageChannel").New()
	_, _ = wait(func(arrived, _ js.Func) {
		channel.Get("port1").Set("onmessage", arrived)
		channel.Get("port2").Call("postMessage", nil)
	})
	channel.Get("port1").Call("close")
}
