package model

import (
	"context"
	"math"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// Dataset is a model's parameters together with TOAs that have been matched to them.
// It holds for any values of the parameters that can be fitted, and is never modified.
type Dataset struct {
	Set *param.Set
	Settings
	Choices
	TOAs []TOA

	First, Last dd.MJD
	Noise       noise.Model
	Selected    []int // how many TOAs each slot selects, for those that select any
	MeasuredDMs int
	Warnings    diag.Warnings
}

// Choices are what a par file does not hold.
type Choices struct {
	Off        Off
	Arithmetic noise.Arithmetic
}

// toasPerSpan is the fewest TOAs that are worth a goroutine of their own.
const toasPerSpan = 1000

// Bind matches TOAs to a model. It takes over toas, of which the caller has filled in
// the source, index, time, site and geometry. It takes what still holds from an earlier
// dataset, which may be nil.
func Bind(
	ctx context.Context, set *param.Set, file *tim.File, toas []TOA, sites *earth.Sites,
	choices Choices, earlier *Dataset,
) (*Dataset, error) {
	view := set.View(set.Values(), nil)
	d := &Dataset{Set: set, Settings: ReadSettings(view), Choices: choices, TOAs: toas}
	d.Selected = make([]int, len(set.Params))
	selectors, err := newSelectors(set, sites)
	if err != nil {
		return nil, err
	}
	white := noise.NewWhite(set, file.Scales, d.Arithmetic)
	var bound []TOA
	if earlier != nil && selectAlike(earlier.Set, set) {
		bound = earlier.TOAs
	}
	spans := parallel.Split(len(toas), toasPerSpan)
	err = parallel.Each(ctx, len(spans), func(i int) error {
		return bindAll(toas[spans[i].Start:spans[i].End], bound, selectors, white)
	})
	if err != nil {
		return nil, err
	}
	d.survey()
	d.readNoise(view)
	d.warnIdleFlags()
	d.noteWholeDM(file.Name)
	timAsksForWeights := file.Weighted != nil && *file.Weighted
	needsWeights := d.Correlated() || d.MeasuredDMs > 0
	d.Weighted = d.Weighted || timAsksForWeights || needsWeights
	if d.PulseNumbers {
		err = d.addToPulseNumbers(file)
	}
	return d, err
}

// bindAll binds some TOAs, or copies the result for those that are among the bound ones.
func bindAll(toas, bound []TOA, selectors *selectors, white *noise.White) (err error) {
	pool := make([]int32, 0, 2*len(toas))
	for i := range toas {
		toa := &toas[i]
		for len(bound) > 0 && bound[0].Index < toa.Index {
			bound = bound[1:]
		}
		if len(bound) > 0 && toa.bindsLike(&bound[0]) {
			toa.flags, toa.masks = bound[0].flags, bound[0].masks
		} else if pool, err = toa.bind(selectors, pool); err != nil {
			return err
		}
		toa.scale(white)
	}
	return nil
}

// survey finds what holds for the TOAs as a whole.
func (d *Dataset) survey() {
	for i := range d.TOAs {
		toa := &d.TOAs[i]
		if i == 0 || toa.Time.Cmp(d.First) < 0 {
			d.First = toa.Time
		}
		if i == 0 || toa.Time.Cmp(d.Last) > 0 {
			d.Last = toa.Time
		}
		for _, slot := range toa.masks {
			d.Selected[slot]++
		}
		if !d.Wideband {
			toa.DMErr = 0
		} else if toa.DMErr > 0 {
			d.MeasuredDMs++
		}
	}
}

// readNoise lays the correlated noise over the TOAs.
func (d *Dataset) readNoise(view *param.View) {
	toas := func(yield func(int, noise.TOA) bool) {
		for i := range d.TOAs {
			if !yield(i, d.TOAs[i].ForNoise()) {
				return
			}
		}
	}
	data := noise.Data{TOAs: toas, First: d.First, Span: d.Span(), Dispersion: d.Dispersion, Arithmetic: d.Arithmetic}
	var warnings diag.Warnings
	d.Noise, warnings = noise.Read(view, data)
	d.Warnings.Add(warnings...)
	if common := d.commonMode(); common != nil {
		d.Noise.Processes = append(d.Noise.Processes, common)
	}
}

// warnIdleFlags reports the DMs in the tim file that DMMODEL overrides.
func (d *Dataset) warnIdleFlags() {
	line := d.Set.Get(DMMODEL)
	if line == nil {
		return
	}
	warning := line.Pos.Warn(diag.IdleFlag, "a TOA's own DM, such as -dm or -dmo gives, has no effect beside DMMODEL")
	for i := range d.TOAs {
		if flags := d.TOAs[i].flags; flags.hasDM || flags.dmOffset != 0 {
			warning.TOAs++
		}
	}
	if warning.TOAs > 0 {
		d.Warnings.Add(warning)
	}
}

// Span returns the days from the first TOA to the last.
func (d *Dataset) Span() float64 { return d.Last.DaysSince(d.First) }

// Correlated reports whether the model has noise that links one TOA to another.
func (d *Dataset) Correlated() bool { return d.Noise.Correlated() }

// Evaluator returns the model at the given values. columns is as for param.Set.View.
func (d *Dataset) Evaluator(values []dd.Float, columns []int) (*Evaluator, error) {
	return NewEvaluator(d.Set.View(values, columns), d.Off)
}

// Each evaluates every TOA at the given values. It calls visit from several goroutines.
func (d *Dataset) Each(ctx context.Context, values []dd.Float, visit func(i int, s *Signal, e *Evaluator)) error {
	spans := parallel.Split(len(d.TOAs), toasPerSpan)
	newEvaluator := func() (*Evaluator, error) { return d.Evaluator(values, nil) }
	return parallel.EachWith(ctx, len(spans), newEvaluator, func(e *Evaluator, span int) (err error) {
		for i := spans[span].Start; i < spans[span].End && err == nil; i++ {
			s := e.Evaluate(&d.TOAs[i])
			visit(i, s, e)
			if !(math.Abs(s.Phase.Float64()) < maxPhase) {
				err = s.Source.Pos.Errorf("the model gives this TOA no finite phase; " +
					"check the orbit, and that F0, DM and the epochs are sensible")
			}
		}
		return err
	})
}

// maxPhase is where a float64 can no longer count pulses.
const maxPhase = 1 << 53
