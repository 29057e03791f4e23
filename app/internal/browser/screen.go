//go:build js

package browser

import "syscall/js"

// Screen is that of an exhibit. Its methods block, and a browser is free to refuse either.
type Screen struct{ wakeLock js.Value }

// Fill has the page take the whole screen. It must follow closely on a touch or a click.
func (*Screen) Fill() {
	defer catch(new(error)) // a browser may lack the call
	document := js.Global().Get("document")
	if !document.Get("fullscreenElement").Truthy() {
		_, _ = Await(document.Get("documentElement").Call("requestFullscreen"))
	}
}

// KeepAwake stops the screen from going dark for as long as the page is in view.
func (s *Screen) KeepAwake() {
	defer catch(new(error))
	locks := js.Global().Get("navigator").Get("wakeLock")
	held := s.wakeLock.Truthy() && !s.wakeLock.Get("released").Bool()
	if !locks.Truthy() || held {
		return
	}
	if lock, err := Await(locks.Call("request", "screen")); err == nil {
		s.wakeLock = lock
	}
}
