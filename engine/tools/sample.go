package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// sample is a pulsar's residuals, with the columns that most tools want.
type sample struct {
	*engine.Residuals
	pulsar       *engine.Pulsar
	fit          *engine.Fit // nil if the model is as it was given
	dates, freqs []float64
	times, errs  []float64 // seconds; the times are about their mean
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

func (s *sample) rows() []int {
	rows := make([]int, len(s.Index))
	for i := range rows {
		rows[i] = i
	}
	return rows
}

func scaledBy(values []float64, factor float64) []float64 {
	scaled := make([]float64, len(values))
	for i, value := range values {
		scaled[i] = value * factor
	}
	return scaled
}

func shiftedBy(values []float64, shift float64) []float64 {
	shifted := make([]float64, len(values))
	for i, value := range values {
		shifted[i] = value + shift
	}
	return shifted
}

func atRows[T any](values []T, rows []int) []T {
	chosen := make([]T, len(rows))
	for i, row := range rows {
		chosen[i] = values[row]
	}
	return chosen
}

func sortedBy(rows []int, key []float64) []int {
	return slices.SortedStableFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(key[a], key[b]) })
}

func medianOf(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// epochs splits rows into runs that each last at most so many days, in order of date.
func (s *sample) epochs(rows []int, days float64) (epochs [][]int) {
	for _, row := range sortedBy(rows, s.dates) {
		if last := len(epochs) - 1; last >= 0 && s.dates[row]-s.dates[epochs[last][0]] <= days {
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
		variance, total = variance+share*share, total+s.weights[row]
	}
	return math.Sqrt(variance) / total
}

// toaGroup is the rows of a sample that have something in common.
type toaGroup struct {
	name string
	rows []int
}

func groupOption() Option {
	return Option{Name: "by", Default: "band", Offers: []string{"band", "freq", "site", "none"}, Help: "group the TOAs by band, freq, site, flag:NAME or none"}
}

// groups splits a sample as groupOption asks.
func (s *sample) groups(by string) ([]toaGroup, error) {
	rows := s.rows()
	var nameOf func(row int) string
	flag, isFlag := flagNamed(by)
	switch {
	case by == "none":
		return []toaGroup{{"all", rows}}, nil
	case by == "band":
		return s.bands(sortedBy(rows, s.freqs)), nil
	case by == "freq":
		rows = sortedBy(rows, s.freqs)
		nameOf = func(row int) string { return bandName(s.freqs[row], s.freqs[row]) }
	case by == "site":
		nameOf = s.siteName
	case isFlag:
		if err := s.checkFlag("by", flag); err != nil {
			return nil, err
		}
		nameOf = func(row int) string {
			value, _ := s.toa(row).Flags.Get(flag)
			return cmp.Or(value, "(none)")
		}
	default:
		return nil, optionErrorf("by", "it must be band, freq, site, flag:NAME or none")
	}
	var groups []toaGroup
	places := map[string]int{}
	for _, row := range rows {
		name := nameOf(row)
		if _, met := places[name]; !met {
			places[name], groups = len(groups), append(groups, toaGroup{name: name})
		}
		groups[places[name]].rows = append(groups[places[name]].rows, row)
	}
	if by != "freq" {
		slices.SortFunc(groups, func(a, b toaGroup) int { return cmp.Compare(a.name, b.name) })
	}
	return groups, nil
}

// siteName is the same for every alias of a site.
func (s *sample) siteName(row int) string {
	site, _ := s.pulsar.Data().Site(s.toa(row).Site) // the pulsar was loaded, so it is known
	return site.Name
}

// flagNamed reads "flag:be" or "-be".
func flagNamed(word string) (name string, ok bool) {
	name = strings.TrimPrefix(strings.TrimPrefix(word, "flag:"), "-")
	return name, name != word
}

func (s *sample) checkFlag(option, flag string) error {
	var names []string
	for row := range s.Index {
		for name := range s.toa(row).Flags.All() {
			if name == flag {
				return nil
			}
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if names == nil {
		return optionErrorf(option, "the TOAs have no flags")
	}
	return optionErrorf(option, "no TOA has the flag -%s; they have %s%s", flag, text.List(names), text.Suggest(flag, names))
}

// bands parts rows, which are in order of frequency, at each gap of over 15%. It parts what
// still spans more than an octave at the widest gap near its middle.
func (s *sample) bands(rows []int) []toaGroup {
	low, high := s.freqs[rows[0]], s.freqs[rows[len(rows)-1]]
	cut, widest := 0, 1.0
	for i := 1; i < len(rows); i++ {
		below, above := s.freqs[rows[i-1]], s.freqs[rows[i]]
		if above > 1.15*below {
			cut = i
			break
		}
		central := above >= math.Cbrt(low*low*high) && below <= math.Cbrt(low*high*high)
		if high > 2*low && central && above/below > widest {
			cut, widest = i, above/below
		}
	}
	if cut == 0 {
		return []toaGroup{{bandName(low, high), rows}}
	}
	return append(s.bands(rows[:cut]), s.bands(rows[cut:])...)
}

func bandName(low, high float64) string {
	switch {
	case high == 0:
		return "infinite frequency"
	case math.Round(low) == math.Round(high):
		return fmt.Sprintf("%.0f MHz", low)
	}
	return fmt.Sprintf("%.0f–%.0f MHz", low, high)
}

// span says how many TOAs there are, and when.
func (s *sample) span() string {
	return fmt.Sprintf("%s from MJD %.1f to %.1f", format.Count(len(s.dates), "TOA"), slices.Min(s.dates), slices.Max(s.dates))
}
