package noise

import "tactus/engine/internal/param"

// tempo2 keeps a second set of residuals, from which it takes the likeliest realisation of the
// processes that these switches name. They change neither the fit nor the plain residuals.

var subtractKeys = map[Kind]*param.Decl{
	Red:       subtractSwitch("TNSubtractRed", "red, band and group noise and the common mode"),
	DM:        subtractSwitch("TNSubtractDM", "DM noise"),
	Chromatic: subtractSwitch("TNSubtractChrom", "chromatic noise"),
}

// subtractPoly makes tempo2 move each realisation's quadratic into F0, F1 and the derivatives of DM.
var subtractPoly = &param.Decl{
	Name: "TNSubtractPoly", Form: param.Switch,
	About: "Whether the noise's quadratic is added to the spin and DM; only 0 is modelled",
}

func subtractSwitch(name, what string) *param.Decl {
	about := "Whether the column subtracted is less the " + what + " (default N)"
	return &param.Decl{Name: name, Form: param.Switch, About: about}
}

func subtraction() definition {
	switches := []*param.Decl{subtractKeys[Red], subtractKeys[DM], subtractKeys[Chromatic]}
	return definition{decls: append(switches, subtractPoly), read: func(r *reader) {
		r.BySlot(switches...)
		if poly := r.Set.Get(subtractPoly); poly != nil && poly.Word == "0" {
			r.Take(subtractPoly)
		}
	}}
}

// Subtracted reports whether a par file asks for residuals that are less a kind of process.
func Subtracted(set *param.Set, kind Kind) bool {
	switch kind {
	case Band, Group, CommonMode:
		kind = Red
	}
	asked := set.Get(subtractKeys[kind])
	return asked != nil && asked.On()
}
