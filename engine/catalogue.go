package engine

import (
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// Declaration describes a parameter that a model may have, or a numbered family of them.
type Declaration struct {
	Name     string // a family's has k for its index: Fk, DMX_k
	Aliases  []string
	Example  string // a line that adds it
	Fittable bool

	Unit, Description, Group string
}

// Catalogue lists every parameter and setting, by group.
func Catalogue() []Declaration {
	var all []Declaration
	for _, group := range model.Catalogue().Groups {
		for _, d := range group.Decls {
			suffix := ""
			if d.Numbering == param.Indexed {
				suffix = "k"
			}
			declaration := Declaration{
				Name: d.Name + suffix, Example: d.Example(), Fittable: d.Fittable(),
				Unit: d.Unit, Description: d.About, Group: group.Name,
			}
			for _, alias := range d.Aliases {
				declaration.Aliases = append(declaration.Aliases, alias+suffix)
			}
			all = append(all, declaration)
		}
	}
	return all
}
