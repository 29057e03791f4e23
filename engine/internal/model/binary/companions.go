package binary

import (
	"slices"

	"tactus/engine/internal/param"
)

// A par file may bring in the companions _2, _3, … in three ways:
//
//	BINARY T2, BT1P or BT2P   each that has an A1, side by side, as in tempo2
//	BINARY BTX and PLAN n     n more of BT, nested, as in tempo1
//	BINARY2 model             one more of that model, nested, as in PINT
//
// A nested orbit carries those before it, so its delay moves the time at which they are computed.

// The keys that ask for nested orbits.
var (
	OuterModel = &param.Decl{
		Name: "BINARY2", Form: param.Word, Choices: []string{"BT", "DD", "ELL1"},
		About: "Model of the outer orbit of a hierarchical triple, whose keys end in _2",
	}
	PLAN = &param.Decl{
		Name: "PLAN", Fixed: true, Valid: &param.Range{Max: 9},
		About: "Number of outer orbits in BTX, whose keys end in _2, _3, …",
	}
)

// companion is one orbit that a par file asks for.
type companion struct {
	index  int
	model  string
	nested bool
}

// companionsOf lists the orbits of a model, the innermost first.
func companionsOf(view *param.View, model string) []companion {
	all := []companion{{index: 1, model: model}}
	switch {
	case slices.Contains([]string{"T2", "BT1P", "BT2P"}, model):
		for _, index := range view.Indices(A1) {
			if index > 1 {
				all = append(all, companion{index: index, model: model})
			}
		}
	case view.Set.Get(OuterModel) != nil:
		all = append(all, companion{index: 2, model: view.Word(OuterModel, ""), nested: true})
	case model == "BTX":
		for outer := range int(view.Take(PLAN).Value) {
			all = append(all, companion{index: outer + 2, model: "BT", nested: true})
		}
	}
	return all
}

// Nested reports whether the orbit carries those before it.
func (o *Orbit) Nested() bool { return o.nested }
