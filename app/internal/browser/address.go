//go:build js

package browser

import (
	"strings"
	"syscall/js"
)

// Fragment returns what follows the # in the page's address.
func Fragment() string {
	return strings.TrimPrefix(js.Global().Get("location").Get("hash").String(), "#")
}

// DropFragment takes that out of the address, so that a reload does not follow it again.
func DropFragment() {
	defer catch(new(error)) // a sandboxed frame may refuse
	location := js.Global().Get("location")
	address := location.Get("pathname").String() + location.Get("search").String()
	js.Global().Get("history").Call("replaceState", nil, "", address)
}
