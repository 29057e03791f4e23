package teaching

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/numeric"
)

// This file judges hand-ins. Only the name, the exercise, the model and the choice of TOAs are taken from
// one. Its TOAs, tables, switches, record of a fit and claim to be done count for nothing.

// handedIn returns the files that came with the call. Links that were pasted count as one.
func (d *desk) handedIn() map[string][]byte {
	files := map[string][]byte{}
	for name, id := range d.Files {
		files[name] = d.server.Contents()[id]
	}
	if links := strings.TrimSpace(d.Fields["links"]); links != "" {
		files[protocol.Pasted] = []byte(links)
	}
	return files
}

func (d *desk) markAll(ctx context.Context, files map[string][]byte) {
	pieces := class.Collect(files, isWork)
	for i, piece := range pieces {
		d.server.Summarise("Marking the hand-ins", i, len(pieces))
		for _, m := range d.markPiece(ctx, piece) {
			m.Sources = []string{piece.Source}
			d.setMarks(d.marks.With(m))
		}
	}
}

// markPiece judges each mystery pulsar in a piece of work.
func (t *teacher) markPiece(ctx context.Context, piece class.Piece) (marks []class.Mark) {
	contents := document.Contents{}
	var work document.Work
	err := piece.Err
	if err == nil {
		work, _, err = readWork(piece.Work, contents)
	}
	if err != nil {
		return []class.Mark{{Fault: sentenceOf(err)}}
	}
	for _, p := range work.Pulsars {
		exercise := exerciseOf(p)
		if exercise == nil {
			continue
		}
		m := class.Mark{Exercise: exercise, Digest: digest(p, contents), Link: linkTo(piece.Work)}
		if err := t.markPulsar(ctx, &m, p, contents); err != nil {
			cause, _, _ := strings.Cut(err.Error(), "\n")
			m.Passed, m.Fault = false, "It could not be judged: "+cause+"."
		}
		marks = append(marks, m)
	}
	if marks == nil {
		return []class.Mark{{Fault: "It is work on " + work.Pulsars[0].Name() + ", and not on a mystery pulsar."}}
	}
	return marks
}

// exerciseOf returns the exercise and the student that a pulsar was made for, or nil.
func exerciseOf(p *document.Pulsar) *link.Exercise {
	if p.Lesson == nil {
		return nil
	}
	to, err := link.Parse(p.Lesson.Link)
	if err != nil || to.Exercise == nil || link.Folded(to.Exercise.Student) == "" {
		return nil
	}
	return to.Exercise
}

// digest is the same for the same work, whether it comes as a link or as a file.
func digest(p *document.Pulsar, contents document.Contents) string {
	parts := []any{exerciseOf(p), p.Par, p.Marks, p.Off}
	for _, name := range p.Files.Paths() {
		parts = append(parts, contents[p.Files[name]])
	}
	encoded, _ := json.Marshal(parts) // they were read from JSON
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}

func linkTo(work []byte) string {
	if len(work) > link.MaxWork {
		return ""
	}
	if fragment := (link.Link{Work: work}).String(); len(fragment) <= link.MaxLength {
		return fragment
	}
	return ""
}

// markPulsar makes the student's pulsar anew, and tries their model on it.
func (t *teacher) markPulsar(ctx context.Context, m *class.Mark, own *document.Pulsar, files document.Contents) error {
	puzzle, err := newMystery(*m.Exercise)
	if err != nil {
		return err
	}
	v := &visit{teacher: t, ctx: ctx, lesson: puzzle.lesson(m.Exercise.Student)}
	v.Pulsar = &document.Pulsar{Lesson: &document.Lesson{}}
	if err := v.startAfresh(); err != nil {
		return err
	}
	id := v.Pulsar.Files[v.Pulsar.TimName]
	defer delete(t.server.Contents(), id)
	given, err := toasOf(v.Pulsar, t.server.Contents())
	if err != nil {
		return err
	}
	handed, err := toasOf(own, files)
	if err != nil {
		return err
	}
	edits, carried := class.Compare(given, handed, own.Marks)
	m.Edits, m.Given = &edits, len(given.TOAs)
	v.setPulsar(v.Pulsar.Changed(func(p *document.Pulsar) { p.Par, p.Marks = own.Par, carried }))
	if err := v.measureWork(m, puzzle.measured()); err != nil {
		return err
	}
	m.Fault, err = v.shortcoming(puzzle.criteria())
	m.Passed = m.Fault == ""
	if !m.Passed && len(own.Off) > 0 {
		m.Fault += " It had corrections switched off."
	}
	return err
}

func toasOf(p *document.Pulsar, contents document.Contents) (*tim.File, error) {
	if p.TimName == "" {
		return nil, errors.New("it has no TOAs")
	}
	files := map[string][]byte{}
	for name, id := range p.Files {
		files[name] = contents[id]
	}
	return tim.Read(lazyfs.Of(files), p.TimName)
}

// measureWork fills in the student's values as they were handed in, and the true ones.
func (v *visit) measureWork(m *class.Mark, names []string) error {
	d, err := v.data()
	if err != nil {
		return err
	}
	best, err := d.fitted(v.ctx)
	if err != nil {
		return err
	}
	own, err := v.now().model()
	if err != nil {
		return err
	}
	for _, name := range names {
		m.Values = append(m.Values, compared(name, own, d.truth.Model(), best.Pulsar.Model()))
	}
	used, errUsed := v.quantity("toas")
	rms, errRMS := v.quantity("rms")
	trueRMS, errTrue := v.quantity("true.rms")
	if err := errors.Join(errUsed, errRMS, errTrue); err != nil {
		return err
	}
	if !numeric.Finite(rms.value) {
		return errors.New("its residuals have no value")
	}
	m.Used, m.RMS, m.TrueRMS = int(used.value), rms.value, trueRMS.value
	return nil
}

func compared(name string, own, truth, best *engine.Model) class.Value {
	right, _ := truth.Parameter(name)
	fitted, _ := best.Parameter(name)
	value := class.Value{Name: name, Unit: parameterUnits[name], Truth: right.Value, Sigma: fitted.Sigma}
	p, has := own.Parameter(name)
	miss := p.Number.Sub(right.Number).Float64() / fitted.Sigma
	if has && numeric.Finite(miss) {
		value.Own, value.Miss = p.Value, miss
	}
	return value
}

// shortcoming returns why the model does not pass, or "". The model is fitted again, since the criteria ask for a
// fit and the hand-in's own record of one proves nothing. A model that was fitted to these TOAs stays where it is.
func (v *visit) shortcoming(criteria []criterion) (string, error) {
	const largestShift = 1 // σ
	fitted, err := v.server.Fit(v.ctx, v.Job)
	if err == nil {
		v.setPulsar(fitted)
	}
	for _, c := range criteria {
		if holds, _ := v.holds(c.condition); !holds { // a quantity that cannot be had does not hold
			return c.fault, nil
		}
	}
	if err != nil {
		return "", err
	}
	for _, shift := range fitted.Fit.Shifts {
		if math.Abs(shift.Sigmas) > largestShift {
			return "Its values are not those of a fit to the TOAs that were given.", nil
		}
	}
	return "", nil
}
