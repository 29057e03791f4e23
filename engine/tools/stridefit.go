package tools

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

func stridefitTool() Tool {
	return Tool{
		Name:    "stridefit",
		Summary: "Fit chosen parameters in successive windows of time",
		About: "Shows changes in DM, glitches and proper motion. The whole span is fitted first. In each window the " +
			"chosen parameters and an offset are then fitted, with the rest held. F0 and its derivatives are given " +
			"at the window's mean date, without the model's glitches and waves; other parameters keep their epochs. " +
			"The figure shows each value's difference from that of the whole span.",
		Example: "tactus stridefit psr.par psr.tim --parameters DM --window 365 --plot dm.pdf",
		Needs:   OnePulsar,
		Options: []Option{
			{Name: "parameters", Kind: Parameters, Required: true, Start: "F0",
				Help: "the parameters to fit in each window"},
			{Name: "window", Kind: Number, Default: "365.25", Unit: "days", Min: 1e-3, Max: 1e5,
				Help: "length of a window"},
			{Name: "step", Kind: Number, Unit: "days", Min: 1e-3, Max: 1e5,
				Help: "time from one window to the next; by default the window's length"},
			{Name: "nofit", Kind: Switch, Help: "start from the model as it is, without fitting the whole span"},
		},
		run: runStridefit,
	}
}

const maxWindows = 100_000

// windowFit is the fit of one window.
type windowFit struct {
	first, last, mjd float64
	toas             int
	rms              float64
	values           []windowValue // for each parameter
}

type windowValue struct {
	value         dd.Float
	offset, sigma float64 // sigma is 0 if the window does not determine it
}

func runStridefit(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Windowed fits", in.Model)}
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	model, chosen, err := strideModel(res.pulsar.Model(), in.list("parameters"))
	if err != nil {
		return nil, optionErrorf("parameters", "%v", err)
	}
	windows, sparse, err := strideWindows(in, res, len(chosen)+3) // an offset, and two degrees of freedom
	if err != nil {
		return nil, err
	}
	var fits []windowFit
	steps := pulseNumberSteps(res.pulsar.TOAs())
	for i, rows := range windows {
		in.Progress("Windows", i, len(windows))
		f, err := fitWindow(ctx, in, model, windowTOAs(res, rows, steps))
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			report.Warnings.Add(diag.Warning{
				Code: diag.PartLeftOut, Message: "windows are left out where " + err.Error(), TOAs: len(rows),
			})
		default:
			for _, w := range f.Warnings {
				w.Message, w.TOAs = "in some windows, "+w.Message, len(rows)
				report.Warnings.Add(w)
			}
			fits = append(fits, newWindowFit(res, rows, f, model, chosen))
		}
	}
	if fits == nil {
		cause := report.Warnings[len(report.Warnings)-1].Message
		return nil, errors.New("no window could be fitted\n" + cause)
	}
	report.note("%s of %g days. An offset is from the model of the whole span.",
		format.Count(len(fits), "window"), in.number("window"))
	if sparse > 0 {
		report.Notes = append(report.Notes, format.Count(sparse, "more window")+" had too few TOAs to fit.")
	}
	report.Tables = []Table{strideTable(fits, chosen)}
	figure := Figure{Name: "windows", Title: report.Title, SharedX: true}
	for k, p := range chosen {
		panel, points := stridePanel(fits, k, p)
		figure.Panels = append(figure.Panels, panel)
		overlapping := in.has("step") && in.number("step") < in.number("window")
		if len(points.X) > 1 && !overlapping {
			report.Notes = append(report.Notes, constancyNote(p, points))
		}
	}
	report.Figures = []Figure{figure}
	return report, nil
}

// strideModel frees the named parameters and no others. One that the model lacks starts from 0.
func strideModel(m *engine.Model, names []string) (_ *engine.Model, chosen []engine.Parameter, err error) {
	for _, p := range m.Parameters() {
		if p.Free && p.Fittable {
			if m, err = m.SetFree(p.Name, false); err != nil {
				return nil, nil, err
			}
		}
	}
	for _, name := range names {
		if _, has := m.Parameter(name); !has {
			if m, err = m.Set(name, "0"); err != nil {
				return nil, nil, err
			}
		}
		p, _ := m.Parameter(name)
		if !p.Fittable {
			return nil, nil, fmt.Errorf("%s cannot be fitted", name)
		}
		if m, err = m.SetFree(name, true); err != nil {
			return nil, nil, err
		}
		if !p.Free {
			chosen = append(chosen, p)
		}
	}
	return m, chosen, nil
}

// strideWindows returns the rows of each window that has enough TOAs and differs from the one before.
// It also counts the windows that have some, but too few.
func strideWindows(in *input, res *residualTable, fewest int) (windows [][]int, sparse int, err error) {
	order := sortedBy(res.rows(), res.dates)
	dates, length := atRows(res.dates, order), in.number("window")
	step := length
	if in.has("step") {
		step = in.number("step")
	}
	if (dates[len(dates)-1]-dates[0])/step > maxWindows {
		return nil, 0, optionErrorf("step", "that makes more than %d windows", maxWindows)
	}
	for k, from, to := 0, 0, 0; to < len(dates) && from < len(dates); k++ {
		before := [2]int{from, to}
		from, _ = slices.BinarySearch(dates, dates[0]+float64(k)*step)
		to, _ = slices.BinarySearch(dates, dates[0]+(float64(k)*step+length))
		if to-from >= fewest && [2]int{from, to} != before {
			windows = append(windows, order[from:to])
		} else if to-from < fewest && to > from {
			sparse++
		}
	}
	if windows == nil {
		return nil, 0, optionErrorf("window", "no window has the %d TOAs that the fit needs", fewest)
	}
	return windows, sparse, nil
}

// pulseNumberSteps lists the TOAs that have the flag -pnadd, which holds for all later ones in the file.
func pulseNumberSteps(file *tim.File) (indices []int) {
	for i := range file.TOAs {
		if _, has := file.TOAs[i].Flags.Get("pnadd"); has {
			indices = append(indices, i)
		}
	}
	return indices
}

// windowTOAs returns a tim file with only some rows, so that a fit is quick.
// Other TOAs in their midst that have -pnadd stay, but are deleted.
func windowTOAs(res *residualTable, rows, steps []int) *tim.File {
	whole := res.pulsar.TOAs()
	inside := slices.Sorted(slices.Values(atRows(res.Index, rows)))
	from, _ := slices.BinarySearch(steps, inside[0])
	to, _ := slices.BinarySearch(steps, inside[len(inside)-1])
	indices := slices.Concat(inside, steps[from:to])
	slices.Sort(indices)
	window := &tim.File{Name: whole.Name, Weighted: whole.Weighted, Scales: whole.Scales}
	for _, index := range slices.Compact(indices) {
		toa := whole.TOAs[index]
		_, used := slices.BinarySearch(inside, index)
		toa.Deleted = !used
		window.TOAs = append(window.TOAs, toa)
	}
	return window
}

func fitWindow(ctx context.Context, in *input, model *engine.Model, toas *tim.File) (*engine.Fit, error) {
	p, err := engine.Load(ctx, in.pulsar().Data(), model, toas, engine.Options{Off: in.Without})
	if err != nil {
		return nil, err
	}
	f, err := p.Fit(ctx, engine.FitOptions{})
	if err == nil && !f.Converged {
		return nil, errors.New("the fit does not converge")
	}
	return f, err
}

func newWindowFit(
	res *residualTable, rows []int, f *engine.Fit, whole *engine.Model, chosen []engine.Parameter,
) windowFit {
	w := windowFit{
		first: res.dates[rows[0]],
		last:  res.dates[rows[len(rows)-1]],
		mjd:   res.mean(res.dates, rows),
		toas:  len(rows),
		rms:   f.Post.RMS,
	}
	w.mjd = math.Round(w.mjd*1e3) / 1e3 // as the table has it
	fitted, root := f.Covariance()
	for _, p := range chosen {
		if !slices.Contains(fitted, p.Name) {
			w.values = append(w.values, windowValue{})
			continue
		}
		var value, reference dd.Float
		spread := make([]float64, len(root[0]))
		for name, factor := range valueAtDate(whole, p.Name, w.mjd) {
			here, _ := f.Pulsar.Model().Parameter(name)
			there, _ := whole.Parameter(name)
			value = value.Add(here.Number.MulFloat(factor))
			reference = reference.Add(there.Number.MulFloat(factor))
			if i := slices.Index(fitted, name); i >= 0 {
				floats.AddScaled(spread, factor, root[i])
			}
		}
		w.values = append(w.values, windowValue{value, value.Sub(reference).Float64(), floats.Norm(spread, 2)})
	}
	return w
}

// valueAtDate yields the parameters whose sum, each times a factor, is a parameter's value at a date.
func valueAtDate(m *engine.Model, name string, mjd float64) iter.Seq2[string, float64] {
	spinOrder := func(name string) (int, bool) {
		order, err := strconv.Atoi(strings.TrimPrefix(name, "F"))
		return order, err == nil
	}
	return func(yield func(string, float64) bool) {
		order, isSpin := spinOrder(name)
		if !yield(name, 1) || !isSpin {
			return
		}
		epoch, _ := m.Parameter("PEPOCH")
		seconds := -epoch.Number.AddFloat(-mjd).Float64() * 86400
		for _, p := range m.Parameters() {
			higher, isSpin := spinOrder(p.Name)
			if !isSpin || higher <= order {
				continue
			}
			k := float64(higher - order)
			if !yield(p.Name, math.Pow(seconds, k)/math.Gamma(k+1)) { // a term of the Taylor series
				return
			}
		}
	}
}
