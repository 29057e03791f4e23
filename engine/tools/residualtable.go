package tools

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// sample is a pulsar's residuals, with a row for each TOA in use and the columns that most tools want.
type sample struct {
	*engine.Residuals
	pulsar       *engine.Pulsar
	fit          *engine.Fit // nil if the model is as it was given
	dates, freqs []float64
	times, errs  []float64 // seconds; the residuals are about their mean
	weights      []float64 // all 1 if the fit is unweighted
}

// sample returns a pulsar's post-fit residuals or, with prefitOption set, those of its model as it is.
func (in *input) sample(ctx context.Context, p *engine.Pulsar, report *Report) (*sample, error) {
	if in.on("nofit") {
		r, _, err := in.residuals(ctx, p, report)
		if err != nil {
			return nil, err
		}
		return newSample(p, r), nil
	}
	f, err := in.fit(ctx, p, report)
	if err != nil {
		return nil, err
	}
	s := newSample(f.Pulsar, f.Post)
	s.fit = f
	return s, nil
}

func newSample(p *engine.Pulsar, r *engine.Residuals) *sample {
	s := &sample{Residuals: r, pulsar: p}
	s.dates, s.freqs, s.times, s.errs = s.stored("sat"), s.stored("freq"), s.stored("residual"), scaledBy(s.stored("err"), 1e-6)
	weighted := p.Setup().Weighted
	for _, err := range s.errs {
		weight := 1.0
		if weighted {
			weight = 1 / (err * err)
		}
		s.weights = append(s.weights, weight)
	}
	s.times = shiftedBy(s.times, -stat.Mean(s.times, s.weights))
	return s
}

// stored returns a column that needs no evaluation of the model, and so cannot fail.
func (s *sample) stored(name string) []float64 {
	values, _ := s.Column(name)
	return values
}

// before returns the pre-fit residuals.
func (s *sample) before() *sample {
	if s.fit == nil {
		return s
	}
	return newSample(s.pulsar, s.fit.Pre)
}

func (s *sample) toa(row int) *tim.TOA { return &s.pulsar.TOAs().TOAs[s.Index[row]] }

func (s *sample) title(subject string) string {
	stage := "Post-fit "
	if s.fit == nil {
		stage = "Pre-fit "
	}
	return titleFor(stage+subject, s.pulsar.Model())
}

// parameters returns the model's, with the uncertainties of the fit if there was one.
func (s *sample) parameters() []engine.Parameter { return s.pulsar.Model().Parameters() }

func (s *sample) rows() []int { return allRows(len(s.Index)) }

// epochs splits rows into runs that each last at most so many days, in order of date.
func (s *sample) epochs(rows []int, days float64) (epochs [][]int) {
	for _, row := range sortedBy(rows, s.dates) {
		last := len(epochs) - 1
		if last >= 0 && s.dates[row]-s.dates[epochs[last][0]] <= days {
			epochs[last] = append(epochs[last], row)
		} else {
			epochs = append(epochs, []int{row})
		}
	}
	return epochs
}

// mean returns the weighted mean of some rows of a column.
func (s *sample) mean(values []float64, rows []int) float64 {
	return stat.Mean(atRows(values, rows), atRows(s.weights, rows))
}

// meanError returns the uncertainty of such a mean, given those of the rows.
func (s *sample) meanError(errs []float64, rows []int) float64 {
	var variance, total float64
	for _, row := range rows {
		share := s.weights[row] * errs[row]
		variance += share * share
		total += s.weights[row]
	}
	return math.Sqrt(variance) / total
}

// span says how many TOAs there are, and when.
func (s *sample) span() string {
	return fmt.Sprintf("%s from MJD %.1f to %.1f", format.Count(len(s.dates), "TOA"), slices.Min(s.dates), slices.Max(s.dates))
}
