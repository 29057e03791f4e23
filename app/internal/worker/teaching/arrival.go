package teaching

import (
	"tactus/app/internal/document"
	"tactus/app/internal/scene/match"
)

// lastArrival is the dial that also moves the last TOA.
const lastArrival = match.Arrival

// moveLastTOA puts the last TOA some ms after the pulse that the student's model predicts.
// It is how the student's own match of a template reaches the residual plot.
func (v *visit) moveLastTOA(ms float64) error {
	v.setDial(lastArrival, decimal(ms))
	now, err := v.now().evaluated()
	if err != nil {
		return err
	}
	residuals, err := now.Column("residual")
	if err != nil {
		return err
	}
	row := len(residuals) - 1
	toas := now.Pulsar().TOAs().Edited(nil)
	last := &toas.TOAs[now.Index[row]]
	last.MJD = last.MJD.AddSeconds(ms/1e3 - residuals[row])
	file := v.server.Contents().Add(toas.Bytes())
	v.setPulsar(v.Pulsar.Changed(func(p *document.Pulsar) { p.Files = document.Files{p.TimName: file} }))
	return nil
}
