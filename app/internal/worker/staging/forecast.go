package staging

import (
	"context"

	"tactus/engine"
	"tactus/engine/dd"
)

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

// turnsLost returns how far the phase of one outlook is behind that of another.
func turnsLost(with, without engine.Outlook) float64 { return without.Phase.Sub(with.Phase).Float64() }
