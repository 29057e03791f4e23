package teaching

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/internal/base/text"
)

const (
	lessonFolder = "lessons"
	termsFile    = "terms.json"
	maxSteps     = 32 // the bits of document.Lesson.Passed
	maxTOAs      = 5000
)

// entry is a lesson's file, which is named as "3-dispersion.json".
type entry struct {
	file, name string
	number     int
}

func listLessons(site fs.FS) (all []entry, err error) {
	files, err := fs.ReadDir(site, lessonFolder)
	for _, file := range files {
		if stem, isJSON := strings.CutSuffix(file.Name(), ".json"); isJSON && file.Name() != termsFile {
			digits, name, _ := strings.Cut(stem, "-")
			number, _ := strconv.Atoi(digits)
			all = append(all, entry{file.Name(), name, number})
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int { return cmp.Compare(a.number, b.number) })
	return all, err
}

// glossary gives each term's title and explanation.
type glossary map[string][2]string

func readTerms(site fs.FS) (terms glossary, err error) {
	data, err := fs.ReadFile(site, path.Join(lessonFolder, termsFile))
	if err == nil {
		err = decode(termsFile, data, &terms)
	}
	return terms, err
}

// decode reads JSON strictly. Its error names the file, and the line if that is known.
func decode(file string, data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) == 0 {
		return nil
	}
	at, cause := decoder.InputOffset(), "there is more after the last }"
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		at, cause = syntax.Offset, syntax.Error()
	case errors.As(err, &mismatch):
		at, cause = mismatch.Offset, fmt.Sprintf("%s cannot be of the type %s", strings.ToLower(mismatch.Field), mismatch.Value)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		at, cause = int64(len(data)), "the file ends too soon"
	case err != nil:
		cause = strings.TrimPrefix(err.Error(), "json: ")
		at = int64(max(bytes.Index(data, []byte(strings.TrimPrefix(cause, "unknown field "))), 0))
	}
	return fmt.Errorf("%s:%d: %s", file, 1+bytes.Count(data[:at], []byte("\n")), cause)
}

func readLesson(site fs.FS, e entry, terms glossary) (*lesson, error) {
	if e.number <= 0 || !link.IsName(e.name) {
		return nil, fmt.Errorf("%s: name the file as 8-my-lesson.json, with a number and then small letters, digits and dashes", e.file)
	}
	data, err := fs.ReadFile(site, path.Join(lessonFolder, e.file))
	if err != nil {
		return nil, err
	}
	var head struct{ Version int }
	if json.Unmarshal(data, &head) == nil && head.Version != lessonVersion {
		return nil, fmt.Errorf(`%s: its "version" is %d, and this Tactus reads %d`, e.file, head.Version, lessonVersion)
	}
	l := &lesson{name: e.name, number: e.number}
	if err := decode(e.file, data, l); err != nil {
		return nil, err
	}
	if err := l.validate(terms); err != nil {
		return nil, fmt.Errorf("%s: %w", e.file, err)
	}
	return l, nil
}

// validate finds the faults that show without the engine's being run.
func (l *lesson) validate(terms glossary) error {
	switch {
	case l.Title == "" || l.Summary == "":
		return errors.New(`it needs a "title" and a "summary"`)
	case len(l.Steps) == 0 || len(l.Steps) > maxSteps || slices.Contains(l.Steps, nil):
		return fmt.Errorf(`it needs from 1 to %d "steps"`, maxSteps)
	case l.Steps[0].Data == "":
		return errors.New(`step 1 needs "data"`)
	}
	names := slices.Sorted(maps.Keys(l.Data))
	for _, name := range names {
		if err := l.Data[name].validate(); err != nil {
			return fmt.Errorf("data %q: %w", name, err)
		}
	}
	for i, s := range l.Steps {
		if err := cmp.Or(oneOf("data", s.Data, names...), s.validate(), s.validateText(terms)); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return nil
}

// oneOf accepts an empty value too.
func oneOf(what, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("there is no %s %q; choose from %s", what, value, strings.Join(allowed, ", "))
}

func (s *source) validate() error {
	switch {
	case s == nil || (s.Example == "") == (s.Truth == nil) || (s.Truth == nil) != (s.Observe == nil):
		return errors.New(`give either an "example", or a "truth" and what to "observe"`)
	case s.About == "":
		return errors.New(`say what it is in "about"`)
	}
	toas := 0
	for _, c := range s.Observe {
		if c.Site == "" || c.Start <= 0 || c.Every <= 0 || c.Count <= 0 || c.Error <= 0 || len(c.Frequencies) == 0 {
			return errors.New(`each of "observe" needs a site, start, every, count, frequencies and error, all above zero`)
		}
		if toas += min(c.Count, maxTOAs+1) * len(c.Frequencies); toas > maxTOAs {
			return fmt.Errorf("a simulation may have %d TOAs at most", maxTOAs)
		}
	}
	return nil
}

var (
	axes = []string{
		protocol.MJD, protocol.Year, protocol.DayOfYear, protocol.OrbitalPhase, protocol.Serial, protocol.Frequency, protocol.Uncertainty,
		protocol.Elevation, "hour_angle", "parallactic_angle", "solar_elongation",
	}
	commands = []string{"fit", "undo", "reset", "add", "widen-earlier", "widen-later", "clear-range"}
)

func (s *step) validate() error {
	rights := 0
	for _, c := range s.Choices {
		if c.Right {
			rights++
		}
	}
	switch q := s.Question; {
	case s.Title == "" || s.Task == "":
		return errors.New(`it needs a "title" and a "task"`)
	case s.Check == nil && q == nil && s.Choices == nil:
		return errors.New(`it needs a "check", a "question" or "choices"`)
	case s.Choices != nil && (rights != 1 || q != nil):
		return errors.New(`just one of the "choices" must be right, and they cannot go with a "question"`)
	case q != nil && (q.Label == "" || q.Quantity == "" || q.Within <= 0):
		return errors.New(`a "question" needs a label, a quantity, and how near the answer must be ("within")`)
	}
	faults := []error{oneOf("panel", s.Panel, "parameters", "corrections", "notes"), oneOf("drawing", s.Drawing, "orbit", "pulses")}
	if v := s.View; v != nil {
		faults = append(faults, oneOf("axis", v.Axis, axes...))
		if !strings.HasPrefix(v.Colour, "-") {
			faults = append(faults, oneOf("colour", v.Colour, protocol.Frequency, protocol.Site, protocol.Plain))
		}
	}
	for _, b := range s.Buttons {
		faults = append(faults, oneOf("command", cmp.Or(b.Command, " "), commands...))
	}
	for _, kind := range s.Trials {
		faults = append(faults, oneOf("trial", cmp.Or(kind, " "), "glitch", "orbit"))
	}
	for _, c := range s.Sliders {
		if c.Parameter == "" || c.Label == "" || c.Step <= 0 || c.To <= c.From {
			faults = append(faults, errors.New(`a slider needs a parameter, a label, a step above zero, and "from" below "to"`))
		}
	}
	var switched []string
	for _, t := range s.Switches {
		switched = append(switched, t.Correction)
	}
	for _, a := range slices.Concat(s.Setup, s.Solution) {
		switched, faults = slices.Concat(switched, a.On, a.Off), append(faults, oneOf("axis", a.Axis, axes...))
	}
	for _, c := range s.Check {
		switched, faults = append(switched, c.On...), append(faults, c.validate())
	}
	for _, name := range switched {
		faults = append(faults, oneOf("correction", cmp.Or(name, " "), corrections()...))
	}
	return cmp.Or(faults...)
}

func (c condition) validate() error {
	switch {
	case (c.That == "") != (c.Above == nil && c.Below == nil):
		return errors.New(`in a check, "that" goes with "above" or "below"`)
	case c.That == "" && c.Fitted == nil && c.Near == nil && c.On == nil && c.Axis == "" && !c.Heard:
		return errors.New("a check tests nothing")
	case c.Else == "":
		return errors.New(`a check needs "else", to say what is not right yet`)
	}
	return oneOf("axis", c.Axis, axes...)
}

func corrections() (names []string) {
	for _, c := range engine.Columns() {
		if c.Delay {
			names = append(names, c.Name)
		}
	}
	return names
}

// prose lists every text of a step that may have markup.
func (s *step) prose() []string {
	all := slices.Concat(s.Text, s.Hints, s.Result, []string{s.Task})
	for _, c := range s.Check {
		all = append(all, c.Else)
	}
	for _, c := range s.Choices {
		all = append(all, c.Text, c.Reply)
	}
	for _, r := range s.Readouts {
		all = append(all, r[:]...)
	}
	for _, t := range s.Switches {
		all = append(all, t.Label)
	}
	for _, sound := range s.Sounds {
		all = append(all, sound.Label)
	}
	return all
}

func (s *step) validateText(terms glossary) error {
	for _, prose := range s.prose() {
		spans, err := parseMarkup(prose)
		if err != nil {
			return err
		}
		for _, span := range spans {
			if _, known := terms[span.key]; span.kind == termSpan && !known {
				return fmt.Errorf("%s has no term %q%s", termsFile, span.key, text.Suggest(span.key, slices.Sorted(maps.Keys(terms))))
			}
		}
	}
	return nil
}
