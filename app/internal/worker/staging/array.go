package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/pairs"
	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/base/correlation"
)

// This file simulates and searches an array, with the tools fake and array.

const (
	mostPulsars = 67 // as in NANOGrav's 15-year analysis (Agazie et al. 2023, ApJL 951, L8)
	// A red background is a few slow waves, whose power differs much from one draw to another. This draw has about
	// the mean, both as waves and as a clock's error.
	arraySeed = 18
	harmonics = 4 // a red background has little beyond these, and each costs time
)

// array is copies of a lesson's pulsar all over the sky, which share its background.
type array struct {
	background
	members []*engine.Pulsar
	shown   []pairs.Pulsar
	first   float64 // MJD
	years   float64
}

func simulateArray(in Input, law correlation.Law, size int) (*array, error) {
	b, err := backgroundOf(in)
	if err != nil {
		return nil, err
	}
	truth, _ := in.Truth() // which cannot fail now
	original := truth.Pulsar()
	report, err := RunTool(in.Context, "fake", tools.Request{
		Data: original.Data(), Pulsars: []*engine.Pulsar{original}, Progress: in.Progress,
		Options: map[string]string{
			"same-dates": "true", "pulsars": fmt.Sprint(size), "seed": fmt.Sprint(arraySeed),
			"background": fmt.Sprint(b.logAmplitude), "background-index": fmt.Sprint(b.index),
			"correlation": law.String(),
		},
	})
	if err != nil {
		return nil, err
	}
	dates, err := truth.Column("sat")
	if err != nil {
		return nil, err
	}
	a := &array{background: b, first: slices.Min(dates)}
	a.years = math.Round(100*(slices.Max(dates)-a.first)/scene.DaysPerYear) / 100
	for files := range slices.Chunk(report.Files, 2) {
		if err := a.add(in, original.Data(), files[0], files[1]); err != nil {
			return nil, err
		}
	}
	a.normalise()
	return a, nil
}

// normalise puts the residuals that are shown in units of their rms, to the precision that can be seen.
func (a *array) normalise() {
	var sum, count float64
	for _, pulsar := range a.shown {
		for _, residual := range pulsar.Residuals.Values {
			sum += float64(residual * residual)
			count++
		}
	}
	rms := math.Sqrt(sum / count)
	for _, pulsar := range a.shown {
		for i, residual := range pulsar.Residuals.Values {
			pulsar.Residuals.Values[i] = float32(math.Round(10*float64(residual)/rms) / 10)
		}
	}
}

// add loads a pulsar, and fits it so that its residuals can be shown.
func (a *array) add(in Input, data *engine.Data, timFile, parFile tools.File) error {
	toas, timErr := ReadTOAs(timFile.Name, timFile.Content)
	model, parErr := engine.ReadModel(parFile.Name, []byte(parFile.Content))
	if err := cmp.Or(timErr, parErr); err != nil {
		return err
	}
	member, err := engine.Load(in.Context, data, model, toas, engine.Options{})
	if err != nil {
		return err
	}
	fit, err := member.Fit(in.Context, engine.FitOptions{})
	if err != nil {
		return err
	}
	residuals, err := fit.Post.Column("residual")
	if err != nil {
		return err
	}
	direction, err := directionOf(model)
	if err != nil {
		return err
	}
	a.members = append(a.members, member)
	a.shown = append(a.shown, pairs.Pulsar{Direction: direction, Residuals: a.yearly(residuals)})
	return nil
}

// yearly returns the mean of the residuals within half a year of each whole one. They are evenly spaced.
func (a *array) yearly(residuals []float64) scene.Table {
	means := make([]float64, int(math.Ceil(a.years-0.5))+1)
	step := float64(len(residuals)-1) / float64(len(means)-1)
	for i := range means {
		from := max(int(math.Round((float64(i)-0.5)*step)), 0)
		to := min(int(math.Round((float64(i)+0.5)*step))+1, len(residuals))
		means[i] = floats.Sum(residuals[from:to]) / float64(to-from)
	}
	return scene.Tabulate(0, a.years, means)
}

func directionOf(model *engine.Model) ([3]float32, error) {
	longitude, hasLongitude := model.Parameter("ELONG")
	latitude, hasLatitude := model.Parameter("ELAT")
	if !hasLongitude || !hasLatitude {
		return [3]float32{}, errors.New("it needs a truth with ELONG and ELAT")
	}
	y, x := math.Sincos(longitude.Number.Float64() * scene.Degree)
	z, across := math.Sincos(latitude.Number.Float64() * scene.Degree)
	return [3]float32(inHundredths([]float64{x * across, y * across, z}, 1)), nil
}

// search returns every pair over the first years, in units of the A² that was simulated.
// They are in such an order that those of the first n pulsars come first.
func (a *array) search(in Input, years float64) ([]correlation.Pair, error) {
	request := tools.Request{Data: a.members[0].Data(), Progress: in.Progress, Options: map[string]string{
		"amplitude": fmt.Sprint(a.logAmplitude), "index": fmt.Sprint(a.index), "harmonics": fmt.Sprint(harmonics),
		"shifts": "0", "scrambles": "0", "no-likelihood": "true",
	}}
	places := map[string]int{}
	for i, member := range a.members {
		early, err := a.firstYears(in, member, years)
		if err != nil {
			return nil, err
		}
		request.Pulsars = append(request.Pulsars, early)
		places[member.Model().Name()] = i
	}
	report, err := RunTool(in.Context, "array", request)
	if err != nil {
		return nil, err
	}
	found := readPairs(report, places, math.Pow(10, 2*a.logAmplitude))
	if len(found) < pairsOf(len(a.members)) {
		return nil, fmt.Errorf("%g years are too few to compare every pair", years)
	}
	slices.SortStableFunc(found, func(p, q correlation.Pair) int { return p.B - q.B })
	return found, nil
}

// firstYears returns a member with only the TOAs of so many.
func (a *array) firstYears(in Input, member *engine.Pulsar, years float64) (*engine.Pulsar, error) {
	const slack = 2 // days, for the rounding of the span
	if years >= a.years {
		return member, nil
	}
	toas, _ := between(member, 0, a.first+years*scene.DaysPerYear+slack)
	return member.With(in.Context, member.Model(), toas, engine.Options{})
}

func pairsOf(pulsars int) int { return pulsars * (pulsars - 1) / 2 }

// readPairs reads the table of that name, with each pulsar's place in the array.
func readPairs(report *tools.Report, places map[string]int, unit float64) (found []correlation.Pair) {
	const first, second, angle, rho, sigma = 0, 1, 2, 4, 5 // columns
	for _, table := range report.Tables {
		if table.Name != "pairs" {
			continue
		}
		for _, row := range table.Rows {
			number := func(column int) float64 {
				value, _ := strconv.ParseFloat(row[column], 64) // the tool wrote it
				return value
			}
			found = append(found, correlation.Pair{
				A: places[row[first]], B: places[row[second]], Cos: math.Cos(number(angle) * scene.Degree),
				Rho: number(rho) / unit, Sigma: number(sigma) / unit,
			})
		}
	}
	return found
}
