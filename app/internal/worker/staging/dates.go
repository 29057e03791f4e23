package staging

import (
	"context"
	"strconv"
	"time"

	"tactus/app/internal/scene"
	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/base/calendar"
)

// dateTicks marks an axis of MJDs with years or, if it is short, with months. There are few enough for a phone.
func dateTicks(first, last float64) (ticks []scene.Tick) {
	const most, daysInMonth = 4, 30.4
	every := 1 // months
	for _, longer := range []int{2, 3, 6, 12, 24, 60, 120} {
		if (last-first)/daysInMonth/float64(every) > most {
			every = longer
		}
	}
	for year := calendar.Date(first).Year(); calendar.NewYear(year) <= last; year++ {
		for month := range 12 {
			day := time.Date(year, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
			mjd := calendar.NewYear(year) + float64(day.YearDay()-1)
			if mjd < first || mjd > last || (12*year+month)%every != 0 {
				continue
			}
			label := day.Format("Jan")
			if month == 0 {
				label = strconv.Itoa(year)
			}
			ticks = append(ticks, scene.Tick{Value: mjd, Label: label})
		}
	}
	return ticks
}

// evenly returns values at even steps from one to another, both included.
func evenly(from, to float64, steps int) []float64 {
	values := make([]float64, steps+1)
	for i := range values {
		values[i] = from + (to-from)*float64(i)/float64(steps)
	}
	return values
}

// The sites of a forecast. At the barycentre, the engine takes dispersion to have been removed already.
const barycentre, geocentre = "@", "coe"

// outlooks evaluates a model at a site, with a row for each date and an entry for each frequency, in MHz.
func outlooks(
	ctx context.Context, data *engine.Data, model *engine.Model, site string, mjds []float64, freqs ...float64,
) ([][]engine.Outlook, error) {
	forecast, err := engine.NewForecast(ctx, data, model, site)
	if err != nil {
		return nil, err
	}
	times := make([]dd.MJD, len(mjds))
	for i, mjd := range mjds {
		times[i] = dd.MJD(dd.New(mjd))
	}
	rows, _, err := forecast.At(ctx, times, freqs...)
	return rows, err
}

// valueOf returns a parameter's, or 0 if the model lacks it.
func valueOf(model *engine.Model, name string) float64 {
	p, _ := model.Parameter(name)
	return p.Number.Float64()
}
