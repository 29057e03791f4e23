//go:build !js

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// openTool goes to a tool's panel from wherever the page is.
func (tb *tab) openTool(name string) {
	tb.Helper()
	if !tb.visible("#tools") {
		tb.click(`header [data-command="tools"]`)
	}
	if !tb.visible("#tool-list") {
		tb.click(`#tool-heading button`)
	}
	tb.click(`#tool-list [data-value="` + name + `"]`)
	tb.expect("#tool-heading h2", name)
}

// reach unfolds the options if one is hidden among them, and returns its selector.
func (tb *tab) reach(option string) string {
	tb.Helper()
	if !tb.visible("#option-" + option) {
		tb.click("#tool-form summary")
	}
	return "#option-" + option
}

// setOption types an option's value, and leaves its box.
func (tb *tab) setOption(option, value string) {
	tb.Helper()
	tb.click(tb.reach(option))
	tb.retype(value + kb.Tab)
}

// give picks files for an option.
func (tb *tab) give(option string, paths ...string) {
	tb.Helper()
	picker := fmt.Sprintf(`#tool-form [type="file"][name=%q]:not([webkitdirectory])`, option)
	tb.do(chromedp.SetUploadFiles(chromedp.CSS(picker), paths))
	tb.until(`document.querySelector(%q).value === ""`, picker)
	tb.settle()
}

func (tb *tab) runTool() {
	tb.Helper()
	tb.click("#tool-form .primary")
}

// launch presses Run, and does not wait for the run to end. Until it has, settle and click would wait.
func (tb *tab) launch() {
	tb.Helper()
	eval[bool](tb, `(() => {
		const bar = document.getElementById("tool-progress");
		window.launched = false; // and stays true, since a short run may end between two looks
		const note = () => (window.launched ||= !bar.hidden);
		new MutationObserver(note).observe(bar, { attributeFilter: ["hidden"] });
		return true;
	})()`)
	tb.clickAt(tb.centre("#tool-form .primary"), "left")
	tb.until("window.launched")
}

// stopTool ends a run that was launched.
func (tb *tab) stopTool() {
	tb.Helper()
	tb.click(`#tool-progress [data-do="stop"]`)
}

// inFigure scrolls to the report's first figure, and returns a place some fractions of the way across and down it.
func (tb *tab) inFigure(across, down float64) place {
	tb.Helper()
	tb.centre("[data-figure]")
	return eval[place](tb, `(() => {
		const r = document.querySelector("[data-figure]").getBoundingClientRect();
		return { X: r.x + r.width * %g, Y: r.y + r.height * %g };
	})()`, across, down)
}

// hasResult checks that the panel shows a result that is up to date, with something in it.
func (tb *tab) hasResult() {
	tb.Helper()
	if status := tb.text("#tool-report .status"); status != "" {
		tb.Fatalf("%s says: %s", tb.text("#tool-heading h2"), status)
	}
	if !eval[bool](tb, `[...document.querySelectorAll("#tool-report :is(td, details > pre, figure text)")].some((e) => e.checkVisibility() && /\d/.test(e.textContent))`) {
		tb.Fatalf("%s shows no numbers: %s", tb.text("#tool-heading h2"), tb.text("#tool-report"))
	}
}

// fetch presses one of the report's buttons, and returns the file that it saves.
func (tb *tab) fetch(action string) (name string, data []byte) {
	tb.Helper()
	tb.click(`#tool-report [data-value="` + action + `"]`)
	var names []string
	tb.poll("the download", func() bool {
		names = must(filepath.Glob(filepath.Join(tb.downloads, "[^.]*")))(tb)
		if len(names) != 1 || strings.HasSuffix(names[0], ".crdownload") {
			return false
		}
		data, _ = os.ReadFile(names[0])
		return len(data) > 0
	})
	check(tb, os.Remove(names[0]))
	return filepath.Base(names[0]), data
}

// terminal is a folder in which to run the command.
type terminal struct {
	testing.TB
	program, dir string
}

func newTerminal(t testing.TB) terminal {
	return terminal{t, must(builtCommand())(t), t.TempDir()}
}

// run takes a line with no quotes in it, and returns what it prints.
func (term terminal) run(line string) []byte {
	term.Helper()
	var complaints strings.Builder
	command := exec.Command(term.program, strings.Fields(line)[1:]...)
	command.Dir, command.Stderr, command.Env = term.dir, &complaints, append(os.Environ(), "TACTUS_HOME="+term.TempDir())
	output, err := command.Output()
	if err != nil {
		term.Fatalf("%s: %v\n%s", line, err, &complaints)
	}
	return output
}
