package staging

import (
	"fmt"
	"strings"

	"tactus/engine"
)

// A probe is a made-up pulsar, chosen so that one of the engine's delays is a thing that a scene draws.
// The Roemer delay of a pulsar on an axis, for one, is the Earth's place along that axis.
type probe struct {
	in     Input
	site   string
	dates  []float64 // MJD
	loaded *engine.Pulsar
}

// columns evaluates some par lines, beside those that every model needs. The dates' geometry is computed only once.
func (p *probe) columns(lines string, names ...string) ([][]float64, error) {
	const always = "PSRJ probe\nF0 1\nPEPOCH 55000\nUNITS TDB\nCORRECT_TROPOSPHERE N\n"
	model, err := engine.ReadModel("probe", []byte(always+lines))
	if err != nil {
		return nil, err
	}
	if p.loaded == nil {
		p.loaded, err = p.load(model)
	}
	if err != nil {
		return nil, err
	}
	residuals, err := under(p.in.Context, p.loaded, model)
	if err != nil {
		return nil, err
	}
	all := make([][]float64, len(names))
	for i, name := range names {
		all[i], err = residuals.Column(name)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (p *probe) load(model *engine.Model) (*engine.Pulsar, error) {
	truth, err := p.in.Truth()
	if err != nil {
		return nil, err
	}
	var lines strings.Builder
	lines.WriteString("FORMAT 1\n")
	for _, date := range p.dates {
		fmt.Fprintf(&lines, "probe 1400 %.10f 1 %s\n", date, p.site)
	}
	toas, err := ReadTOAs("probe.tim", lines.String())
	if err != nil {
		return nil, err
	}
	return engine.Load(p.in.Context, truth.Pulsar().Data(), model, toas, engine.Options{})
}
