package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/predict"
	"tactus/engine/tim"
	"tactus/internal/base/disk"
	"tactus/internal/base/format"
	"tactus/internal/tempo2"
)

// predictorSpec is the quoted argument of tempo2's -pred or -polyco. It keeps its first fault.
type predictorSpec struct {
	flag  string
	words map[string]string
	err   error
}

func readPredictorSpec(flag, usage, written string) *predictorSpec {
	names := strings.Fields(usage)
	words := strings.Fields(written)
	spec := &predictorSpec{flag: flag, words: map[string]string{}}
	if len(words) != len(names) {
		spec.err = usagef("%s takes %d words in one pair of quotes: %q", flag, len(names), usage)
		return spec
	}
	for i, name := range names {
		spec.words[name] = words[i]
	}
	return spec
}

func (p *predictorSpec) fail(err error) {
	if p.err == nil && err != nil {
		p.err = usagef("%s: %v", p.flag, err)
	}
}

func (p *predictorSpec) exact(name string) dd.Float {
	x, err := dd.Parse(p.words[name])
	if err != nil {
		p.fail(fmt.Errorf("%s: %w", name, err))
	}
	return x
}

func (p *predictorSpec) positive(name string) float64 {
	x := p.exact(name).Float64()
	if x <= 0 {
		p.fail(fmt.Errorf("%s must be positive", name))
	}
	return x
}

func (p *predictorSpec) count(name string) int {
	n, err := strconv.ParseInt(p.words[name], 10, 32)
	if err != nil || n < 1 {
		p.fail(fmt.Errorf("%s must be a positive whole number, not %.40q", name, p.words[name]))
	}
	return int(n)
}

func (p *predictorSpec) dates() engine.Interval {
	return engine.Interval{Start: dd.MJD(p.exact("mjd1")), End: dd.MJD(p.exact("mjd2"))}
}

func (job *tempo2Job) predict(ctx context.Context) error {
	request, err := job.read(ctx, false)
	if err != nil {
		return err
	}
	if job.line.pred != "" {
		return job.tempo2Pred(ctx, request.Model, job.line.pred)
	}
	return job.tempo2Polyco(ctx, request.Model, job.line.polyco)
}

// forecastFor checks what has been read of a spec. It returns the forecast for its site, and its
// TOA of phase zero as a tim file.
func (s *session) forecastFor(
	ctx context.Context, m *engine.Model, spec *predictorSpec, options engine.PredictorOptions,
) (_ *engine.Forecast, zeroTOA []byte, err error) {
	spec.fail(options.Check())
	if spec.err != nil {
		return nil, nil, spec.err
	}
	data, err := s.openData()
	if err != nil {
		return nil, nil, err
	}
	site := spec.words["site"]
	if _, err := data.Site(site); err != nil {
		return nil, nil, err
	}
	m, warnings, err := tempo2.WithZeroTOA(m, site)
	if err := errors.Join(err, s.warn(warnings)); err != nil {
		return nil, nil, err
	}
	forecast, err := engine.NewForecast(ctx, data, m, site)
	toa, _ := tempo2.ZeroTOA(m)
	return forecast, (&tim.File{TOAs: []tim.TOA{toa}}).Bytes(), err
}

// leaveZeroTOA writes the tim file that tempo2 leaves beside a predictor, and that scripts remove.
// It does not overwrite a file of that name that holds other TOAs.
func (s *session) leaveZeroTOA(name string, content []byte) error {
	if _, err := os.Lstat(name); err == nil {
		old, _ := tim.Read(disk.FS{}, name)
		if old == nil || len(old.TOAs) != 1 || old.TOAs[0].Name != tempo2.ZeroTOAName {
			return nil
		}
	}
	return s.writeFile(name, content)
}

// tempo2Pred does tempo2's -pred "site mjd1 mjd2 f1 f2 ntime nfreq seconds", and writes t2pred.dat.
func (job *tempo2Job) tempo2Pred(ctx context.Context, m *engine.Model, spec string) error {
	words := readPredictorSpec("-pred", "site mjd1 mjd2 f1 f2 ntime nfreq seconds", spec)
	even := func(n int) int { return n + n%2 } // as tempo2 rounds them
	options := engine.PredictorOptions{
		Times: []engine.Interval{words.dates()}, Band: [2]float64{words.positive("f1"), words.positive("f2")},
		TimeTerms: even(words.count("ntime")), FreqTerms: even(words.count("nfreq")), Span: words.positive("seconds"),
	}
	forecast, zeroTOA, err := job.forecastFor(ctx, m, words, options)
	if err != nil {
		return err
	}
	if _, err := job.writePredictor(ctx, forecast, options, "t2pred.dat"); err != nil {
		return err
	}
	return job.leaveZeroTOA("pred.tim", zeroTOA)
}

// tempo2Polyco does tempo2's -polyco "mjd1 mjd2 minutes ncoeff maxha site freq", and writes
// polyco_new.dat and newpolyco.dat.
func (job *tempo2Job) tempo2Polyco(ctx context.Context, m *engine.Model, spec string) error {
	words := readPredictorSpec("-polyco", "mjd1 mjd2 minutes ncoeff maxha site freq", spec)
	dates := words.dates()
	maxHourAngle := words.positive("maxha")
	freq := words.exact("freq").Float64()
	options := engine.PredictorOptions{
		Times: []engine.Interval{dates}, Band: [2]float64{freq, freq}, Polyco: true,
		Span: 60 * float64(words.count("minutes")), TimeTerms: words.count("ncoeff"),
	}
	forecast, zeroTOA, err := job.forecastFor(ctx, m, words, options)
	if err != nil {
		return err
	}
	if options.Times, err = aroundTransits(ctx, forecast, dates, maxHourAngle, options.Span); err != nil {
		return err
	}
	prefix := job.line.polycoPrefix
	made, err := job.writePredictor(ctx, forecast, options, prefix+"polyco_new.dat")
	if err != nil {
		return err
	}
	if err := job.writeFile(prefix+"newpolyco.dat", longPolycos(made)); err != nil {
		return err
	}
	return job.leaveZeroTOA(prefix+"polyco.tim", zeroTOA)
}

// aroundTransits returns the times that tempo2's polycos cover: maxHourAngle hours either side of
// a transit for each day, with the first TMID of each on the half hour.
func aroundTransits(
	ctx context.Context, forecast *engine.Forecast, dates engine.Interval, maxHourAngle, span float64,
) ([]engine.Interval, error) {
	const day, siderealDay, halfHour = 86400, 86164.09, 1800
	if !forecast.HasHorizon() {
		return []engine.Interval{{Start: dates.Start.AddSeconds(-day), End: dates.End.AddSeconds(1.5 * day)}}, nil
	}
	searched := engine.Interval{Start: dates.Start, End: dates.End.AddSeconds(day)}
	passes, err := forecast.Passes(ctx, searched, -90, maxHourAngle)
	if err != nil {
		return nil, err
	}
	days := int(dates.End.Since(dates.Start).Float64()/siderealDay) + 1
	halfWindow := min(maxHourAngle, 24) * 3600 // seconds
	var times []engine.Interval
	for i, pass := range passes {
		if i >= days && pass.Start.Cmp(dates.End) >= 0 {
			break
		}
		halfHours := dd.Float(pass.Transit.AddSeconds(span/2 - halfWindow)).MulFloat(day / halfHour).Round()
		start := dd.MJD(halfHours.DivFloat(day / halfHour)).AddSeconds(-span / 2)
		segments := math.Ceil(2 * halfWindow / span)
		times = append(times, engine.Interval{Start: start, End: start.AddSeconds(segments * span)})
	}
	return times, nil
}

func (s *session) writePredictor(
	ctx context.Context, forecast *engine.Forecast, options engine.PredictorOptions, name string,
) (*predict.Predictor, error) {
	options.Progress = s.showProgress
	made, err := forecast.Predict(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := s.warn(made.Warnings); err != nil {
		return nil, err
	}
	if err := s.writeFile(name, made.Predictor.Bytes()); err != nil {
		return nil, err
	}
	_, err = fmt.Fprintf(s.stdout, "Wrote %s: %s, with an rms error of %s and a greatest of %s.\n",
		name, format.Count(len(made.Predictor.Ranges()), "segment"),
		format.Duration(made.RMS), format.Duration(made.Worst))
	return made.Predictor, err
}

// longPolycos returns newpolyco.dat: the same polycos with a field on each line, and more decimals.
func longPolycos(p *predict.Predictor) (text []byte) {
	lines := strings.Split(string(p.Bytes()), "\n")
	for _, c := range p.Polycos() {
		head := strings.Fields(lines[0]) // the name, date and time as the short form has them
		lines = lines[2+(len(c.Coefficients)+2)/3:]
		text = fmt.Appendf(text, "TEMPO2: POLYCO TEMPO1 emulation\n%-10s\n%9s\n%-11s\n%v\n%-25.10f\n%-10.7f\n%-7.3f\n",
			head[0], head[1], head[2], c.Mid, c.DM, c.Doppler*1e4, math.Log10(cmp.Or(c.RMS, 1e-99)))
		text = fmt.Appendf(text, "%s\n%s\n%-5s\n%-5d\n%-5d\n%-10.3f\n%7.4f%9.4f\n",
			c.Phase.Fixed(15), c.F0.Fixed(20), c.Site, c.Minutes, len(c.Coefficients),
			c.Freq, c.OrbitalPhase, c.OrbitsPerDay)
		for _, term := range c.Coefficients {
			text = fmt.Appendf(text, "%.30e\n", term)
		}
	}
	return text
}
