package engine

import (
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
)

// noiseColumns lists the likeliest realisation of each kind of noise. One that the model lacks is 0.
func noiseColumns() []column {
	described := [noise.NumKinds][2]string{
		noise.Red:        {"red_noise", "Likeliest realisation of the red noise"},
		noise.DM:         {"dm_noise", "That of the DM noise, as a delay"},
		noise.Chromatic:  {"chromatic_noise", "That of the chromatic noise"},
		noise.Band:       {"band_noise", "That of all the band noise"},
		noise.Group:      {"group_noise", "That of all the group noise"},
		noise.Background: {"gw_noise", "That of the gravitational-wave background"},
		noise.SolarWind:  {"wind_noise", "That of the solar-wind noise"},
		noise.CommonMode: {"common_mode", "The common mode that is fitted with DMMODEL"},
	}
	var all []column
	add := func(name, description string, value func(r *Residuals, row int) float64) {
		all = append(all, storedColumn(name, "s", description, secondDecimals,
			func(r *Residuals, row int, _ *model.Signal) float64 { return value(r, row) }))
	}
	for kind, d := range described {
		add(d[0], d[1], func(r *Residuals, row int) float64 { return atRow(r.noise.Processes[kind], row) })
	}
	add("jitter", "Likeliest jitter of the TOA's epoch", func(r *Residuals, row int) float64 {
		return atRow(r.noise.Jitter, row)
	})
	add("subtracted", "Residual less the noise that the TNSubtract lines name", (*Residuals).subtracted)
	return all
}

func (r *Residuals) subtracted(row int) float64 {
	residual := r.measured.Times[row]
	for kind, realisation := range r.noise.Processes {
		if realisation != nil && noise.Subtracted(r.pulsar.dataset().Set, noise.Kind(kind)) {
			residual -= realisation[row]
		}
	}
	return residual
}

// atRow returns a value of a series that is nil where it would be all zeros.
func atRow(series []float64, row int) float64 {
	if series == nil {
		return 0
	}
	return series[row]
}
