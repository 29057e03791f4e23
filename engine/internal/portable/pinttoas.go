package portable

import (
	"slices"
	"strings"

	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// commandsInPINT are the words that make a line a command there, even as the start of a longer word.
const commandsInPINT = `DITHER EFAC EMAX EMAP EMIN END EQUAD FMAX FMIN FORMAT INCLUDE INFO JUMP MODE NOSKIP
	PHA1 PHA2 PHASE SEARCH SIGMA SIM SKIP TIME TRACK ZAWGT`

func startsAsCommand(name string) bool {
	name = strings.ToUpper(name)
	for command := range strings.FieldsSeq(commandsInPINT) {
		if strings.HasPrefix(name, command) {
			return true
		}
	}
	return false
}

// MisleadsAsName reports whether tempo2 or PINT would take a line that starts with this name for something
// other than a TOA in tempo2's format: a command, a comment, or a line of Princeton's, which starts with a
// site's letter.
func MisleadsAsName(name string) bool {
	return len(name) < 3 || name[0] == 'C' || startsAsCommand(name)
}

func (r *reviewer) namesInPINT() {
	lost := slices.IndexFunc(r.toas, func(toa model.TOA) bool { return startsAsCommand(toa.Source.Name) })
	if lost >= 0 {
		r.differ(nil, "takes a TOA with a name like %.40q for a command", r.toas[lost].Source.Name)
	}
	byPart := func(p *param.Param) bool {
		whole := func(toa model.TOA) bool { return toa.Source.Name == p.Selector.Value }
		return p.Selector.By == param.ByName && p.Decl.Fittable() && !slices.ContainsFunc(r.toas, whole)
	}
	if names := r.acting(byPart); names != nil {
		r.differ(without(byPart), "takes the NAME of a %s for a TOA's whole name", text.List(names))
	}
}

// flagsInPINT reports the flags that move a residual here and in tempo2.
func (r *reviewer) flagsInPINT() {
	var found []string
	dmOffsets, _ := model.DMOffsets(r.Set, r.toas)
	for i := range r.toas {
		for name := range r.toas[i].Source.Flags.All() {
			moves := name == "addsat" || name == "radd" || name == "dm" || name == "dmo" && dmOffsets > 0
			if moves && !slices.Contains(found, "-"+name) {
				found = append(found, "-"+name)
			}
		}
	}
	if found != nil {
		r.differ(withoutFlags(found), "ignores the TOAs' %s", text.List(found))
	}
}

// barycentreInPINT reports that it disperses a TOA at the barycentre, unless the frequency is infinite.
func (r *reviewer) barycentreInPINT() {
	dm := r.Get(model.DM)
	if dm == nil {
		return
	}
	delays := make([]float64, len(r.toas))
	for i := range r.toas {
		if freq := r.toas[i].Source.Freq; r.toas[i].Site.Barycentre && freq != 0 {
			delays[i] = dm.Value.Float64() / (r.Settings.Dispersion * freq * freq)
		}
	}
	r.estimate(largestAboutMean(delays), "takes dispersion off TOAs at the barycentre too")
}

// withoutFlags takes names with their dashes.
func withoutFlags(names []string) Change {
	return func(f Files) (Files, error) {
		stripped := f.TOAs.Edited(nil)
		touched := map[int]tim.Edit{}
		for i := range stripped.TOAs {
			toa := &stripped.TOAs[i]
			var kept []string
			for name, value := range toa.Flags.All() {
				if !slices.Contains(names, "-"+name) {
					kept = append(kept, "-"+name, value)
				}
			}
			toa.Flags = tim.Flags(strings.Join(kept, " "))
			touched[i] = tim.Edit{}
		}
		f.TOAs = stripped.Edited(touched) // which reads each one's shift anew
		return f, nil
	}
}
