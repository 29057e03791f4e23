package tools

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/scrunch"
	"tactus/internal/base/profile"
)

// The figures of the tool toas.

// profileView draws profiles turned so that the template's peak is in the middle.
type profileView struct {
	template profile.Spectrum
	turn     float64
}

func newProfileView(template profile.Spectrum) profileView {
	bins := template.Bins(2 * len(template))
	return profileView{template, 0.5 - (float64(floats.MaxIdx(bins))+0.5)/float64(len(bins))}
}

// curves returns a profile and the template that was fitted to it, in units of the noise in a bin.
func (v profileView) curves(p profile.Spectrum, match profile.Match) (observed, fitted []float64) {
	n := 2 * len(p)
	perNoise := 1 / math.Sqrt(2*match.Noise*float64(n))
	fitted = v.template.Moved(match.Scale*perNoise, v.turn).Bins(n)
	observed = p.Moved(perNoise, v.turn-match.Shift).Bins(n)
	base, _ := profile.Baseline(fitted)
	floats.AddConst(-base, fitted)
	floats.AddConst((floats.Sum(fitted)-floats.Sum(observed))/float64(n), observed)
	return observed, fitted
}

// phasesFromPeak returns the centres of n bins, in turns from the peak.
func phasesFromPeak(n int) []float64 {
	half := 0.5 / float64(n)
	return floats.Span(make([]float64, n), half-0.5, 0.5-half)
}

func pulsePhaseAxis() Axis { return Axis{Label: "Phase from the peak (turns)", Min: -0.5, Max: 0.5} }

func (r *toasRun) figures() (figures []Figure) {
	o := r.shown
	if o == nil || o.Match.SNR == 0 {
		return nil
	}
	add := func(name, title string, draw func(profileView) Panel) {
		figure := Figure{Name: name, Title: title}
		if !r.in.Undrawn {
			figure.Panels = []Panel{draw(newProfileView(r.template))}
		}
		figures = append(figures, figure)
	}
	add("profile", fmt.Sprintf("%s, with an S/N of %.0f", baseName(o.file), o.Match.SNR), r.profilePanel)
	if scrunch.Filled(r.picture.ByFrequency) > 1 {
		add("frequency", "Phase against frequency, dedispersed", r.frequencyPanel)
	}
	if scrunch.Filled(r.picture.ByTime) > 1 || len(r.observed) > 1 {
		add("time", "Phase against time, as folded", r.timePanel)
	}
	return figures
}

func (r *toasRun) profilePanel(view profileView) Panel {
	const finest = 512 // harmonics
	total := r.shown.Total
	observed, fitted := view.curves(total[:min(len(total), finest)], r.shown.Match)
	phases := phasesFromPeak(len(observed))
	return Panel{X: pulsePhaseAxis(), Y: Axis{Label: "Intensity (σ)"}, Series: []Series{
		{Name: "Profile", Style: Line, X: phases, Y: observed},
		{Name: "Template", Style: Line, Colour: 1, X: phases, Y: fitted},
	}}
}

func (r *toasRun) frequencyPanel(view profileView) Panel {
	rows, places, even := stripRows(r.picture.ByFrequency, view.turn-r.shown.Match.Shift, 1)
	label := "Frequency (MHz)"
	if !even {
		label = "Band, by rising frequency"
	}
	return Panel{X: pulsePhaseAxis(), Y: Axis{Label: label}, Map: profileMap(rows, places)}
}

func (r *toasRun) timePanel(view profileView) Panel {
	turn := view.turn - r.shown.Match.Shift
	rows, places, even := stripRows(r.picture.ByTime, turn, 1.0/60)
	label := "Time (min)"
	if !even {
		label = "Part of the archive, by time"
	}
	if len(rows) < 2 {
		rows, places = r.archiveRows(turn)
		label = "Archive, by date"
	}
	return Panel{X: pulsePhaseAxis(), Y: Axis{Label: label}, Map: profileMap(rows, places)}
}

// stripRows returns the profiles of strips in rising order, and where to draw them: at their own
// places, scaled, if those are evenly spaced, and otherwise by their numbers.
func stripRows(strips []scrunch.Strip, turn, scale float64) (rows []profile.Spectrum, places []float64, even bool) {
	var numbers, at []float64
	for i, strip := range strips {
		rows = append(rows, nil)
		if mean := strip.Mean(); mean != nil {
			rows[i] = mean.Moved(1, turn)
			numbers = append(numbers, float64(i))
			at = append(at, strip.At*scale)
		}
	}
	if len(at) < 2 {
		return nil, nil, true
	}
	last := len(at) - 1
	step := (at[last] - at[0]) / (numbers[last] - numbers[0])
	even = step != 0
	for i := range at {
		even = even && math.Abs((at[i]-at[0])/step-(numbers[i]-numbers[0])) <= 1
	}
	for i := range rows {
		places = append(places, at[0]+(float64(i)-numbers[0])*step)
	}
	if step < 0 {
		slices.Reverse(rows)
		slices.Reverse(places)
	}
	if !even {
		floats.Span(places, 1, float64(len(places)))
	}
	return rows, places, even
}

// archiveRows returns each archive's total, scaled to the same power.
func (r *toasRun) archiveRows(turn float64) (rows []profile.Spectrum, places []float64) {
	byDate := slices.Clone(r.observed)
	slices.SortStableFunc(byDate, func(a, b *observation) int { return a.Start.Cmp(b.Start) })
	for i, o := range byDate {
		total := o.Total[:min(len(o.Total), scrunch.PictureBins/2)]
		rows = append(rows, total.Moved(1/math.Sqrt(cmp.Or(total.Power(), 1)), turn))
		places = append(places, float64(i+1))
	}
	return rows, places
}

// profileMap draws profiles as rows of colour. A nil profile is blank.
func profileMap(rows []profile.Spectrum, places []float64) *Map {
	n := 0
	for _, row := range rows {
		n = max(n, 2*len(row))
	}
	m := &Map{Label: "Intensity (of the highest)", X: phasesFromPeak(n), Y: places}
	transform := profile.NewTransform(n)
	highest := 0.0
	for _, row := range rows {
		bins := make([]float64, n)
		transform.Bins(bins, row)
		base, _ := profile.Baseline(bins)
		floats.AddConst(-base, bins)
		highest = max(highest, slices.Max(bins))
		m.Z = append(m.Z, bins)
	}
	for _, bins := range m.Z {
		floats.Scale(1/cmp.Or(highest, 1), bins)
	}
	return m
}
