package teaching

import (
	"fmt"
	"math"

	"tactus/app/internal/document"
	"tactus/engine/tim"
)

// This file has the slider "wrap.MJD", which adds whole turns to every TOA after a date.

// wrapAt returns the turns that have been added across a date, and the lines of the TOAs after it.
// A fit takes wraps up into the model, and then none are left.
func (v *visit) wrapAt(date float64) (turns float64, later document.Lines, err error) {
	p, err := v.now().pulsar()
	if err != nil {
		return 0, nil, err
	}
	later = document.Lines{}
	var before, after *tim.TOA // the nearest
	for i := range p.TOAs().TOAs {
		toa := &p.TOAs().TOAs[i]
		if toa.MJD.Float64() <= date {
			if before == nil || toa.MJD.Float64() > before.MJD.Float64() {
				before = toa
			}
			continue
		}
		later[toa.Pos.File] = append(later[toa.Pos.File], toa.Pos.Line)
		if after == nil || toa.MJD.Float64() < after.MJD.Float64() {
			after = toa
		}
	}
	if before == nil || after == nil {
		return 0, nil, fmt.Errorf("a wrap needs TOAs on both sides of MJD %g", date)
	}
	return after.Turns - before.Turns, later, nil
}

func (v *visit) moveWrap(date, turns float64) error {
	present, later, err := v.wrapAt(date)
	added := int(math.Round(turns - present))
	if err != nil || added == 0 {
		return err
	}
	v.setPulsar(v.Pulsar.Changed(func(p *document.Pulsar) {
		p.Marks = p.Marks.Changed(later, func(m *document.Mark) { m.Turns += added })
	}))
	return nil
}
