//go:build js

// Package worker joins a compute.Server to the page and to the site's files.
package worker

import (
	"encoding/json"
	"time"

	"github.com/hack-pad/hackpadfs"

	"tactus/app/internal/browser"
	"tactus/app/internal/sitefs"
	"tactus/app/internal/worker/compute"
)

// writeDelay is how long the worker must be idle before it writes to the cache, which would slow the user's work.
const writeDelay = 2 * time.Second

// Serve answers the page's calls for ever. Extensions add to the calls that it knows.
func Serve(extensions ...func(*compute.Server)) {
	var writes chores
	source := sitefs.Source{Fetch: browser.Fetch, FirstVisit: browser.FirstVisit(), Later: writes.add}
	if err := json.Unmarshal(browser.Listing(), &source.Listing); err != nil {
		panic(err) // the site builder wrote it
	}
	source.OpenCache = func() hackpadfs.FS {
		cache, _ := browser.DataCache() // without one, files are fetched each time that the worker starts
		return cache
	}
	server := compute.NewServer(source.FS())
	server.GiveWay = inSlices()
	for _, extend := range extensions {
		extend(server)
	}
	page := browser.Connect()
	for request := range page.Requests {
		writes.pause()
		server.Answer(request, page.Post)
		writes.resume()
	}
}

// inSlices returns a function that lets the page's calls through, unless it has just done so.
func inSlices() func() {
	const slice = 5 * time.Millisecond
	var began time.Time
	return func() {
		if time.Since(began) > slice {
			browser.Yield()
			began = time.Now()
		}
	}
}

// chores are done in turn while the worker is idle. They need no lock: a goroutine here runs until it blocks.
type chores struct {
	waiting []func()
	pauses  int // so far
}

func (c *chores) add(chore func()) { c.waiting = append(c.waiting, chore) }

func (c *chores) pause() { c.pauses++ }

func (c *chores) resume() {
	if len(c.waiting) == 0 {
		return
	}
	pauses := c.pauses
	time.AfterFunc(writeDelay, func() {
		for c.pauses == pauses && len(c.waiting) > 0 {
			chore := c.waiting[0]
			c.waiting = c.waiting[1:]
			chore()
		}
	})
}
