// Package model is the timing model: the delays between a pulse's emission and its
// arrival, and the pulsar's phase at emission (Hobbs, Edwards & Manchester 2006, equation 1).
//
// Each physical effect is one file, with its parameters, its delay or phase, and its
// partial derivatives. An Evaluator applies the effects to a Signal in order, following
// the pulse back from the site to the pulsar. It then goes through them in reverse for
// the derivatives, each passing on to the earlier ones how much the residual depends
// on what they computed.
//
// An effect's file opens with its formula and source. "As PINT defines it, after X" means that the
// formula follows the program, and that X, with any equation number, is the source that it gives.
package model

import (
	"errors"
	"math"
	"sync"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// effect is one physical effect, at given parameter values. It serves one goroutine,
// and may keep for partials what it computed in apply.
type effect interface {
	apply(*Signal)
	partials(*Signal, *gradient)
}

// definition declares an effect.
type definition struct {
	group  string
	decls  []*param.Decl
	atSite bool                  // it is absent from a TOA that is already barycentric
	inDM   bool                  // it adds to the DM that a wideband TOA measures
	build  func(*builder) effect // returns nil if the model does without it
}

// definitions lists the effects in the order in which they apply.
var definitions = sync.OnceValue(func() []definition {
	return []definition{
		astrometry(), doppler(),
		dispersionMeasure(), dmWaves(), interstellar(),
		cmRanges(), cmWaves(), chromaticMeasure(),
		solarWind(), windRanges(), interplanetary(),
		troposphere(), shapiro(), roemer(), barycentre(), shklovskii(), orbits(),
		delayWaves(), smoothDips(), logGaussianEvents(),
		glitches(), spinPieces(), jumps(), chromaticJumps(), dips(), gaussianEvents(),
		waves(), interpolated(), constraints(), spin(),
	}
})

// Catalogue returns every parameter and setting that a par file may have.
var Catalogue = sync.OnceValue(func() *param.Catalogue {
	decls := map[string][]*param.Decl{
		param.GroupNoise:    noise.Decls(),
		param.GroupSettings: settingDecls(),
		param.GroupNotes:    noteDecls(),
	}
	for _, d := range definitions() {
		decls[d.group] = append(decls[d.group], d.decls...)
	}
	var groups []param.Group
	for _, name := range param.GroupNames() {
		groups = append(groups, param.Group{Name: name, Decls: decls[name]})
	}
	return param.NewCatalogue(groups)
})

// Delay names one term of the delay.
type Delay int

// The delays, in the order in which they are taken off.
const (
	Clock Delay = iota
	Einstein
	Tropo
	Roemer
	ShapiroSun
	ShapiroSun2
	ShapiroPlanets
	ISM
	IPM
	Shklovskii
	Binary
	NumDelays
)

// Off marks the delays that are switched off.
type Off [NumDelays]bool

// weights returns how each delay enters the time: clock, einstein and roemer add to it.
func (off Off) weights() (weights [NumDelays]float64) {
	for delay := range NumDelays {
		switch {
		case off[delay]:
		case delay == Clock, delay == Einstein, delay == Roemer:
			weights[delay] = 1
		default:
			weights[delay] = -1
		}
	}
	return weights
}

// Signal is what the effects have found out about one TOA.
type Signal struct {
	*TOA
	findings
}

// findings has no pointer, so that to clear it for each TOA is nothing to the garbage collector.
type findings struct {
	Delays       [NumDelays]float64 // seconds
	Direction    vec.Vec            // to the pulsar, at this time
	FreqSSB      float64            // MHz; 0 is infinite
	DM, WindDM   float64            // interstellar and interplanetary, pc cm⁻³
	WindColumn   float64            // WindDM for a density of 1 cm⁻³ at 1 AU
	CM           float64            // the chromatic measure
	ToBarycentre float64            // the barycentric less the site's arrival time, seconds
	OrbitalPhase float64            // of the first companion, in turns
	Phase        dd.Float           // turns since PEPOCH

	age      float64 // seconds since POSEPOCH
	lead     float64 // the time reached so far less the site's, seconds
	atBinary float64 // lead at the barycentre of the pulsar's system
	offset   float64 // seconds, to be turned into phase by F0
	late     late
}

// start makes s that of a TOA to which no effect has been applied.
func (s *Signal) start(toa *TOA) {
	s.TOA = toa
	s.findings = findings{}
	s.FreqSSB = toa.Source.Freq
}

// daysSince returns the days from an epoch to the time with the given lead.
func (s *Signal) daysSince(epoch dd.MJD, lead float64) float64 {
	return s.Time.DaysSince(epoch) + lead/units.Day
}

// daysAtSite returns the days from an epoch to the arrival at the site, in the model's time scale.
func (s *Signal) daysAtSite(epoch dd.MJD) float64 { return s.daysSince(epoch, s.Clock+s.Einstein) }

// powerOfFreq returns (ν/reference)^index and ln(ν/reference). At an infinite frequency there is
// no chromatic term.
func (s *Signal) powerOfFreq(reference, index float64) (scale, logRatio float64) {
	switch {
	case s.FreqSSB != 0:
		return math.Pow(s.FreqSSB/reference, index), math.Log(s.FreqSSB / reference)
	case index == 0:
		return 1, 0
	}
	return 0, 0
}

// addOffset adds a term that is linear in a parameter.
func (s *Signal) addOffset(ref param.Ref, coefficient float64) { s.offset += ref.Value * coefficient }

// gradient is how the residual, in seconds, depends on the parameters and on the
// parts of a Signal.
type gradient struct {
	param.Row
	bySignal
}

// bySignal is apart from the Row for the same reason as findings.
type bySignal struct {
	time, freq, dm, windDM, cm float64
	delays                     [NumDelays]float64
	late                       late
	position, motion           vec.Vec // of the pulsar at POSEPOCH, and its proper motion in rad/s
}

func (g *gradient) start(row param.Row) {
	g.Row = row
	g.bySignal = bySignal{}
}

// builder is what effects are built from.
type builder struct {
	*param.View
	Settings
	weights  [NumDelays]float64
	sky      *sky
	dm       *dmEffect
	spin     param.Ref
	variesCM bool // an earlier effect adds to a Signal's CM
	hasWind  bool // or to its WindDM
	warnings diag.Warnings
	err      error
}

// fail reports a fault of the file as a whole.
func (b *builder) fail(format string, args ...any) {
	b.err = errors.Join(b.err, b.Set.Pos().Errorf(format, args...))
}

// failMissing reports a fault of the file as a whole that comes from the lack of some keys.
func (b *builder) failMissing(message string, keys ...string) {
	b.err = errors.Join(b.err, param.Missing(b.Set.Pos().Errorf("%s", message), keys...))
}

// failNeeds reports that one of a family lacks the members of some others. The message follows its name, at its line.
func (b *builder) failNeeds(d *param.Decl, index int, message string, needed ...*param.Decl) {
	p := &b.Set.Params[b.Set.Slot(d, index)]
	var keys []string
	for _, family := range needed {
		keys = append(keys, family.Key(index))
	}
	b.err = errors.Join(b.err, param.Missing(p.Pos.Errorf("%s %s", p.Name, message), keys...))
}

// Evaluator is the model at given parameter values. It serves one goroutine.
type Evaluator struct {
	Spin     float64 // F0, Hz
	Warnings diag.Warnings

	all, barycentric chain
	sky              *sky
	dm               *dmEffect
	signal           Signal
	gradient         gradient
}

// chain is the effects that apply to one kind of TOA, in order.
type chain struct {
	effects []effect
	inDM    []effect // those that add to the DM
}

func (c *chain) add(d definition, built effect) {
	c.effects = append(c.effects, built)
	if d.inDM {
		c.inDM = append(c.inDM, built)
	}
}

// NewEvaluator builds the effects that a view has parameters for.
func NewEvaluator(view *param.View, off Off) (*Evaluator, error) {
	b := &builder{View: view, Settings: ReadSettings(view), weights: off.weights(), spin: view.Member(F, 0)}
	e := &Evaluator{Spin: b.spin.Value}
	for _, d := range definitions() {
		built := d.build(b)
		if built == nil {
			continue
		}
		e.all.add(d, built)
		if !d.atSite {
			e.barycentric.add(d, built)
		}
	}
	b.noteOmittedByPINT()
	e.Warnings, e.sky, e.dm = b.warnings, b.sky, b.dm
	return e, b.err
}

func (e *Evaluator) chain() *chain {
	if e.signal.Site.Barycentre {
		return &e.barycentric
	}
	return &e.all
}

// Evaluate follows one TOA back to the pulsar. The Signal holds until the next call.
func (e *Evaluator) Evaluate(toa *TOA) *Signal {
	e.signal.start(toa)
	for _, effect := range e.chain().effects {
		effect.apply(&e.signal)
	}
	return &e.signal
}

// Partials adds to row the derivatives of the last Signal's phase, over F0.
// Call it once for each Evaluate at most.
func (e *Evaluator) Partials(row param.Row) {
	e.gradient.start(row)
	effects := e.chain().effects
	for i := len(effects) - 1; i >= 0; i-- {
		effects[i].partials(&e.signal, &e.gradient)
	}
}
