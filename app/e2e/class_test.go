//go:build !js

package e2e

import (
	"archive/zip"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"
)

const classList = "Ada Lovelace\n<b>Grace</b>\nJocelyn Bell\nZoë O’Neil"

// downloaded waits for the one file whose name matches a pattern, and returns its path.
func (tb *tab) downloaded(pattern string) (path string) {
	tb.Helper()
	tb.poll("the download of "+pattern, func() bool {
		names := must(filepath.Glob(filepath.Join(tb.downloads, pattern)))(tb)
		if len(names) != 1 {
			return false
		}
		path = names[0]
		return must(os.Stat(path))(tb).Size() > 0
	})
	return path
}

// pasteIn puts a text in a field all at once.
func (tb *tab) pasteIn(name, text string) {
	tb.Helper()
	tb.click(`[name="` + name + `"]`)
	call(tb, input.InsertText, input.InsertTextParams{Text: text})
	tb.settle()
}

func (tb *tab) classPage(label string) {
	tb.Helper()
	tb.clickText("#class nav button", label)
}

// courseZip packs a hand-in as a course's site would, with a file that is none.
func courseZip(t *testing.T, handIn string) string {
	path := filepath.Join(t.TempDir(), "course.zip")
	file := must(os.Create(path))(t)
	w := zip.NewWriter(file)
	must(must(w.Create("ada/" + filepath.Base(handIn)))(t).Write(must(os.ReadFile(handIn))(t)))(t)
	must(must(w.Create("zoe/work.tactus"))(t).Write([]byte(`{"format":"tactus-work","ver`)))(t)
	check(t, w.Close())
	check(t, file.Close())
	return path
}

func TestAClassSolvesMysteries(t *testing.T) {
	teacher := visit(t)
	teacher.click("#learn")
	teacher.click(".for-teachers")
	teacher.typeIn("seed", "Astro 301")
	teacher.pasteIn("students", classList)
	teacher.reload() // with no button pressed
	teacher.click("#learn")
	teacher.click(".for-teachers")
	teacher.expect(`[name="seed"], [name="students"]`, "Astro 301\n"+classList)
	teacher.clickText(".form button", "class link")
	class := teacher.offered()
	teacher.clickText("#class button", "QR code")
	drawn := eval[string](teacher, `document.querySelector(".qr path").getAttribute("d")`)
	if saved := must(os.ReadFile(teacher.downloaded("class-link.svg")))(t); !strings.Contains(string(saved), drawn) {
		t.Error("the code that was saved is not the one that is shown")
	}
	teacher.classPage("Answers")
	teacher.expect(".answers tr:nth-child(2) th", "<b>Grace</b>")
	period := teacher.read(".answers tbody tr:first-child td:nth-child(8)", "#")

	student := newTab(t)
	student.follow(class)
	student.clickText(".names button", "Grace")
	student.click(".hand-in")
	student.expect("#hand-in", "does not pass")
	unfinished := student.offered()

	student.follow(class)
	student.typeIn("student", "Ada Lovlace"+kb.Enter+kb.Enter)
	student.expect("#confirm-name", "not on your teacher’s list")
	student.clickText("#confirm-name button", "I am Ada Lovelace")
	student.expect("#lesson", "The data also hide a planet")
	student.tickAndFit("F0", "F1", "ELONG", "ELAT", "DM")
	student.refused("What shape")
	student.enter("orbit", math.Round(period))
	student.tickAndFit()
	if got := student.read(".result", "PB = #"); math.Abs(got-period) > 5*student.read(".result", `PB = \S+ ± #`) {
		t.Errorf("the student's period is %v, and the teacher's %v", got, period)
	}
	student.follow(class)
	student.clickText(".names button", "Ada")
	student.passed() // the link did not start it again
	student.click(".hand-in")
	student.click(".save-work")
	file := student.downloaded("Mystery-* Ada Lovelace.tactus")

	teacher.press(kb.Escape)
	teacher.drop(filepath.Dir(courseZip(t, file))) // a folder, on the page itself
	teacher.expect(".tally", "1 passed, 3 missing, 1 unreadable")
	teacher.pasteIn("links", teacher.host.page()+"#"+unfinished)
	teacher.clickText("#class button", "Add the links")
	eval[bool](teacher, `!!(document.getElementById("file-input").onclick = () => !(window.picking = true))`)
	teacher.clickText("#class button", "Choose files")
	teacher.until(`window.picking`)
	teacher.pick(file) // which alone would be opened, were the table not shown
	teacher.expect(".tally", "1 passed, 1 not passed, 2 missing, 1 unreadable")
	teacher.reload()
	teacher.click("#learn")
	teacher.click(".for-teachers")
	teacher.classPage("Hand-ins")
	teacher.clickText("#class button", "Save as CSV")
	table := string(must(os.ReadFile(teacher.downloaded("mystery-hand-ins.csv")))(t))
	for _, row := range []string{"Ada Lovelace,yes,no,The same work came 2", "<b>Grace</b>,no,no,", "Zoë O’Neil,missing,"} {
		if !strings.Contains(table, "\n"+row) {
			t.Errorf("the table lacks %q:\n%s", row, table)
		}
	}

	work := eval[string](teacher, `document.querySelector(".answers a").hash.slice(1)`)
	teacher.classPage("Set up")
	teacher.clickText("#class button", "Forget this class")
	teacher.expect("#class .caution", "Astro 301")
	teacher.clickText("#class button", "Forget it")
	teacher.follow(work)
	teacher.expect("#lesson", "Mystery pulsar: Ada Lovelace")
	teacher.passed()
	if kept := eval[string](teacher, `JSON.stringify(localStorage)`); strings.Contains(kept, "Astro") || strings.Contains(kept, "Grace") {
		t.Errorf("the browser still has %s", kept)
	}
}

func TestEveryClassView(t *testing.T) {
	old := must(filepath.Abs("../internal/worker/teaching/testdata/hand-in-v1.tactus"))(t)
	onEachDevice(t, func(tb *tab, device, scheme string) {
		look := func(view string) { tb.inspect(device, scheme, "class-"+view, tb.snapshot) }
		tb.load()
		tb.command("learn")
		tb.click(".for-teachers")
		tb.typeIn("seed", "Astro 301")
		tb.choose(`[name="level"]`, "medium")
		for _, effect := range []string{"glitch", "motion", "outliers"} {
			tb.click(`[name="` + effect + `"]`)
		}
		tb.pasteIn("students", classList)
		look("set-up")
		tb.classPage("Class link")
		class := tb.offered()
		look("link")
		if eval[bool](tb, `document.querySelector(".qr").getBoundingClientRect().bottom > innerHeight * 0.9`) {
			tb.Error("the QR code is cut off")
		}
		tb.classPage("Answers")
		look("answers")
		tb.follow(class)
		look("names")
		tb.typeIn("student", "Zoe O'Neil"+kb.Enter)
		look("confirm")
		tb.clickText("#confirm-name button", "I am")
		look("mystery")
		tb.click(".hand-in")
		look("hand-in")
		tb.click(".save-work")
		tb.press(kb.Escape)
		tb.pick(old, tb.downloaded("*.tactus"), must(filepath.Abs("doc.go"))(t))
		tb.expect(".tally", "1 passed, 1 not passed, 2 missing, 1 unreadable")
		look("table")
	})
}
