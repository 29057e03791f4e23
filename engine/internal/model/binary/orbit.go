// Package binary is the delay from a pulsar's orbit about its companions.
//
// A variant (DD, ELL1, …) says how parameters become elements, and which terms add
// up to the delay. Each term returns its delay and adds its own derivatives.
package binary

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// Pulsar is what an orbit needs from the rest of the model.
type Pulsar struct {
	Spin                    param.Ref // Hz
	MotionEast, MotionNorth param.Ref // mas/yr
	Parallax                param.Ref // mas
	East, North             vec.Vec   // unit vectors on the sky at the pulsar
}

// variant is one orbit model. It reads one companion's elements, and returns how to evaluate them.
type variant struct {
	name string
	read func(*reader) kernel
}

// kernel returns the delay at an instant, and fills in the instant's derivatives.
type kernel func(*instant) float64

// variants lists the values of BINARY. A new model is one file and one line here.
func variants() []variant {
	return []variant{
		{"BT", readBT}, {"BTJ", readBT}, {"BTX", readBT}, {"BT_piecewise", readBT},
		{"DD", readDD}, {"DDS", readDDS}, {"DDH", readDDH}, {"DDGR", readDDGR}, {"DDK", readDDK}, {"MSS", readMSS},
		{"ELL1", readELL1}, {"ELL1H", readELL1H}, {"ELL1k", readELL1k},
		{"T2", readT2},
		{"BT1P", readT2}, {"BT2P", readT2}, {"DDFWHE", readDDH}, // tempo1's names
	}
}

func variantIndex(name string) int {
	return slices.IndexFunc(variants(), func(v variant) bool { return v.name == name })
}

func variantNames() []string {
	var names []string
	for _, v := range variants() {
		names = append(names, v.name)
	}
	return append(names, "NONE") // which tempo2 takes for no orbit
}

// instant is an orbit at one time. The delay is a function of el, t, orbits and
// earth; the fields that start with "by" are its partial derivatives.
type instant struct {
	el     elements
	t      float64                       // seconds since T0 or TASC
	orbits float64                       // whole orbits since then
	phase  float64                       // mean anomaly or mean longitude, in [0, 2π)
	wander float64                       // what the waves add to the frequency
	earth  struct{ east, north float64 } // the Earth's barycentric position on the sky, AU

	by                     elements
	byT, byPhase, byWander float64
}

// motion returns the mean motion in radians per second.
func (in *instant) motion() float64 { return units.Turn * (in.el[elFrequency] + in.wander) }

func (in *instant) addByMotion(derivative float64) {
	in.by[elFrequency] += units.Turn * derivative
	in.byWander += units.Turn * derivative
}

// drifting returns an element that changes at a steady rate.
func (in *instant) drifting(element, rate int) float64 { return in.el[element] + in.el[rate]*in.t }

// addByDrifting passes on a derivative with respect to what drifting returned.
func (in *instant) addByDrifting(element, rate int, derivative float64) {
	in.by[element] += derivative
	in.addByRate(rate, derivative)
}

// addByRate passes on a derivative with respect to a rate times t.
func (in *instant) addByRate(rate int, derivative float64) {
	in.by[rate] += derivative * in.t
	in.byT += derivative * in.el[rate]
}

// Orbit is the pulsar's motion about one companion. It serves one goroutine.
type Orbit struct {
	model       string
	pulsar      Pulsar
	elements    elements
	links       []link
	kernel      kernel
	epoch       dd.MJD
	frequency   dd.Float
	derivatives []param.Ref // FB1 onward, at their own index
	rates       []rateSeries
	nested      bool
	pieces      pieces
	piece       *piece // at the last Delay
	jumps       jumps
	waves       waves
	now         instant
}

// link is one entry of the Jacobian of the elements.
type link struct {
	element, column int
	slope           float64
}

// Orbits returns an orbit for each companion in the model.
func Orbits(view *param.View, pulsar Pulsar) (orbits []*Orbit, warnings diag.Warnings, err error) {
	name := view.Word(Model, "")
	if variantIndex(name) < 0 {
		return nil, nil, nil
	}
	line := view.Set.Get(Model).Pos
	if len(view.Indices(A1))+len(view.Indices(PB))+len(view.Indices(FB)) == 0 {
		warnings.Add(line.Warn(diag.OrbitIncomplete, "BINARY %s has neither PB nor A1, so there is no orbit", name))
		return nil, warnings, nil
	}
	for _, c := range companionsOf(view, name) {
		r := &reader{view: view, pulsar: pulsar, model: c.model, line: line, companion: c.index}
		orbit, err := newOrbit(r, variants()[variantIndex(c.model)])
		if err != nil {
			return nil, nil, err
		}
		warnings.Add(r.warnings...)
		orbit.nested = c.nested
		orbits = append(orbits, orbit)
	}
	return orbits, warnings, nil
}

func newOrbit(r *reader, v variant) (*Orbit, error) {
	o := &Orbit{model: v.name, pulsar: r.pulsar, kernel: v.read(r)}
	if err := r.checkComplete(v.name); err != nil {
		return nil, err
	}
	for element, value := range r.elements {
		o.elements[element] = value.v
	}
	slices.Sort(r.columns)
	for _, column := range slices.Compact(r.columns) {
		along := &reader{view: r.view, pulsar: r.pulsar, model: r.model, companion: r.companion, along: column}
		v.read(along)
		for element, value := range along.elements {
			if value.d != 0 {
				o.links = append(o.links, link{element, column, value.d})
			}
		}
	}
	o.epoch = r.view.Member(r.epoch, r.companion).MJD()
	if first := r.frequencySlot(0); first >= 0 {
		o.frequency = r.view.At(first).Exact()
	} else {
		o.frequency = dd.New(1).Div(r.view.Member(PB, r.companion).Exact().MulFloat(units.Day))
	}
	if r.companion == 1 {
		o.derivatives = r.frequencyDerivatives()
		o.rates = r.readHigherRates()
		o.jumps = readJumps(r.view, v.name)
	}
	var err error
	o.pieces, err = r.readPieces()
	if err != nil {
		return nil, err
	}
	o.waves, err = r.readWaves()
	return o, err
}

// checkComplete reports what the orbit cannot do without.
func (r *reader) checkComplete(name string) error {
	line := r.line
	for _, d := range append([]*param.Decl{PB, A1, r.epoch}, r.needs...) {
		givenAsFrequency := d == PB && r.frequencySlot(0) >= 0
		if !r.has(d) && !givenAsFrequency {
			key := d.Key(r.companion)
			return param.Missing(line.Errorf("BINARY %s needs %s", name, key), key)
		}
	}
	if !(r.elements[elFrequency].v > 0) {
		return line.Errorf("the orbital frequency FB0 must be positive")
	}
	for _, value := range r.elements {
		if math.IsNaN(value.v) || math.IsInf(value.v, 0) {
			const message = "the parameters of BINARY %s describe no possible orbit; check the masses and STIG"
			return param.Missing(line.Errorf(message, name), STIG.Key(r.companion))
		}
	}
	return nil
}

// Delay returns the delay in seconds of a pulse that reaches the barycentre at the given
// time. earth is the Earth's barycentric position in light-seconds.
func (o *Orbit) Delay(arrival dd.MJD, earth vec.Vec) float64 {
	in := &o.now
	in.el = o.elements
	in.by = elements{}
	in.byT, in.byPhase, in.byWander = 0, 0, 0
	in.earth.east, in.earth.north = earth.Dot(o.pulsar.East)/units.AU, earth.Dot(o.pulsar.North)/units.AU
	frequency, offset := o.jumps.apply(arrival, o.frequency, &in.el)

	epoch := o.epoch
	o.piece = o.pieces.at(arrival)
	if o.piece != nil {
		epoch = o.piece.apply(&in.el, epoch)
	}
	since := arrival.Since(epoch)
	count := since.Mul(frequency)
	steady := count.Float64() // orbits at the unchanging frequency
	drift := -in.el[elPBDot] * steady * steady / 2
	t := since.Float64()
	term := t
	for k := 1; k < len(o.derivatives); k++ {
		term *= t / float64(k+1)
		drift += o.derivatives[k].Value * term
	}
	wandered, wander := o.waves.at(arrival)
	in.wander = wander
	count = count.AddFloat(drift + wandered)
	whole := count.Floor()
	in.t = t
	for i := range o.rates {
		o.rates[i].apply(in)
	}
	in.orbits = whole.Float64()
	in.phase = units.Turn * count.Sub(whole).Float64()
	return o.kernel(in) + offset/o.pulsar.Spin.Value
}

// Phase returns the fraction of an orbit since periastron or the ascending node, at the last Delay.
func (o *Orbit) Phase() float64 { return o.now.phase / units.Turn }

// Partials adds weight times the derivatives of the last Delay to row, and returns its
// derivative with respect to the time of arrival. Call it once for each Delay at most.
func (o *Orbit) Partials(row param.Row, weight float64) (byArrival float64) {
	in := &o.now
	byCount := in.byPhase * units.Turn
	frequency, t := in.el[elFrequency], in.t
	steady := frequency * t
	bySteady := byCount * (1 - in.el[elPBDot]*steady)
	in.by[elFrequency] += bySteady * t
	in.by[elPBDot] -= byCount * steady * steady / 2
	in.byT += bySteady * frequency
	term := t
	for k := 1; k < len(o.derivatives); k++ {
		in.byT += byCount * o.derivatives[k].Value * term
		term *= t / float64(k+1)
		row.Add(o.derivatives[k], weight*byCount*term)
	}
	for i := range o.rates {
		o.rates[i].partials(in, row, weight)
	}
	in.by[elEpoch] = -in.byT
	if o.piece != nil {
		o.piece.partials(in, row, weight)
	}
	o.jumps.partials(in, o.elements[elFrequency], o.pulsar.Spin.Value, row, weight)
	o.waves.partials(row, weight*byCount, weight*in.byWander)
	for _, l := range o.links {
		row[l.column] += weight * in.by[l.element] * l.slope
	}
	return in.byT + byCount*in.wander
}
