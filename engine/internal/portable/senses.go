package portable

import (
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// senses reports the keys that the file's dialect means otherwise than the program's.
func (r *reviewer) senses(theirs param.Dialect) {
	ours := r.Dialect()
	if (ours == param.Tempo2) != (theirs == param.Tempo2) {
		if r.acting(oneOf(model.CM, model.CMRate)) != nil {
			r.differ(nil, "has another unit for CM")
		}
		if r.acting(named("TNDMAmp")) != nil {
			r.Noise = append(r.Noise, "has another unit for TNDMAmp, by a factor of 43")
		}
	}
	isWhite := named("T2EQUAD ECORR")
	logarithmic := func(p *param.Param) bool { return isWhite(p) && p.Value.Float64() < 0 }
	if ours == param.MPTA && r.acting(logarithmic) != nil {
		r.Noise = append(r.Noise, "takes an ECORR or EQUAD in log10 s for one in µs")
	}
}
