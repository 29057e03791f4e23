package teaching

import (
	"context"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// documented returns the lesson that the manual gives as its example.
func documented(t *testing.T) string {
	manual, err := os.ReadFile("../../../../docs/lesson-files.md")
	found := regexp.MustCompile("(?s)```json\n(.*?)```").FindSubmatch(manual)
	if err != nil || found == nil {
		t.Fatal("the manual has no example: ", err)
	}
	return string(found[1])
}

func withFile(name, text string) *teacher {
	return newTeacher(fstest.MapFS{"lessons/" + name: {Data: []byte(text)}})
}

func TestANewLessonNeedsOnlyAFile(t *testing.T) {
	sample := func(name string) string { return string(fixture.Must(os.ReadFile("testdata/" + name))(t)) }
	for _, text := range []string{documented(t), sample("lesson-v1.json"), sample("lesson-v2.json")} {
		s := open(t, withFile("8-parallax.json", text), link.Link{Lesson: "parallax"})
		if s.solve(); !s.complete() {
			t.Error("the lesson is not complete")
		}
	}
}

func TestTicksFollowASliderWithNoScale(t *testing.T) {
	text := strings.NewReplacer(`, "scale": 1`, "", `"PX": "0"`, `"PX": "2"`).Replace(documented(t))
	s := open(t, withFile("8-parallax.json", text), link.Link{Lesson: "parallax"})
	s.do(actGuess, "0")
	before := s.marks(s.cue(), scene.Still)["tick 72"]
	if after := s.dragTo("PX", 5)["tick 72"]; scene.Distance(before, after) < 5 || !s.done() {
		t.Errorf("the last tick went from %v to %v, and whether the step is done is %v", before, after, s.done())
	}
}

func TestAFaultyLessonSaysWhere(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"version": 2`, `"version": 3`, `its "version" is 3, and this Tactus reads 1 to 2`},
		{`"version": 2,`, `"version": 2`, "8-parallax.json:3: invalid character"},
		{`"minutes": 2`, `"minutes": "two"`, "8-parallax.json:5: minutes cannot be of the type string"},
		{`"summary"`, `"sumary"`, `8-parallax.json:4: unknown field "sumary"; did you mean summary?`},
		{`"task"`, `"summary": "", "task"`, `8-parallax.json:31: unknown field "summary"`},
		{`"axis": "year"`, `"axes": "year"`, `8-parallax.json:20: unknown field "axes"`},
		{`"task"`, `"readouts": [["a", "b", ["c"]]], "task"`, `8-parallax.json:31: this list is too long`},
		{`"data": "near"`, `"data": "far"`, `step 1: there is no data "far"; choose from near`},
		{`"count": 73`, `"count": 1000000`, "5000 TOAs at most"},
		{`"about"`, `"example": "B1855+09", "about"`, `give either an "example"`},
		{`|PX]`, `|PXX]`, `has no term "PXX"`},
		{`|PX]`, `|PX`, "a [ has no ] after it"},
		{`"view"`, `"panel": "table", "view"`, `there is no panel "table"`},
		{`"axis": "year"`, `"show": ["axes"]`, `there is no control "axes"`},
		{`"name": "ticks"`, `"name": "tick"`, `there is no scene "tick"; choose from`},
		{`"name": "ticks"`, `"name": "ticks", "show": ["plot"]`, `there is no part "plot"; choose from graph`},
		{`"name": "ticks"`, `"name": "lighthouse"`, `no scene with a grip for PX`},
		{`"name": "wavefront"`, `"name": "1st"`, `give it a "name" of its own`},
		{`"name": "wavefront"`, `"name": "wavefront", "was": [2]`, `must have each number once`},
		{`, "right": true`, ``, `just one is right`},
		{`"only": []`, `"slide": {"PX": 1}`, `use "shift" there`},
		{`"parameter": "PX"`, `"parameter": "inclination"`, `inclination cannot have a "scale"`},
		{`"text": ["`, `"text": ["{scene.height} `, `the scene gives no quantity "height"`},
		{`"that": "rms/true.rms", "below": 2`, `"on": ["romer"]`, `there is no correction "romer"`},
		{`, "below": 2`, ``, `"that" goes with "above" or "below"`},
		{`"F0 200"`, `"F0 fast"`, "truth:2"},
		{`"site": "coe"`, `"site": "nowhere"`, "nowhere"},
		{`"set": {"PX": "0"}`, `"tick": ["PB"]`, "step 1 of “Parallax” could not be set up"},
		{`"text": ["`, `"text": ["{weight} `, `step 1 of “Parallax” could not be set up: {weight}`},
	} {
		text := documented(t)
		if !strings.Contains(text, c.old) {
			t.Fatalf("the example has no %s", c.old)
		}
		teacher := withFile("8-parallax.json", strings.Replace(text, c.old, c.new, 1))
		teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
		_, err := teacher.answer(context.Background(), protocol.LessonCall{Act: protocol.FollowLink, Value: "v1/lesson/parallax"})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v, want %s", c.new, err, c.want)
		}
	}
}

func TestAFaultyLessonSparesTheRest(t *testing.T) {
	good := &fstest.MapFile{Data: []byte(documented(t))}
	reply, err := newTeacher(fstest.MapFS{
		"lessons/1-good.json": good, "lessons/2-empty.json": {}, "lessons/3-good.json": good, "lessons/Unnumbered.json": good,
	}).catalogue(protocol.LessonCall{})
	for _, want := range []string{"1Parallax", "2-empty.json:1: the file ends too soon", "1-good.json has the same name", "Unnumbered.json: name the file as"} {
		if got := textOf(reply.Dialog...); err != nil || !strings.Contains(got, want) {
			t.Errorf("the list lacks %q: %v", want, err)
		}
	}
}

func TestEveryTermOfThePageIsExplained(t *testing.T) {
	terms, err := readTerms(siteFS{})
	if err != nil {
		t.Fatal(err)
	}
	wanted := append([]string{}, axes...)
	parts, _ := os.ReadDir("../../../../assets/parts")
	for _, part := range parts {
		markup, _ := os.ReadFile("../../../../assets/parts/" + part.Name())
		for _, found := range regexp.MustCompile(`data-term="(.*?)"`).FindAllSubmatch(markup, -1) {
			wanted = append(wanted, string(found[1]))
		}
	}
	for _, term := range wanted {
		if terms[term][0] == "" || terms[term][1] == "" {
			t.Errorf("%q is not explained", term)
		}
	}
}
