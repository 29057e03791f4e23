//go:build !js

package e2e

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"tactus/internal/dev/fixture"
)

// exampleArchives writes the example's archives as files, and returns their paths by date.
func exampleArchives(t testing.TB) (paths []string) {
	names, contents := fixture.ExampleArchives(t)
	dir := t.TempDir()
	for _, name := range names {
		paths = append(paths, write(t, dir, name, contents[name]))
	}
	return paths
}

// firstPoint finds the earliest point by the arrow keys, since error bars may reach above the highest.
func (tb *tab) firstPoint() place {
	eval[bool](tb, `(document.getElementById("canvas").focus(), true)`)
	tb.press(kb.ArrowRight)
	return eval[place](tb, `((r) => ({ X: r.x + r.width / 2, Y: r.y + r.height / 2 }))(document.getElementById("ring").getBoundingClientRect())`)
}

func TestFromArchivesToAModelOffline(t *testing.T) {
	tb := visit(t)
	tb.storedOffline()
	tb.host.stop()
	tb.reload()
	paths := exampleArchives(t)

	tb.drop(paths[:10]...)
	tb.expect("#notice", "10 archives gave 30 TOAs")
	tb.drop(paths[10:]...)
	tb.expect("#notice", "6 archives gave 18 TOAs")
	tb.expectRMS(30e-6, 1e-3)
	tb.command("undo")
	tb.expect("#toas", "30")
	tb.command("redo")
	tb.command("fit")
	tb.expect("#toas", "48")
	tb.expectRMS(2e-6, 10e-6)

	tb.reload()
	tb.clickAt(tb.firstPoint(), "left")
	tb.settle()
	tb.expect("#profile p", ".fits, S/N")
	tb.until(`document.querySelector("#profile svg").textContent.includes("Template")`)
	tb.snapshot("profile")
	tb.command("deselect")
	if tb.visible("#profile") {
		t.Error("the profile stays when nothing is selected")
	}

	tb.openExample("J1520+2115", false)
	tb.expect("#notice", "16 archives gave 48 TOAs")
	tb.snapshot("archives")
}

func TestPointsFromThePanelHaveProfiles(t *testing.T) {
	tb, paths := visit(t), exampleArchives(t)
	tb.openTool("toas")
	tb.give("archives", paths[:2]...)
	tb.setOption("bands", "2")
	if eval[bool](tb, `((e) => e.scrollHeight > e.clientHeight)(document.querySelector("#tools .options"))`) {
		t.Error("the form is cut short, with no result to make room for")
	}
	tb.runTool()
	tb.click(`[data-value="step 1"]`)
	tb.expect("#toas", "12")
	tb.clickAt(tb.firstPoint(), "left")
	tb.settle()
	tb.expect("#profile p", filepath.Base(paths[0]))
	tb.snapshot("profile-from-the-panel")
}
