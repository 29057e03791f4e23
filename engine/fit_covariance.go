package engine

import (
	"slices"
)

// fitted returns the places in system.Slots of the parameters that were fitted, in file order.
func (f *Fit) fitted() (places []int) {
	for j, slot := range f.system.Slots {
		if f.Parameters[slot].Fitted {
			places = append(places, j)
		}
	}
	slices.SortFunc(places, func(a, b int) int { return f.system.Slots[a] - f.system.Slots[b] })
	return places
}

// Covariance returns the names of the fitted parameters, and a matrix root whose product
// with its transpose is their covariance. Unlike the covariance itself, the root keeps its
// digits when two parameters are almost fully correlated.
func (f *Fit) Covariance() (names []string, root [][]float64) {
	for _, j := range f.fitted() {
		names = append(names, f.Parameters[f.system.Slots[j]].Name)
		root = append(root, slices.Clone(f.root[j]))
	}
	return names, root
}
