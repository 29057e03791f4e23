// Package e2e tests the built page in headless Chrome or Chromium, with real
// mouse, touch and key events. The site is served under a sub-path, with no
// compression and no special headers.
//
// Each test has an origin of its own, in one profile that keeps the programs
// compiled. The service worker comes only when a test waits for it. A benchmark
// has a new profile, as on a first visit.
//
// The browser is $CHROME, or is found on PATH or in its usual place, or is
// installed with apt by root. Without one the tests are skipped, or with
// CI=true they fail. Tests on large real data sets run if $TACTUS_SHARED, or
// ../shared beside the checkout, has them in reference/real.
//
//	go test ./app/e2e -screenshots DIR     a picture of every view
//	go test ./app/e2e -run '^$' -bench .   first visit, refit and pan
//
// The main tests also run in Firefox, and in WebKitGTK with its WebDriver and Xvfb: "make browsers".
package e2e
