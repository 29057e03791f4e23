package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/grouping"
	"tactus/internal/tempo2"
)

func fakeTool() Tool {
	return Tool{
		Name:    "fake",
		Summary: "Simulate TOAs that fit a model, with noise and glitches",
		About: "Schedules observations, moves each TOA to the model's nearest pulse, and adds noise. Without noise " +
			"the residuals are below 2 ps. White noise follows each TOA's uncertainty, with the par file's EFAC and " +
			"EQUAD. Red noise, DM noise and ECORR come from the par file or the options; a power law is a sum of " +
			"sinusoids at multiples of 1/span, just as a fit assumes. A seed gives the same TOAs on every machine, " +
			"to about a picosecond.\n\n" +
			"The result is a tim file. If the options add a glitch or a power law, a second file holds the model " +
			"that has them. The figure shows the residuals against the model that you gave, without wrapping at half " +
			"a turn.\n\n" +
			"With --with or --pulsars it simulates an array, and --out FOLDER/ takes a par and a tim file for each " +
			"pulsar. --background adds a power law that they share.",
		Example: "tactus fake pulsar.par --site pks --start 55000 --end 58000 --cadence 21 --freq 700,1400,3100 " +
			"--error 0.5 > fake.tim",
		Needs: OneModel,
		Options: slices.Concat(fakePlanOptions(), []Option{
			{Name: "no-white", Kind: Switch, Help: "add no white noise"},
			{Name: "no-correlated", Kind: Switch,
				Help: "add no red noise, DM noise or ECORR, whatever the par file says"},
			{Name: "red-amplitude", Kind: Number, Min: -30, Max: -3,
				Help: "red noise: log10 of its amplitude at one cycle a year, as TNRedAmp; −13 gives about 1 µs over " +
					"ten years"},
			{Name: "red-index", Kind: Number, Min: 0, Max: 10, Default: "4",
				Help: "red noise: its spectral index, positive for a red spectrum"},
			{Name: "dm-amplitude", Kind: Number, Min: -30, Max: -3,
				Help: "DM noise: log10 of its amplitude, as TNDMAmp"},
			{Name: "dm-index", Kind: Number, Min: 0, Max: 10, Default: "2.67",
				Help: "DM noise: its spectral index; 8/3 for Kolmogorov turbulence"},
			{Name: "glitch", Kind: Numbers, Unit: "MJD", Min: 30000, Max: 80000, Help: "dates of glitches to add"},
			{Name: "glitch-size", Kind: Numbers, Default: "1e-9", Min: -1e-3, Max: 1e-3,
				Help: "ΔF0/F0: one for all glitches, or one for each"},
			{Name: "glitch-spindown", Kind: Numbers, Default: "0", Min: -100, Max: 100, Help: "permanent ΔF1/F1"},
			{Name: "glitch-recovery", Kind: Numbers, Default: "0", Min: -10, Max: 10,
				Help: "fraction of the step in F0 that decays"},
			{Name: "glitch-decay", Kind: Numbers, Unit: "d", Default: "100", Min: 1e-5, Max: 1e5,
				Help: "time constant of that decay"},
			{Name: "pulse-numbers", Kind: Switch, Help: "give each TOA its pulse number, as the flag -pn"},
			{Name: "seed", Kind: Integer, Default: "1", Min: 0, Max: 1 << 53, Help: "seed of the random numbers"},
		}, fakeArrayOptions()),
		run: runFake,
	}
}

func runFake(ctx context.Context, in *input) (*Report, error) {
	if in.has("with") || in.has("pulsars") || in.has("background") {
		return runFakeArray(ctx, in)
	}
	report := &Report{Title: titleFor("Simulated TOAs", in.Model)}
	p, err := simulateFake(ctx, in, report)
	if err != nil {
		return nil, err
	}
	report.Files = []File{{fileFor(in.Model, "-fake.tim"), string(p.TOAs.Bytes())}}
	par, notes := exportModel(ctx, in.Data, p.truth, p.TOAs)
	report.Warnings.Add(notes...)
	if p.truth != in.Model {
		report.Files = append(report.Files, File{fileFor(in.Model, "-true.par"), string(par)})
	}
	return report, describeFake(ctx, in, p.truth, p.Simulation, report)
}

// fakePulsar is simulated TOAs, and the model that they were made from.
type fakePulsar struct {
	*engine.Simulation
	truth *engine.Model
}

func simulateFake(ctx context.Context, in *input, report *Report) (*fakePulsar, error) {
	plan, warnings, err := fakePlan(ctx, in)
	if err != nil {
		return nil, err
	}
	truth, err := withFakePowerLaws(in, in.Model)
	if err == nil {
		truth, err = withFakeGlitches(in, truth)
	}
	if err != nil {
		return nil, err
	}
	simulation, err := engine.Simulate(ctx, in.Data, truth, plan, engine.SimulateOptions{
		White:      !in.on("no-white"),
		Correlated: !in.on("no-correlated"),
		Seed:       uint64(in.number("seed")),
		Progress:   in.Progress,
	})
	if err != nil {
		return nil, err
	}
	if in.on("pulse-numbers") || in.on("same-dates") {
		numberPulses(simulation.TOAs, simulation.Pulses, in.on("pulse-numbers"))
	}
	report.Warnings.Add(slices.Concat(warnings, simulation.Warnings)...)
	in.warnOfSwitchedOff(report, "the simulation")
	return &fakePulsar{simulation, truth}, nil
}

// exportModel returns a model as other programs can read it, and where they would differ.
// A model that cannot load its TOAs, as when START cuts them all, is written as it is.
func exportModel(ctx context.Context, data *engine.Data, m *engine.Model, toas *tim.File) ([]byte, diag.Warnings) {
	p, err := engine.Load(ctx, data, m, toas, engine.Options{})
	if err != nil {
		return m.Par(), nil
	}
	par, notes, err := p.Export(ctx)
	if err != nil {
		return m.Par(), nil
	}
	return par, notes
}

// numberPulses gives each TOA its -pn flag: all of them, or those that came with one.
// A pulse of NaN is unknown.
func numberPulses(file *tim.File, pulses []float64, all bool) {
	for i := range file.TOAs {
		toa := &file.TOAs[i]
		_, numbered := toa.Flags.Get("pn")
		wanted := all || numbered
		if toa.Deleted || math.IsNaN(pulses[i]) || !wanted {
			continue
		}
		tempo2.NumberPulse(toa, strconv.FormatFloat(pulses[i], 'f', 0, 64))
	}
}

func withFakePowerLaws(in *input, m *engine.Model) (_ *engine.Model, err error) {
	for _, kind := range []struct{ option, stem string }{{"red", "TNRed"}, {"dm", "TNDM"}} {
		if !in.has(kind.option + "-amplitude") {
			continue
		}
		if in.on("no-correlated") {
			return nil, optionErrorf(kind.option+"-amplitude", "--no-correlated rules it out")
		}
		for _, part := range []struct{ name, option string }{{"Amp", "-amplitude"}, {"Gam", "-index"}} {
			if m, err = m.Set(kind.stem+part.name, fmt.Sprint(in.number(kind.option+part.option))); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}

func withFakeGlitches(in *input, m *engine.Model) (*engine.Model, error) {
	dates := in.numbers("glitch")
	if len(dates) == 0 {
		return m, nil
	}
	each := map[string][]float64{}
	for _, name := range []string{"glitch-size", "glitch-spindown", "glitch-recovery", "glitch-decay"} {
		var err error
		if each[name], err = in.oneForEach(name, "glitch"); err != nil {
			return nil, err
		}
	}
	index := 0
	for _, p := range m.Parameters() {
		if digits, ok := strings.CutPrefix(p.Name, "GLEP_"); ok {
			taken, _ := strconv.Atoi(digits)
			index = max(index, taken)
		}
	}
	var lines []string
	add := func(stem string, value float64) {
		if value != 0 {
			lines = append(lines, param.Line(stem+strconv.Itoa(index), strconv.FormatFloat(value, 'g', 14, 64)))
		}
	}
	for k, date := range dates {
		index++
		step, recovery := each["glitch-size"][k]*m.F0(), each["glitch-recovery"][k]
		add("GLEP_", date)
		add("GLF0_", step*(1-recovery))
		add("GLF1_", each["glitch-spindown"][k]*numberOf(m, "F1"))
		add("GLF0D_", step*recovery)
		if recovery != 0 {
			add("GLTD_", each["glitch-decay"][k])
		}
	}
	return m.AddLine(strings.Join(lines, "\n"))
}

// oneForEach returns a list option with as many values as another has, repeating a lone one.
func (in *input) oneForEach(name, other string) ([]float64, error) {
	values, n := in.numbers(name), len(in.numbers(other))
	if len(values) == 1 {
		return slices.Repeat(values, n), nil
	}
	if len(values) != n {
		return nil, optionErrorf(name, "give one value, or one for each of the %d in --%s", n, other)
	}
	return values, nil
}

const (
	maxFakePoints   = 5000
	maxNamedPulsars = 6 // in the legend of an array
	fakeRun         = 6 // neighbouring TOAs are drawn together, so that each band appears
)

// describeFake adds the summary, and the figure of a sample of the TOAs.
func describeFake(ctx context.Context, in *input, truth *engine.Model, s *engine.Simulation, report *Report) error {
	drawn := s.TOAs.Edited(nil)
	drawn.TOAs = drawn.TOAs[:0]
	var signal, dates, freqs []float64
	var places []int // of those that are drawn
	stride := len(s.TOAs.TOAs)/maxFakePoints + 1
	for i, toa := range s.TOAs.TOAs {
		freqs = append(freqs, toa.Freq) // each has a say in the bands, as on the page
		if !toa.Used() {
			continue
		}
		run := len(dates) / fakeRun
		dates = append(dates, toa.MJD.Float64())
		if run%stride == 0 {
			drawn.TOAs = append(drawn.TOAs, toa)
			signal = append(signal, s.Noise[i])
			places = append(places, i)
		}
	}
	if in.has("glitch") {
		early, err := phaseLead(ctx, in.Data, truth, in.Model, drawn)
		if err != nil {
			return err
		}
		for i, seconds := range early {
			signal[i] -= seconds
		}
	}
	report.note("%s from MJD %.1f to %.1f, with seed %d.",
		format.Count(len(dates), "TOA"), slices.Min(dates), slices.Max(dates), in.integer("seed"))
	bands, bandOf := grouping.Bands(freqs)
	series := make([]Series, len(bands))
	for k, band := range bands {
		series[k] = Series{Style: Points, Colour: band.Colour}
		if len(bands) > 1 {
			series[k].Name = band.Label
		}
	}
	scale, unit := format.TimeUnit(cmp.Or(maxAbs(signal), 1e-6))
	for i, toa := range drawn.TOAs {
		series[bandOf[places[i]]].addMeasurement(toa.MJD.Float64(), signal[i]*scale, toa.Err*1e-6*scale)
	}
	series = slices.DeleteFunc(series, func(s Series) bool { return s.X == nil })
	panel := Panel{X: Axis{Label: "Date (MJD)"}, Y: Axis{Label: "Residual (" + unit + ")"}, Series: series}
	report.Figures = []Figure{{Name: "residuals", Title: report.Title, Panels: []Panel{panel}}}
	return nil
}
