package engine

import "context"

// Without returns the forecast with some delays left out, as Options.Off names them.
// They are left out of the TOA of phase zero too.
func (f *Forecast) Without(ctx context.Context, delays []string) (*Forecast, error) {
	off, err := delaysOff(delays)
	if err != nil {
		return nil, err
	}
	other := *f
	other.pulsar = (*Pulsar)(f.pulsar.inner().WithDelaysOff(off))
	other.zero, err = other.pulsar.inner().PhaseAtZeroTOA(ctx)
	return &other, err
}
