package model

import (
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// hasOffset reports whether a model gives an offset to a tim file's pair of JUMP lines: by JUMP_k, or by
// a JUMP MJD that selects those TOAs and no others, as in the par files that are written for other programs.
func hasOffset(set *param.Set, file *tim.File, pair int) bool {
	if set.Slot(JumpPair, pair) >= 0 {
		return true
	}
	return slices.ContainsFunc(set.Slots(JUMP), func(slot int) bool {
		return selectsPair(&set.Params[slot].Selector, file, pair)
	})
}

func selectsPair(selector *param.Selector, file *tim.File, pair int) bool {
	if selector.By != param.ByMJD {
		return false
	}
	selected := false
	for i := range file.TOAs {
		toa := &file.TOAs[i]
		if !toa.Used() {
			continue
		}
		date := dd.Float(toa.Time())
		within := date.Cmp(selector.Low) >= 0 && date.Cmp(selector.High) < 0
		if within != (toa.Jump == pair) {
			return false
		}
		selected = selected || within
	}
	return selected
}
