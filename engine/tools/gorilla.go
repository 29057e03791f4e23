package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/spinsearch"
	"tactus/engine/internal/units"
	"tactus/internal/base/format"
)

func gorillaTool() Tool {
	return Tool{
		Name:    "gorilla",
		Summary: "Search F0 and F1 by brute force, to connect sparse TOAs",
		About: "For TOAs that are too far apart to count the turns between them by eye. It tries every F0 and F1 in " +
			"the given ranges on the best-sampled section of the data, and scores each by how well the TOAs line up " +
			"in phase. It then extends the best few thousand candidates outward, one TOA at a time, refitting after " +
			"each. Where the count of turns is in doubt, it follows each choice.\n\n" +
			"The position, DM and F2 may change too if they are free, by about their uncertainties in the par file. " +
			"The position must be good to about a tenth of a turn (1″ is 2.4 ms), and any orbit must be known.\n\n" +
			"Candidates are ranked on all the TOAs, by their odds against TOAs at random phases, allowing for the " +
			"size of the search. Trust one whose odds exceed 10³ and are far above the next. The best gets a full " +
			"fit, and is written as a par file and a tim file with pulse numbers. If none stands out, widen the " +
			"ranges, raise --wander, or exclude a glitch with START and FINISH.",
		Example: "tactus gorilla guess.par sparse.tim --f0 3.06017,3.06021 --f1=-3e-13,0 > solved.par",
		Needs:   OnePulsar,
		Slow:    true,
		Options: []Option{
			{Name: "f0", Kind: Numbers, Unit: "Hz",
				Help: "lowest and highest F0 at PEPOCH; by default ±5σ, or ±5 µHz if it has no uncertainty"},
			{Name: "f1", Kind: Numbers, Unit: "Hz/s",
				Help: "lowest and highest F1; by default ±5σ, or any age above 100,000 years"},
			{Name: "window", Kind: Number, Unit: "d", Default: "365", Min: 1e-3, Max: 1e5,
				Help: "length of the section to search; it grows until it has TOAs on eight days"},
			{Name: "start", Kind: Number, Unit: "MJD",
				Help: "start of the section; by default where the TOAs are densest"},
			{Name: "noise", Kind: Number, Unit: "turns", Default: "0.01", Min: 1e-6, Max: 0.3,
				Help: "scatter to allow beyond the TOAs' uncertainties"},
			{Name: "wander", Kind: Number, Unit: "turns", Default: "0.1", Min: 0, Max: 100,
				Help: "slow timing noise to allow over the whole span"},
			{Name: "fineness", Kind: Number, Default: "8", Min: 2, Max: 100,
				Help: "grid steps in one turn over the section"},
			{Name: "top", Kind: Integer, Default: "10", Min: 2, Max: 100, Help: "candidates to list"},
		},
		run: runGorilla,
	}
}

const (
	maxCandidates = 1e11
	sectionDays   = 8 // on which a section should have TOAs
	leastDays     = 5 // two more than a spin solution has unknowns
)

// spinSearch is one run of gorilla. Its TOAs are in order of time.
type spinSearch struct {
	*input
	toas       []spinsearch.TOA
	index      []int     // of each in the tim file
	modelTurns []float64 // the turns that the starting model gives each
	start, end int       // the section
	grid       *spinsearch.Grid
	scan       *spinsearch.Scan
	solutions  []spinsearch.Solution
}

func runGorilla(ctx context.Context, in *input) (*Report, error) {
	s := &spinSearch{input: in}
	report := &Report{Title: titleFor("Search for the spin", in.Model)}
	if err := s.readTOAs(ctx, report); err != nil {
		return nil, err
	}
	if err := s.chooseSection(); err != nil {
		return nil, err
	}
	const youngest = 1e5 * units.Year
	f0, err := s.searchRange("f0", "F0", [2]float64{-5e-6, 5e-6})
	if err != nil {
		return nil, err
	}
	stated := numberOf(in.Model, "F1")
	steepest := min(-in.Model.F0()/(2*youngest), 2*stated)
	f1, err := s.searchRange("f1", "F1", [2]float64{steepest - stated, max(-stated, 0)})
	if err != nil {
		return nil, err
	}
	var count float64
	s.grid, count = spinsearch.NewGrid(s.toas[s.start:s.end], f0, f1, in.number("fineness"))
	if !(count <= maxCandidates) {
		return nil, optionErrorf("f0",
			"the ranges hold %.2g candidates, and the limit is %.0g; narrow them, or shorten --window",
			count, maxCandidates)
	}
	if s.scan, err = s.grid.Scan(ctx, func(done, total int) { in.Progress("Searching", done, total) }); err != nil {
		return nil, err
	}
	s.solutions, err = s.grid.Extend(ctx, s.scan.Peaks, s.toas, in.integer("top"), func(done, total int) {
		in.Progress("Extending", done, total)
	})
	if err != nil {
		return nil, err
	}
	if len(s.solutions) == 0 {
		return nil, errors.New("no candidate lines the TOAs up at all")
	}
	report.note("Tried %s on the %s from MJD %.1f to %.1f, and followed the best through all %d.",
		format.Count(int(count), "candidate"), format.Count(s.end-s.start, "TOA"),
		s.date(s.start), s.date(s.end-1), len(s.toas))
	s.assessBest(report)
	report.Tables = []Table{s.candidates()}
	report.Figures = []Figure{s.mapFigure()}
	return report, s.fitBest(ctx, report)
}

func (s *spinSearch) date(i int) float64 {
	return numberOf(s.Model, "PEPOCH") + s.toas[i].Time/units.Day
}

func (s *spinSearch) readTOAs(ctx context.Context, report *Report) error {
	r, err := s.pulsar().Residuals(ctx)
	if err != nil {
		return err
	}
	report.Warnings.Add(r.Warnings...)
	phases, err := r.Phases()
	if err != nil {
		return err
	}
	columns, err := r.Table("bat", "binary", "err")
	if err != nil {
		return err
	}
	others, err := s.otherPartials(ctx, phases, report)
	if err != nil {
		return err
	}
	epoch, _ := s.Model.Parameter("PEPOCH")
	arrivals, orbitDelays, errs := columns[0], columns[1], columns[2]
	times := make([]float64, len(phases)) // of emission
	for i := range times {
		times[i] = dd.MJD(arrivals[i]).Since(dd.MJD(epoch.Number)).Sub(orbitDelays[i]).Float64()
	}
	for _, i := range sortedBy(allRows(len(times)), times) {
		whole := phases[i].Round()
		s.index = append(s.index, r.Index[i])
		s.modelTurns = append(s.modelTurns, whole.Float64())
		s.toas = append(s.toas, spinsearch.TOA{
			Time: times[i], Phase: phases[i].Sub(whole).Float64(), Others: others[i],
			Err: math.Hypot(errs[i].Float64()*1e-6*s.Model.F0(), s.number("noise")),
		})
	}
	s.allowWander()
	return nil
}

// allowWander lets the phase follow a few slow sinusoids, with the spectrum of a random walk in F0.
func (s *spinSearch) allowWander() {
	const harmonics = 4
	span := s.toas[len(s.toas)-1].Time - s.toas[0].Time
	for k := 1.0; k <= harmonics && span > 0; k++ {
		for i := range s.toas {
			sin, cos := math.Sincos(units.Turn * k * s.toas[i].Time / span)
			size := s.number("wander") / (k * k)
			s.toas[i].Others = append(s.toas[i].Others, size*sin, size*cos)
		}
	}
}

// otherPartials returns, for each TOA, the turns by which the uncertainty of each further
// free parameter moves it. With no uncertainty stated, the greatest is a tenth of a turn.
func (s *spinSearch) otherPartials(ctx context.Context, phases []dd.Float, report *Report) ([][]float64, error) {
	const unstated, tooLoose = 0.1, 0.25 // turns
	partials := make([][]float64, len(phases))
	trials := []struct {
		name string
		step float64
	}{{"RAJ", 0.01}, {"DECJ", 0.1}, {"ELONG", 1e-5}, {"ELAT", 1e-5}, {"DM", 0.01}, {"F2", 1e-27}}
	for _, trial := range trials {
		p, _ := s.Model.Parameter(trial.name)
		if !p.Free {
			continue
		}
		step := -math.Copysign(trial.step, p.Number.Float64()) // away from a pole
		m, err := withNumber(s.Model, p.Name, p.Number.AddFloat(step))
		if err != nil {
			return nil, err
		}
		moved, err := s.phasesWith(ctx, m)
		if err != nil {
			return nil, err
		}
		changes := make([]float64, len(phases))
		for i := range changes {
			change := moved[i].Sub(phases[i]).Sub(moved[0].Sub(phases[0])) // from that of the first TOA
			changes[i] = math.Remainder(change.Float64(), 1)
		}
		if maxAbs(changes) < 1e-9 {
			continue
		}
		scale := cmp.Or(p.Sigma/trial.step, unstated/maxAbs(changes))
		if turns := scale * maxAbs(changes) / 2; turns > tooLoose && p.Name != "F2" {
			report.Warnings.Add(warn(diag.UncertainSolution,
				"the uncertainty of %s is worth %.2g turns, which may hide the solution", p.Name, turns))
		}
		for i, change := range changes {
			partials[i] = append(partials[i], scale*change)
		}
	}
	return partials, nil
}

func (s *spinSearch) phasesWith(ctx context.Context, m *engine.Model) ([]dd.Float, error) {
	p, err := s.pulsar().With(ctx, m, s.pulsar().TOAs(), engine.Options{Off: s.Without})
	if err != nil {
		return nil, err
	}
	r, err := p.Residuals(ctx)
	if err != nil {
		return nil, err
	}
	return r.Phases()
}

// chooseSection takes the window that has TOAs on the most days, or else the shortest with enough.
func (s *spinSearch) chooseSection() error {
	window := s.number("window") * units.Day
	firsts := s.observationStarts(min(units.Day/2, window/50))
	if len(firsts) < leastDays {
		return fmt.Errorf("a search needs TOAs from at least %d separate observations, and has %d",
			leastDays, len(firsts))
	}
	enough := min(sectionDays, len(firsts))
	lastStart := len(firsts) - enough
	if s.has("start") {
		lastStart = 0
	}
	length := func(from, to int) float64 { return s.toas[firsts[to-1]].Time - s.toas[firsts[from]].Time }
	bestDays := 0
	bestLength := math.Inf(1)
	to := 0
	for from := 0; from <= lastStart; from++ {
		to = max(to, from+enough)
		for to < len(firsts) && length(from, to+1) <= window {
			to++
		}
		days := to - from
		better := days > bestDays || days == bestDays && length(from, to) < bestLength
		if !better {
			continue
		}
		bestDays, bestLength = days, length(from, to)
		s.start, s.end = firsts[from], len(s.toas)
		if to < len(firsts) {
			s.end = firsts[to]
		}
	}
	return nil
}

// observationStarts returns the first TOA of each observation from --start on. One lasts up to so many seconds.
func (s *spinSearch) observationStarts(longest float64) (firsts []int) {
	const slack = 0.01 // days
	for i, toa := range s.toas {
		continues := len(firsts) > 0 && toa.Time-s.toas[firsts[len(firsts)-1]].Time < longest
		if !continues && s.date(i) >= s.number("start")-slack {
			firsts = append(firsts, i)
		}
	}
	return firsts
}

// searchRange returns the range of a parameter, as changes from its value.
func (s *spinSearch) searchRange(option, name string, fallback [2]float64) ([2]float64, error) {
	p, _ := s.Model.Parameter(name)
	switch given := s.numbers(option); {
	case !s.has(option) && p.Sigma > 0:
		return [2]float64{-5 * p.Sigma, 5 * p.Sigma}, nil
	case !s.has(option):
		return fallback, nil
	case len(given) != 2 || given[0] > given[1] || name == "F0" && given[0] <= 0:
		return fallback, optionErrorf(option, "give the lowest %s and then the highest, with a comma between", name)
	default:
		return [2]float64{given[0] - p.Number.Float64(), given[1] - p.Number.Float64()}, nil
	}
}
