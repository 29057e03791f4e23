//go:build js

// Package browser is the browser's services other than the document: the network,
// storage, locks and workers. Functions that wait for the browser block, and so
// must run in a goroutine of their own rather than in an event handler.
package browser

import (
	"errors"
	"fmt"
	"syscall/js"
)

// Once returns a callback that frees itself when it is called.
func Once(run func(js.Value)) js.Func {
	var f js.Func
	f = js.FuncOf(func(_ js.Value, args []js.Value) any {
		f.Release()
		run(first(args))
		return nil
	})
	return f
}

func first(args []js.Value) js.Value {
	if len(args) == 0 {
		return js.Undefined()
	}
	return args[0]
}

func handler(run func(js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		run(first(args))
		return nil
	})
}

// wait blocks until one of the callbacks that it gives to start is called.
func wait(start func(succeed, fail js.Func)) (value js.Value, err error) {
	done := make(chan struct{})
	succeed := handler(func(v js.Value) {
		value = v
		close(done)
	})
	defer succeed.Release()
	fail := handler(func(v js.Value) {
		err = describe(v)
		close(done)
	})
	defer fail.Release()
	start(succeed, fail)
	<-done
	return value, err
}

// Await waits for a promise.
func Await(promise js.Value) (js.Value, error) { return AwaitCall(promise, "then") }

// AwaitCall waits for a method that takes a callback for success and one for failure.
func AwaitCall(object js.Value, method string) (js.Value, error) {
	return wait(func(succeed, fail js.Func) { object.Call(method, succeed, fail) })
}

// describe makes an error of an exception, or of an event whose target has one.
func describe(v js.Value) error {
	if v.Type() != js.TypeObject {
		return errors.New(v.String())
	}
	if target := v.Get("target"); target.Truthy() && target.Get("error").Truthy() {
		v = target.Get("error")
	}
	if v.Get("name").String() == "QuotaExceededError" {
		return errors.New("its storage is full")
	}
	if message := v.Get("message"); message.Truthy() {
		return errors.New(message.String())
	}
	return errors.New("the browser refused")
}

// catch, when deferred, turns an exception or a missing feature into an error.
func catch(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case js.Error:
		*err = describe(thrown.Value)
	default:
		*err = fmt.Errorf("the browser refused (%v)", thrown)
	}
}

// Array copies bytes to a Uint8Array.
func Array(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// Bytes copies the bytes of an ArrayBuffer.
func Bytes(buffer js.Value) []byte {
	array := js.Global().Get("Uint8Array").New(buffer)
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

// loader returns what loader.js offers the program.
func loader() js.Value { return js.Global().Get("tactus") }
