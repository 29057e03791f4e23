//go:build !js

package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// lessonFile is as much of one as a student needs to be told.
type lessonFile struct {
	name  string
	Steps []lessonStep
}

type lessonStep struct {
	Name, Title string
	Predict     *struct {
		Choices []struct{ Right bool }
	}
	Sliders []struct {
		Parameter string
		From, To  float64
	}
	Ticks    []struct{ Parameter string }
	Solution []move
}

// move is one of a solution's.
type move struct {
	Slide                 map[string]float64
	Tick, Untick, On, Off []string
	Glitch, Orbit         float64
	Fit                   bool
	Axis                  string
	Answer                *float64
}

func lessonFiles(t testing.TB) (all []lessonFile) {
	for _, path := range must(filepath.Glob(filepath.Join(checkout, "assets", "lessons", "[0-9]-*.json")))(t) {
		l := lessonFile{name: strings.TrimSuffix(filepath.Base(path)[2:], ".json")}
		check(t, json.Unmarshal(must(os.ReadFile(path))(t), &l))
		all = append(all, l)
	}
	if len(all) < 9 {
		t.Fatalf("found only %d lessons", len(all))
	}
	return all
}

// takeLesson works through one, with wrong answers first. It calls look at each stage of each step.
func takeLesson(tb *tab, l lessonFile, look func(view string)) {
	for i, step := range l.Steps {
		view := func(stage string) {
			tb.playing()
			look(fmt.Sprintf("%s-%d%s", l.name, i+1, stage))
		}
		tb.expect("#lesson h2", step.Title)
		if step.Predict != nil {
			view("-ask")
			if tb.visible("#lesson .check, #lesson .slider") || tb.text("#scene .slider") != "" {
				tb.Fatalf("%q can be worked on before its prediction", step.Title)
			}
			wrong := slices.IndexFunc(step.Predict.Choices, func(c struct{ Right bool }) bool { return !c.Right })
			tb.click(fmt.Sprintf(`#lesson .predict [data-value="%d"]`, wrong))
		}
		view("")
		tb.refused("")
		for _, m := range step.Solution {
			tb.goWrong(step, m)
			tb.carryOut(step, m)
		}
		tb.passed()
		if step.Predict != nil {
			tb.expect("#lesson .hindsight", "not what you predicted")
		}
		view("-done")
		if i < len(l.Steps)-1 {
			tb.next()
		}
	}
	tb.expect("#lesson footer", "Lesson complete")
}

// goWrong makes a mistake with the control that a move is about to use, and expects it to be refused.
func (tb *tab) goWrong(step lessonStep, m move) {
	tb.Helper()
	if m.Answer != nil {
		tb.enter("answer", 7**m.Answer+1000)
		tb.refused("too")
	}
	if len(m.Slide) == 0 {
		return
	}
	first := slices.Min(slices.Collect(maps.Keys(m.Slide)))
	for _, c := range step.Sliders {
		if c.Parameter == first {
			end := c.From
			if c.To-m.Slide[first] < m.Slide[first]-c.From {
				end = c.To
			}
			tb.move(map[string]float64{first: end})
			tb.refused("")
		}
	}
}

func (tb *tab) carryOut(step lessonStep, m move) {
	tb.Helper()
	for _, name := range slices.Concat(m.Untick, m.Tick) {
		box := `[data-name="` + name + `"] .free`
		if step.Ticks != nil {
			box = `#lesson [name="fit ` + name + `"]`
		}
		if eval[bool](tb, `document.querySelector(%q).checked`, box) != slices.Contains(m.Tick, name) {
			tb.click(box)
		}
	}
	tb.move(m.Slide)
	tb.switchOn(slices.Concat(m.Off, m.On)...)
	if m.Glitch != 0 {
		tb.enter("glitch", m.Glitch)
	}
	if m.Orbit != 0 {
		tb.enter("orbit", m.Orbit)
	}
	if m.Fit {
		tb.command("fit")
	}
	if m.Axis != "" {
		tb.choose("#axis", m.Axis)
	}
	if m.Answer != nil {
		tb.enter("answer", *m.Answer)
	}
}

// inEachLesson runs a subtest for each, all in one tab.
func inEachLesson(t *testing.T, tb *tab, test func(tb *tab, l lessonFile)) {
	for _, l := range lessonFiles(t) {
		t.Run(l.name, func(t *testing.T) {
			within := *tb
			within.TB = t
			test(&within, l)
		})
	}
}

func TestEveryLessonCanBeCompleted(t *testing.T) {
	tb := visit(t)
	tb.reduceMotion(true) // which saves drawing every frame without a graphics card
	inEachLesson(t, tb, func(tb *tab, l lessonFile) {
		entry := `[data-value="v1/lesson/` + l.name + `"]`
		if !tb.visible(entry) {
			tb.click("#learn")
		}
		tb.click(entry)
		takeLesson(tb, l, func(view string) { tb.snapshot("desktop-" + view) })
		tb.click("#lesson .more")
		tb.expect(entry, "Done")
	})
}

// Only the first lesson is taken, unless there are screenshots to take.
func TestLessonsOfflineOnAPhone(t *testing.T) {
	tb := newTab(t)
	tb.becomePhone()
	tb.load()
	tb.storedOffline()
	tb.host.stop()
	tb.reload()
	tb.reduceMotion(true)
	inEachLesson(t, tb, func(tb *tab, l lessonFile) {
		if l.name != "residuals" && *screenshots == "" {
			return
		}
		tb.follow("v1/lesson/" + l.name)
		takeLesson(tb, l, func(view string) {
			tb.snapshot("phone-" + view)
			if eval[bool](tb, `document.documentElement.scrollWidth > screen.width`) {
				tb.Errorf("%s is wider than the screen", view)
			}
		})
	})
}
