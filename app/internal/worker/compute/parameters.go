package compute

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/internal/base/format"
)

// notes is the engine's group of lines that have no effect. Only the text editor shows them.
const notes = "Notes"

// family returns a name without its index: DMX for DMX_0001, and JUMP for JUMP#2.
func family(name string) string {
	if cut := strings.IndexAny(name, "#0123456789"); cut > 0 {
		return strings.TrimSuffix(name[:cut], "_")
	}
	return name
}

// groupRanks orders the groups as the engine's catalogue does. The odd ranks are left for large families.
var groupRanks = sync.OnceValue(func() map[string]int {
	ranks := map[string]int{}
	for i, d := range engine.Catalogue() {
		ranks[d.Group] = 2 * i
	}
	return ranks
})

// parameters lists a model by group, in the order of the engine's catalogue.
// A large family follows its group as one of its own.
func parameters(model *engine.Model) (rows []protocol.Parameter) {
	const large = 9 // members
	all := slices.DeleteFunc(model.Parameters(), func(p engine.Parameter) bool { return p.Group == notes })
	members, rank := map[string]int{}, maps.Clone(groupRanks())
	for _, p := range all {
		members[p.Group+family(p.Name)]++
	}
	for _, p := range all {
		group := p.Group
		stem := family(p.Name)
		staysWhole := p.Group == "Noise" || p.Group == "Spin"
		if members[p.Group+stem] >= large && !staysWhole {
			group = cmp.Or(map[string]string{"DMXR": "DMX ranges"}[stem], stem)
			rank[group] = rank[p.Group] + 1
		}
		rows = append(rows, protocol.Parameter{
			Name: p.Name, Label: p.Label(), Value: p.Value, Sigma: p.Sigma,
			Free: p.Free && p.Fittable, Fittable: p.Fittable,
			Unit: typeset(p.Unit), Description: p.Description, Group: group,
		})
	}
	sort.SliceStable(rows, func(i, j int) bool { return rank[rows[i].Group] < rank[rows[j].Group] })
	joinRanges(rows)
	return rows
}

// typeset raises the powers in a unit.
func typeset(unit string) string {
	base, power, raised := strings.Cut(unit, "^")
	if !raised {
		return strings.Replace(unit, "Msun", "M☉", 1)
	}
	number := power[:len(power)-len(strings.TrimLeft(power, "-0123456789"))]
	n, err := strconv.Atoi(number)
	if err != nil || strings.HasPrefix(power[len(number):], "/2") {
		return unit
	}
	return base + format.Superscript(n) + typeset(power[len(number):])
}
