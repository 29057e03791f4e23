// Package portable knows how tempo2 2025.02.1 and PINT 1.1.8 read a par file and a tim file.
//
// Export first respells a model so that both take it as we do, where there is such a wording. It then
// reviews what one of them still refuses or reads otherwise. peers/trips.py checks both against the programs.
package portable

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// Files is a par file and its tim file.
type Files struct {
	Set  *param.Set
	TOAs *tim.File
}

// Review is what one program does not take as we do. Each reason is a clause whose subject is the program.
type Review struct {
	Program     string
	Refusals    []string // why it cannot use the files
	Differences []Difference
	Noise       []string // why its noise model is another

	Refuses, Differs, OtherNoise diag.Code
}

// Difference is a reason why a program may get other residuals. With neither As nor Effect, its size is not known.
type Difference struct {
	Reason string
	As     Change  // gives the files from which we would get the program's residuals
	Effect float64 // seconds, where a formula gives it
}

// Change makes files say something else.
type Change func(Files) (Files, error)

// Reviews returns tempo2's and PINT's, for the TOAs that are in use.
func Reviews(c *model.Checked, toas []model.TOA) []Review {
	return []Review{reviewTempo2(c, toas), reviewPINT(c, toas)}
}

type reviewer struct {
	Review
	*model.Checked
	toas []model.TOA
}

func (r *reviewer) refuse(format string, args ...any) {
	r.Refusals = append(r.Refusals, fmt.Sprintf(format, args...))
}

func (r *reviewer) differ(as Change, format string, args ...any) {
	r.Differences = append(r.Differences, Difference{Reason: fmt.Sprintf(format, args...), As: as})
}

// estimate reports a difference of about so many seconds.
func (r *reviewer) estimate(effect float64, reason string) {
	if effect != 0 {
		r.Differences = append(r.Differences, Difference{Reason: reason, Effect: math.Abs(effect)})
	}
}

// filter selects parameters.
type filter func(*param.Param) bool

func oneOf(decls ...*param.Decl) filter {
	return func(p *param.Param) bool { return slices.Contains(decls, p.Decl) }
}

// family returns a parameter's name as docs/parameters.md has it: DMk, DMX_k.
func family(p *param.Param) string {
	if p.Decl.Numbering == param.Indexed {
		return p.Decl.Name + "k"
	}
	return p.Decl.Name
}

// named selects the families in a list of words.
func named(list string) filter {
	names := strings.Fields(list)
	return func(p *param.Param) bool { return slices.Contains(names, family(p)) }
}

func inGroup(p *param.Param, group string) bool { return model.Catalogue().GroupOf(p.Decl) == group }

func (r *reviewer) given(d *param.Decl) bool { return r.Slots(d) != nil }

// acting returns the families of the selected parameters that have an effect here.
func (r *reviewer) acting(selected filter) (names []string) {
	for slot := range r.Params {
		p := &r.Params[slot]
		zero := p.Word == "" && p.Value.Float64() == 0 && model.ZeroIsAbsent(p.Decl)
		if r.Modelled[slot] && !zero && selected(p) && !slices.Contains(names, family(p)) {
			names = append(names, family(p))
		}
	}
	return names
}

// ignore reports the selected parameters that have an effect here, and none in the program.
func (r *reviewer) ignore(selected filter, where string) {
	if names := r.acting(selected); names != nil {
		r.differ(without(selected), "ignores %s%s", text.List(names), where)
	}
}

// ignoreOthers reports the keys that are neither shared nor the program's own. An orbit's depend on its model.
func (r *reviewer) ignoreOthers(own filter) {
	shared := named(sharedKeys)
	foreign := func(p *param.Param) bool { return !shared(p) && !own(p) && !p.Decl.Note && !inGroup(p, "Orbit") }
	r.ignore(func(p *param.Param) bool { return foreign(p) && !inGroup(p, "Noise") }, "")
	if names := r.acting(func(p *param.Param) bool { return foreign(p) && inGroup(p, "Noise") }); names != nil {
		r.Noise = append(r.Noise, "ignores "+text.List(names))
	}
}

func without(selected filter) Change {
	return func(f Files) (_ Files, err error) {
		var slots []int
		for slot := range f.Set.Params {
			if selected(&f.Set.Params[slot]) {
				slots = append(slots, slot)
			}
		}
		f.Set, err = f.Set.Without(slots...)
		return f, err
	}
}

// setting is a value for a lone parameter.
type setting struct {
	decl  *param.Decl
	value string
}

func stating(settings ...setting) Change {
	return func(f Files) (_ Files, err error) {
		for _, s := range settings {
			f.Set, err = f.Set.Stating(s.decl, s.value)
			if err != nil {
				break
			}
		}
		return f, err
	}
}

// keyOf returns a parameter's key as the file spells it, in upper case.
func keyOf(set *param.Set, slot int) string { return set.File().Lines[set.LineOf(slot)].Key }

func hasKey(set *param.Set, key string) bool {
	for _, line := range set.File().Lines {
		if line.Key == key {
			return true
		}
	}
	return false
}
