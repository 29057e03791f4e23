//go:build !js

package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"tactus/internal/dev/fixture"
)

func TestSavedWorkOfVersion1Opens(t *testing.T) {
	stored := fixture.Read(t, "app", "internal", "page", "state", "testdata", "saved-work-v1.json")
	stored = strings.Replace(stored, `\"errorBars\"`, `\"hidden\":[\"1000–1700 MHz\"],\"errorBars\"`, 1)
	tb := newTab(t)
	tb.do(chromedp.Navigate(tb.host.page() + "nothing")) // of the site's origin, and not the page
	eval[bool](tb, `new Promise((done) => {
		const request = indexedDB.open("tactus-work " + new URL(".", location), 1);
		request.onupgradeneeded = () => {
			const store = request.result.createObjectStore("entries");
			for (const [key, text] of Object.entries(%s)) store.put(new TextEncoder().encode(text).buffer, key);
		};
		request.onsuccess = () => done(!request.result.close());
	})`, stored)
	tb.load()
	tb.expect("#toas", "61")
	tb.expect(`#legend [aria-pressed="false"]`, "1550–1762 MHz")
	tb.click(`#legend [aria-pressed="false"]`)
	if tb.visible(`#legend [aria-pressed="false"]`) {
		t.Error("a click does not bring the band back")
	}
	tb.command("undo")
	tb.expect("#notice", "switch off Solar wind")
}
