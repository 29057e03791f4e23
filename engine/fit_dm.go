package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// DMOptions are choices for measuring the DM at each epoch.
type DMOptions struct {
	FitOptions
	Window float64 // the longest epoch, in days; 0 means 1
	Order  int     // of the polynomial between measured epochs
}

// DMEpoch is the dispersion measure during some TOAs.
type DMEpoch struct {
	Name     string  `json:"name"` // of its DMX parameter
	First    float64 `json:"first_mjd"`
	Last     float64 `json:"last_mjd"`
	MJD      float64 `json:"mjd"`
	TOAs     int     `json:"toas"`
	Offset   float64 `json:"offset"` // from the model's DM and its derivatives, pc cm⁻³
	Sigma    float64 `json:"sigma"`
	Measured bool    `json:"measured"`
}

// minBandRatio is the span of frequencies over which an epoch measures its own DM.
const minBandRatio = 1.1

// FitDMs is Fit with the DM measured anew at each epoch that has wideband TOAs, or TOAs
// whose frequencies differ by 10% or more. Any other epoch takes its DM from a polynomial
// through the measured ones before and after it (Hobbs, Edwards & Manchester 2006).
//
// The fitted model holds the result as DMX ranges, in place of any that it had, so that
// other programs read it. DM and its derivatives are held.
func (p *Pulsar) FitDMs(ctx context.Context, options DMOptions) (*Fit, []DMEpoch, error) {
	if !(options.Window >= 0) || options.Order < 0 || options.Order > 9 {
		return nil, nil, errors.New("the epochs need a window that is not negative, and a polynomial of order 0 to 9")
	}
	window := cmp.Or(options.Window, 1)
	epochs := p.findDMEpochs(window)
	if !slices.ContainsFunc(epochs, func(e DMEpoch) bool { return e.Measured }) {
		return nil, nil, fmt.Errorf(
			"no epoch of %g d has frequencies that differ by 10%%; try a longer window", window)
	}
	m, err := p.Model().withDMRanges(epochs)
	if err != nil {
		return nil, nil, err
	}
	start, err := p.reload(ctx, m, p.TOAs())
	if err != nil {
		return nil, nil, err
	}
	// Each unmeasured epoch is a fixed combination of measured ones, so one fit finds them all.
	ties, err := tieEpochs(m, epochs, options.Order)
	if err != nil {
		return nil, nil, err
	}
	fits, err := fitTogether(ctx, []*Pulsar{start}, links{ties: ties}, options.FitOptions)
	if err != nil {
		return nil, nil, err
	}
	f := fits[0]
	f.given = p
	for i := range epochs {
		p, _ := f.Pulsar.Model().Parameter(epochs[i].Name)
		epochs[i].Offset = p.Number.Float64()
		epochs[i].Sigma = p.Sigma
	}
	return f, epochs, f.holdTied(ties)
}

// holdTied clears the fit flags of tied parameters, since a par file cannot keep the ties.
func (f *Fit) holdTied(ties []lsq.Tie) error {
	set := f.Pulsar.set()
	held := map[int]param.Param{}
	for _, tie := range ties {
		p := set.Params[tie.Slot]
		p.Flag = param.Held
		held[tie.Slot] = p
		f.Parameters[tie.Slot].Free = false
	}
	return f.restate(set.Changed(held))
}

func (p *Pulsar) findDMEpochs(window float64) (epochs []DMEpoch) {
	byTime := func(a, b model.TOA) int { return a.Time.Cmp(b.Time) }
	toas := slices.SortedFunc(slices.Values(p.dataset().TOAs), byTime)
	for len(toas) > 0 {
		e := firstDMEpoch(toas, window)
		e.Name = fmt.Sprintf("DMX_%04d", len(epochs)+1)
		epochs = append(epochs, e)
		toas = toas[e.TOAs:]
	}
	return epochs
}

// firstDMEpoch describes the epoch that starts at the first of some TOAs, which are in order of time.
func firstDMEpoch(toas []model.TOA, window float64) DMEpoch {
	e := DMEpoch{First: toas[0].Time.Float64()}
	low, high := math.Inf(1), 0.0 // MHz
	wideband := false
	for i := range toas {
		date := toas[i].Time.Float64()
		inWindow := date-e.First <= window
		inseparable := date-e.Last < 2*rangeMargin // from the TOA before: the margins of two ranges would overlap
		if !inWindow && !inseparable {
			break
		}
		freq := cmp.Or(toas[i].Source.Freq, math.Inf(1))
		low = min(low, freq)
		high = max(high, freq)
		wideband = wideband || toas[i].DMErr > 0
		e.Last = date
		e.TOAs++
	}
	e.MJD = (e.First + e.Last) / 2
	e.Measured = wideband || high/low >= minBandRatio
	return e
}

// rangeMargin is how far a DMX range reaches past its TOAs, in days.
const rangeMargin = 1e-5

// withDMRanges returns m with a free DMX range for each epoch in place of its own, and its smooth DM terms held.
func (m *Model) withDMRanges(epochs []DMEpoch) (*Model, error) {
	smooth := []*param.Decl{model.DM, model.DMRate, model.DMSine, model.DMCosine}
	old := model.DMModelSlots(m.set().Set)
	held := map[int]param.Param{}
	for slot, p := range m.set().Params {
		switch {
		case strings.HasPrefix(p.Name, "DMX"):
			old = append(old, slot)
		case p.Flag == param.Free && slices.Contains(smooth, p.Decl):
			p.Flag = param.Held
			held[slot] = p
		}
	}
	var lines []string
	for _, e := range epochs {
		index := strings.TrimPrefix(e.Name, "DMX_")
		lines = append(lines,
			param.Line(e.Name, "0", "1"),
			param.Line("DMXR1_"+index, fmt.Sprintf("%.6f", e.First-rangeMargin)),
			param.Line("DMXR2_"+index, fmt.Sprintf("%.6f", e.Last+rangeMargin)))
	}
	set, err := m.set().Changed(held)
	if err == nil {
		set, err = set.Without(old...)
	}
	if err != nil {
		return nil, err
	}
	return newModel(set.WithLines(lines...))
}

// tieEpochs returns, for each unmeasured epoch, the weights with which a least-squares
// polynomial through the nearest measured ones gives its DM. It takes order + 1 of those on
// either side. Beyond the first or the last, it takes that one's DM.
func tieEpochs(m *Model, epochs []DMEpoch, order int) (ties []lsq.Tie, err error) {
	var measured []DMEpoch
	for _, e := range epochs {
		if e.Measured {
			measured = append(measured, e)
		}
	}
	slotOf := func(e DMEpoch) int {
		slot, _ := m.set().Named(e.Name)
		return slot
	}
	for _, e := range epochs {
		if e.Measured {
			continue
		}
		next, _ := slices.BinarySearchFunc(measured, e, func(a, b DMEpoch) int { return cmp.Compare(a.MJD, b.MJD) })
		near := measured[max(next-order-1, 0):min(next+order+1, len(measured))]
		if next == 0 || next == len(measured) {
			near = measured[max(next-1, 0):][:1]
		}
		weights, err := polynomialWeights(near, e.MJD, min(order, len(near)-1))
		if err != nil {
			return nil, err
		}
		tie := lsq.Tie{Slot: slotOf(e), Weights: weights}
		for _, source := range near {
			tie.Sources = append(tie.Sources, slotOf(source))
		}
		ties = append(ties, tie)
	}
	return ties, nil
}

// polynomialWeights returns the least-norm weights that reproduce, at mjd, any polynomial of the given order.
func polynomialWeights(near []DMEpoch, mjd float64, order int) ([]float64, error) {
	reach := max(mjd-near[0].MJD, near[len(near)-1].MJD-mjd)
	powers := mat.NewDense(order+1, len(near), nil)
	powers.Apply(func(k, i int, _ float64) float64 { return math.Pow((near[i].MJD-mjd)/reach, float64(k)) }, powers)
	wanted := mat.NewVecDense(order+1, nil)
	wanted.SetVec(0, 1)
	var weights mat.VecDense
	if err := weights.SolveVec(powers, wanted); err != nil {
		return nil, fmt.Errorf("the epochs around MJD %.0f are too uneven for a polynomial of order %d", mjd, order)
	}
	return weights.RawVector().Data, nil
}
