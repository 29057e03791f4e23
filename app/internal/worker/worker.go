//go:build js

// Package worker joins a compute.Server to the page and to the site's files.
package worker

import (
	"encoding/json"
	"time"

	"tactus/app/internal/browser"
	"tactus/app/internal/sitefs"
	"tactus/app/internal/worker/compute"
)

// writeDelay keeps the writes to the cache from slowing the work that fetched the files.
const writeDelay = 2 * time.Second

// Serve answers the page's calls for ever. Extensions add to the calls that it knows.
func Serve(extensions ...func(*compute.Server)) {
	source := sitefs.Source{Fetch: browser.Fetch, Later: func(write func()) { time.AfterFunc(writeDelay, write) }}
	if err := json.Unmarshal(browser.Listing(), &source.Listing); err != nil {
		panic(err) // the site builder wrote it
	}
	// Without a cache, files are fetched each time that the worker starts.
	source.Cache, _ = browser.DataCache()
	server := compute.NewServer(source.FS())
	for _, extend := range extensions {
		extend(server)
	}
	page := browser.Connect()
	for request := range page.Requests {
		server.Answer(request, page.Post)
	}
}
