package model

import (
	"fmt"
	"math"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// A dip is a sudden chromatic offset that then fades. After EXPEP:
//
//	offset = EXPPH (ν/1400 MHz)^EXPINDEX exp(−(t − EXPEP)/EXPTAU)
//
// Source: as tempo2 2025.02.1 defines it. Goncharov et al. (2021, MNRAS 502, 478) report such dips in PSR
// J1713+0747 and three other pulsars.

// The parameters of a dip.
var (
	EXPEP    = onset("EXPEP_", "Epoch of an exponential dip")
	EXPPH    = numbered("EXPPH_", "s", "Its size at 1400 MHz", 1)
	EXPTAU   = decayTime("EXPTAU_", "Its time constant")
	EXPINDEX = freqIndex("EXPINDEX_", "Its power of frequency (default −2)")
)

func dips() definition {
	decls := []*param.Decl{EXPEP, EXPPH, EXPTAU, EXPINDEX}
	return definition{group: param.GroupOffsets, decls: decls, build: buildDips}
}

func buildDips(b *builder) effect {
	var all dipEffect
	for _, k := range b.Indices(EXPEP) {
		d := dip{b.Member(EXPEP, k), b.Member(EXPPH, k), b.Member(EXPTAU, k), b.Member(EXPINDEX, k).Or(-2)}
		if !(d.time.Value > 0) {
			b.failMissing(fmt.Sprintf("EXPEP_%d needs a positive EXPTAU_%d", k, k), EXPTAU.Key(k))
		}
		all = append(all, d)
	}
	if all == nil {
		return nil
	}
	return all
}

type dipEffect []dip

type dip struct{ epoch, size, time, index param.Ref }

// shape returns the offset for a size of 1, and the time since the onset in time constants.
func (d *dip) shape(s *Signal) (shape, elapsed float64) {
	elapsed = s.daysSince(d.epoch.MJD(), s.atBinary) / d.time.Value
	if elapsed <= 0 || s.FreqSSB == 0 {
		return 0, 0
	}
	return math.Pow(s.FreqSSB/noise.ReferenceFreq, d.index.Value) * math.Exp(-elapsed), elapsed
}

func (all dipEffect) apply(s *Signal) {
	for i := range all {
		shape, _ := all[i].shape(s)
		s.addOffset(all[i].size, shape)
	}
}

func (all dipEffect) partials(s *Signal, g *gradient) {
	for i := range all {
		d := &all[i]
		if shape, elapsed := d.shape(s); shape != 0 {
			offset := d.size.Value * shape
			g.Add(d.size, shape)
			g.Add(d.epoch, offset/d.time.Value)
			g.Add(d.time, offset*elapsed/d.time.Value)
			g.Add(d.index, offset*math.Log(s.FreqSSB/noise.ReferenceFreq))
		}
	}
}
