package teaching

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
)

// classroom keeps what the teacher's page would. Each call goes to a new worker.
type classroom struct {
	t             *testing.T
	stored, marks string
}

func setUp(t *testing.T, c class.Class) *classroom {
	return &classroom{t: t, stored: c.String()}
}

func (c *classroom) ask(value string, fields map[string]string, files map[string][]byte) protocol.LessonReply {
	c.t.Helper()
	teacher := newTeacher(nil)
	teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
	call := protocol.LessonCall{Act: protocol.Class, Value: value, Fields: fields, Files: document.Files{}}
	call.Class, call.Marks = c.stored, c.marks
	for name, data := range files {
		call.Files[name] = teacher.server.Contents().Add(data)
	}
	reply, err := teacher.answer(context.Background(), call)
	if err != nil {
		c.t.Fatal(err)
	}
	if left := len(teacher.server.Contents()); left != len(files) {
		c.t.Errorf("%d files would go back to the page", left-len(files))
	}
	c.stored, c.marks = cmp.Or(reply.Class, c.stored), cmp.Or(reply.Marks, c.marks)
	return reply
}

// saved returns the rows of a CSV file, with each cell under its heading.
func (c *classroom) saved(which string) (rows []map[string]string) {
	c.t.Helper()
	text := strings.TrimPrefix(string(c.ask(which, nil, nil).File), "\ufeff")
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		c.t.Fatal(err)
	}
	for _, cells := range table[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			row[table[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func (s *student) handedIn() []byte {
	s.t.Helper()
	reply, err := s.answer(s.ctx, protocol.LessonCall{Job: s.Job, Act: protocol.Share, Value: wantHandInFile})
	if err != nil {
		s.t.Fatal(err)
	}
	return reply.File
}

func planetFor(name string) link.Exercise {
	return link.Exercise{Key: classKey("Astro 301"), Level: "easy", Effects: []string{"planet"}, Student: name}
}

func solved(t *testing.T, e link.Exercise) *student {
	s := open(t, newTeacher(nil), link.Link{Exercise: &e})
	m, _ := newMystery(e)
	s.solveMystery(m)
	return s
}

func (s *student) rewriteTOAs(change func(string) string) {
	p, contents := s.Pulsar, s.server.Contents()
	id := contents.Add([]byte(change(string(contents[p.Files[p.TimName]]))))
	s.setPulsar(p.WithText(p.TimName, id, contents))
}

// forge changes a pulsar as only an editor of its file could.
func (s *student) forge(change func(*document.Pulsar)) []byte {
	p, place := *s.Pulsar, *s.Pulsar.Lesson
	p.Lesson = &place
	change(&p)
	s.setPulsar(&p)
	return s.handedIn()
}

func TestTheTableOfHandIns(t *testing.T) {
	ada := solved(t, planetFor("ada  lovelace"))
	files := map[string][]byte{"ada.tactus": ada.handedIn(), "empty.tactus": nil}
	period := ada.value("PB").value
	files["ada-again.txt"] = []byte("Here: #" + link.Link{Work: ada.handedIn()}.String())
	files["copied.tactus"] = ada.forge(func(p *document.Pulsar) {
		p.Lesson.Link = link.Link{Exercise: new(planetFor("Copier"))}.String()
	})

	bob := open(t, newTeacher(nil), link.Link{Exercise: new(planetFor("Bob"))})
	files["bob-1.tactus"] = bob.forge(func(p *document.Pulsar) { p.Lesson.Done, p.Lesson.Passed = true, 1 })
	files["bob-2.tactus"] = solved(t, planetFor("Bob")).handedIn()

	// Cy puts the TOAs of a pulsar without a planet in the place of those that were given.
	plain := planetFor("Cy")
	plain.Effects = nil
	easier := solved(t, plain)
	files["cy-easier.tactus"] = easier.handedIn()
	files["cy-forged.tactus"] = easier.forge(func(p *document.Pulsar) {
		p.Lesson.Link = link.Link{Exercise: new(planetFor("Cy"))}.String()
	})

	di := solved(t, planetFor("=Di"))
	di.rewriteTOAs(func(text string) string { return strings.Replace(text, "-pn ", "-radd 1 -pn ", 1) })
	files["di.tactus"] = di.handedIn()

	// Eve's record of a fit is of other values than she hands in.
	eve := solved(t, planetFor("Eve"))
	record := eve.Pulsar.Fit
	eve.work(action{Set: map[string]string{"DM": decimal(eve.value("DM").value + 3*eve.value("DM").sigma)}})
	files["eve.tactus"] = eve.forge(func(p *document.Pulsar) { p.Fit = record })
	files["flo.tactus"] = solved(t, planetFor("Flo")).forge(func(p *document.Pulsar) { p.Par = "F0 fast\n" })
	files["grace.tactus"] = solved(t, planetFor("Grace Hoper")).handedIn()

	room := setUp(t, class.Class{
		Seed: " astro 301", Level: "easy", Effects: []string{"planet"},
		Students: "Ada Lovelace\nBob\nCopier\nCy\n=Di\nEve\nFlo\nGrace Hopper",
	})
	late := "#" + link.Link{Work: files["grace.tactus"]}.String()
	delete(files, "grace.tactus")
	room.ask(pageHandIns, nil, files)
	shown := textOf(room.ask(addLinks, map[string]string{"links": late}, nil).Dialog...)
	if want := "4 passed, 4 not passed, 1 missing, 1 unreadable"; !strings.Contains(shown, want) {
		t.Errorf("the page does not say %q:\n%s", want, shown)
	}

	rows := room.saved(saveMarks)
	want := [][4]string{
		{"Ada Lovelace", "yes", "no", "came 2 times"},
		{"Bob", "yes", "no", "1 of 2"},
		{"Bob", "no", "no", "2 of 2"},
		{"Copier", "no", "yes", ""},
		{"Cy", "no", "yes", "larger than the noise"},
		{"Cy", "other exercise", "no", "other hidden effects (none). It solves that one."},
		{"'=Di", "yes", "yes: 1 changed", ""},
		{"Eve", "no", "no", "not those of a fit"},
		{"Flo", "no", "no", "could not be judged"},
		{"Grace Hopper", "missing", "", "See also “Grace Hoper”"},
		{"Grace Hoper", "yes", "no", "Is it Grace Hopper?"},
		{"", "unreadable", "", "damaged"},
	}
	if len(rows) != len(want) {
		t.Fatalf("the table has %d rows: %v", len(rows), rows)
	}
	for i, w := range want {
		row := rows[i]
		same := row["Student"] == w[0] && row["Passed"] == w[1]
		if !same || !strings.HasPrefix(row["TOAs edited"], w[2]) || !strings.Contains(row["Notes"], w[3]) {
			t.Errorf("row %d is %q, want %q", i+1, row, w)
		}
	}

	number := func(cell string) float64 {
		x, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	truth := number(room.saved(saveAnswers)[0]["PB (days)"])
	if math.Abs(number(rows[0]["PB (days)"])-period) > 1e-9 || number(rows[0]["True PB"]) != truth {
		t.Errorf("Ada has %v and the answers %v, but the table %q", period, truth, rows[0])
	}
	miss := (period - truth) / ada.value("PB").sigma
	if got := number(rows[0]["PB minus true (sigma)"]); math.Abs(got-miss) > 0.06 {
		t.Errorf("Ada is %vσ off, and the table says %v", miss, got)
	}
	if rows[2]["PB (days)"] != "" || rows[2]["True PB"] == "" {
		t.Errorf("Bob began with no orbit, but the table has %q", rows[2])
	}
}

// TestAHandInOfVersion1 opens one that the first release wrote. Never write its sample anew.
func TestAHandInOfVersion1(t *testing.T) {
	old, err := os.ReadFile("testdata/hand-in-v1.tactus")
	if err != nil {
		t.Fatal(err)
	}
	room := &classroom{t: t}
	shown := textOf(room.ask(pageHandIns, nil, map[string][]byte{"old.tactus": old}).Dialog...)
	row := room.saved(saveMarks)[0]
	got := fmt.Sprint(row["Student"], "|", row["Passed"], "|", row["TOAs edited"], "|", row["TOAs used"])
	if got != "Jocelyn Bell|yes|no|167" || !strings.Contains(shown, "No class is set up") {
		t.Errorf("it is marked %q, under\n%s", row, shown)
	}
	form := map[string]string{"level": "medium", "glitch": "on", "planet": "on", "motion": "on", "outliers": "on"}
	for seed, want := range map[string]string{"Astro 301": "yes", "Astro 302": "other exercise"} {
		form["seed"] = seed
		room.ask(keepForm, form, nil)
		if got := room.saved(saveMarks)[0]["Passed"]; got != want {
			t.Errorf("with the seed %s it is marked %q", seed, got)
		}
	}
}

func enrolAs(t *testing.T, to link.Link, name string, at *document.Pulsar) protocol.LessonReply {
	t.Helper()
	teacher := newTeacher(nil)
	teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
	call := protocol.LessonCall{Act: actEnrol, Value: to.String(), Fields: map[string]string{"student": name}}
	call.Pulsar = at
	reply, err := teacher.answer(context.Background(), call)
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func TestATypedNameOpensNothingUnlessItIsKnown(t *testing.T) {
	bare, listed := link.Link{Exercise: new(planetFor(""))}, link.Link{Exercise: new(planetFor(""))}
	listed.Exercise.Roster = []string{"Ada Lovelace", "Bob"}
	ada := enrolAs(t, listed, " ADA lovelace", nil).Open.Pulsars[0]
	if want := (link.Link{Exercise: new(planetFor("Ada Lovelace"))}).String(); ada.Lesson.Link != want {
		t.Errorf("Ada is at %s", ada.Lesson.Link)
	}
	for _, c := range []struct {
		to         link.Link
		at         *document.Pulsar
		name, want string
	}{
		{listed, nil, "Ada Lovlace", "I am Ada Lovelace"},
		{listed, nil, "Cy", "not on your teacher’s list"},
		{bare, nil, "Ada Lovelace", "Check the spelling"},
		{bare, ada, "Ada Lovlace", "I am Ada Lovelace"},
		{bare, nil, " ", "Give a name"},
	} {
		reply := enrolAs(t, c.to, c.name, c.at)
		if got := textOf(reply.Dialog...); reply.Open != nil || !strings.Contains(got, c.want) {
			t.Errorf("%q is answered with %q, want %q", c.name, got, c.want)
		}
	}
}

func TestTheTeacherSeesWhatEachStudentGets(t *testing.T) {
	c := class.Class{Seed: " astro  301", Level: "easy", Effects: []string{"planet"}, Students: "Ada\n\n=Grace  Hopper \n"}
	rows := setUp(t, c).saved(saveAnswers)
	if len(rows) != 2 || rows[1]["Student"] != "'=Grace Hopper" || rows[0]["PB (days)"] == rows[1]["PB (days)"] {
		t.Fatalf("the answers are %q", rows)
	}
	own, _ := link.Parse(strings.TrimPrefix(rows[0]["Link"], "#"))
	for _, to := range []link.Link{own, {Exercise: new(planetFor("ADA"))}} {
		if got := fmt.Sprintf("%.3f", open(t, newTeacher(nil), to).value("true.PB").value); got != rows[0]["PB (days)"] {
			t.Errorf("Ada's period is %s, and the teacher has %s", got, rows[0]["PB (days)"])
		}
	}
}

func TestTheTeachersFormRefusesWhatWouldGoWrong(t *testing.T) {
	for want, fields := range map[string]map[string]string{
		"Give a seed":       {"seed": " ", "level": "easy", "students": "Ada"},
		"listed twice":      {"seed": "s", "level": "easy", "students": "Ada\nada"},
		"List the students": {"seed": "s", "level": "easy"},
		"80 characters":     {"seed": "s", "level": "easy", "students": strings.Repeat("é", 81)},
	} {
		room := &classroom{t: t}
		if got := textOf(room.ask(pageAnswers, fields, nil).Dialog...); !strings.Contains(got, want) {
			t.Errorf("the form says %q, want %q", got, want)
		}
	}
}

func TestAStoredClassIsReplacedOnlyWhenTheTeacherSaysSo(t *testing.T) {
	room := &classroom{t: t, stored: `{"version":2}`}
	reply := room.ask(pageSetUp, nil, nil)
	if got := textOf(reply.Dialog...); !strings.Contains(got, "newer version") || reply.Class != "" {
		t.Errorf("the form says %q, and the page is to store %q", got, reply.Class)
	}
	room.ask(forgetClass, nil, nil)
	if got := textOf(room.ask(pageSetUp, nil, nil).Dialog...); strings.Contains(got, "could not be opened") {
		t.Errorf("once it is forgotten, the form says %q", got)
	}
}

func TestALongRosterIsLeftOutOfTheQRCode(t *testing.T) {
	for count, shortened := range map[int]bool{30: false, link.MaxRoster: true} {
		c := class.Class{Seed: "s", Level: "easy", NamesInLink: true}
		for i := range count {
			c.Students += classKey(strconv.Itoa(i)) + "\n"
		}
		got := textOf(setUp(t, c).ask(pageLink, nil, nil).Dialog...)
		if !strings.Contains(got, "picks their name") || strings.Contains(got, "too long for a QR") != shortened {
			t.Errorf("with %d names the page says %q", count, got)
		}
	}
}
