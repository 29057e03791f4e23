package engine

import (
	"slices"

	"tactus/engine/diag"
)

// AllWarnings lists every doubt about the residuals: those of the model, the TOAs and the tables,
// and r's own. Each stands once, and the most severe come first.
func (r *Residuals) AllWarnings() diag.Warnings { return gather(r.pulsar.Warnings(), r.Warnings) }

// AllWarnings lists every doubt about the fit: those of the model, the TOAs and the tables as they were
// given, of the post-fit residuals, and f's own. Each stands once, and the most severe come first.
func (f *Fit) AllWarnings() diag.Warnings {
	return gather(f.given.Warnings(), f.Post.Warnings, f.Warnings)
}

// gather drops repeats. Warnings.Add would merge them, and so count their TOAs twice.
func gather(lists ...diag.Warnings) diag.Warnings {
	var all diag.Warnings
	for _, w := range slices.Concat(lists...) {
		if !slices.Contains(all, w) {
			all = append(all, w)
		}
	}
	return all.Ranked()
}
