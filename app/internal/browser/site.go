//go:build js

package browser

import (
	"context"
	"errors"
	"fmt"
	"syscall/js"
	"time"

	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/indexeddb"
)

// SiteURL returns the address of the site's folder. Several sites may share a
// host and so its storage, which is why the names of databases include it.
func SiteURL() string { return loader().Get("site").String() }

// Listing returns the JSON listing of the site's data and examples.
func Listing() []byte {
	return []byte(loader().Get("listing").String())
}

// FirstVisit reports whether the loader took the visitor for a new one, and so fetched the example's files early.
func FirstVisit() bool {
	early := loader().Get("fetched")
	return early.Truthy() && js.Global().Get("Object").Call("keys", early).Length() > 0
}

// Fetch downloads a file of the site.
func Fetch(url string) ([]byte, error) {
	if early := loader().Get("fetched"); early.Truthy() && early.Get(url).Truthy() {
		return Bytes(early.Get(url)), nil
	}
	response, err := Await(js.Global().Call("fetch", SiteURL()+url))
	if err != nil {
		return nil, err
	}
	if !response.Get("ok").Bool() {
		return nil, fmt.Errorf("status %d", response.Get("status").Int())
	}
	buffer, err := Await(response.Call("arrayBuffer"))
	if err != nil {
		return nil, err
	}
	return Bytes(buffer), nil
}

// DataCache opens the file system that keeps downloaded data.
func DataCache() (cache hackpadfs.FS, err error) {
	defer catch(&err)
	ctx, cancel := context.WithTimeout(context.Background(), storageTimeout)
	defer cancel()
	fsys, err := indexeddb.NewFS(ctx, "tactus-data "+SiteURL(), indexeddb.Options{})
	if err != nil {
		return nil, err
	}
	return fsys, nil
}

// storageTimeout is how long a database may take to open before the page goes on without it.
const storageTimeout = 10 * time.Second

// KeepOffline has the service worker store the whole site, and calls updated
// whenever a newer version has taken the place of the one that is running.
func KeepOffline(updated func()) (err error) {
	defer catch(&err)
	workers := js.Global().Get("navigator").Get("serviceWorker")
	if !workers.Truthy() {
		return errors.New("this needs HTTPS, or localhost")
	}
	workers.Set("onmessage", handler(func(event js.Value) {
		if !event.Get("data").Equal(loader().Get("build")) {
			updated()
		}
	}))
	if controller := workers.Get("controller"); controller.Truthy() {
		controller.Call("postMessage", "which version?") // it may have changed while the page was loading
	}
	registration, err := Await(workers.Call("register", "sw.js"))
	if err == nil && registration.Get("active").Truthy() {
		// Offline, the check for a newer version fails, and that is no fault.
		_, _ = Await(registration.Call("update"))
	}
	return err
}

// Reload loads the page again.
func Reload() { js.Global().Get("location").Call("reload") }

// Setting is a short text that the browser may remember.
type Setting struct{ area, key string }

// TabSetting lasts as long as the tab, through reloads.
func TabSetting(name string) Setting {
	return Setting{"sessionStorage", "tactus-" + name + " " + SiteURL()}
}

// SiteSetting lasts from visit to visit.
func SiteSetting(name string) Setting { return Setting{"localStorage", "tactus-" + name} }

// Get returns the setting, or "" if it is not set or storage is refused.
func (s Setting) Get() string {
	if value := loader().Call("recall", s.area, s.key); value.Truthy() {
		return value.String()
	}
	return ""
}

// Set stores the setting if the browser allows.
func (s Setting) Set(value string) { loader().Call("remember", s.area, s.key, value) }
