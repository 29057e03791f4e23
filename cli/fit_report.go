package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/internal/base/format"
)

// writeFitReport puts the verdict last, where it stays on the screen.
func writeFitReport(w io.Writer, results []fitResult) error {
	var out strings.Builder
	for i, r := range results {
		if i > 0 {
			out.WriteString("\n")
		}
		fmt.Fprintf(&out, "%s\n\n", heading(r.Post, r.Pulsar))
		out.WriteString(parameterTable(r).String())
		if r.Epochs != nil {
			out.WriteString("\n" + epochTable(r.Epochs).String())
		}
		out.WriteString("\n" + summary(r, len(results) > 1).String())
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func heading(r *engine.Residuals, p *engine.Pulsar) string {
	first, last := math.Inf(1), math.Inf(-1)
	for _, i := range r.Index {
		date := p.TOAs().TOAs[i].Time().Float64()
		first, last = min(first, date), max(last, date)
	}
	name := "PSR " + cmp.Or(p.Model().Name(), "(unnamed)")
	years := (last - first) / 365.25
	count := format.Count(len(r.Index), "TOA")
	return fmt.Sprintf("%s: %s from MJD %.1f to %.1f (%.1f yr)", name, count, first, last, years)
}

// fittableGroups lists the groups that have a parameter which can be fitted, in the catalogue's order.
func fittableGroups() (groups []string) {
	for _, declared := range engine.Catalogue() {
		if declared.Fittable && !slices.Contains(groups, declared.Group) {
			groups = append(groups, declared.Group)
		}
	}
	return groups
}

// bootstrapColumn is the place of the bootstrap's scatter, which follows the uncertainty.
const bootstrapColumn = 4

func parameterTable(r fitResult) *table {
	t := &table{align: "lrrrrl"}
	header := []string{"Parameter", "Pre-fit", "Post-fit", "Uncertainty", "Change", "Unit"}
	if r.Scatter != nil {
		t.align = "lrrrrrl"
		header = slices.Insert(header, bootstrapColumn, "Bootstrap")
	}
	t.add(header...)
	t.rule()
	for _, group := range fittableGroups() {
		rows := len(t.rows)
		for _, p := range r.Parameters {
			isRangeLimit := strings.HasPrefix(p.Name, "DMXR")
			inEpochTable := r.Epochs != nil && strings.HasPrefix(p.Name, "DMX")
			if p.Group == group && !isRangeLimit && !inEpochTable {
				t.add(parameterRow(r, p)...)
			}
		}
		if len(t.rows) > rows {
			t.add()
		}
	}
	t.rows = t.rows[:len(t.rows)-1]
	return t
}

func parameterRow(r fitResult, p engine.FitParameter) []string {
	row := []string{p.Label(), "", p.Value, "", "", p.Unit}
	if p.Fitted {
		before := format.ToSigma(p.Before, p.Sigma)
		after := format.ToSigma(p.Value, p.Sigma)
		row = []string{p.Label(), before, after, format.Sigma(p.Sigma), fmt.Sprintf("%+.2f σ", p.Shift), p.Unit}
	} else if p.Fittable {
		row[3] = "held"
	}
	if r.Scatter == nil {
		return row
	}
	scatter := ""
	if sigma := r.BootstrapSigma(p.Name); sigma > 0 {
		scatter = format.Sigma(sigma)
	}
	return slices.Insert(row, bootstrapColumn, scatter)
}

func epochTable(epochs []engine.DMEpoch) *table {
	t := &table{align: "lrrrrl"}
	t.add("Epoch", "MJD", "TOAs", "DM offset", "Uncertainty", "")
	t.rule()
	for _, e := range epochs {
		source := "interpolated"
		if e.Measured {
			source = "measured"
		}
		offset := format.ToSigma(fmt.Sprint(e.Offset), e.Sigma)
		t.add(e.Name, fmt.Sprintf("%.2f", e.MJD), fmt.Sprint(e.TOAs), offset, format.Sigma(e.Sigma), source)
	}
	return t
}

func summary(r fitResult, joint bool) *table {
	setup := r.Pulsar.Setup()
	t := &table{align: "ll"}
	t.add("Ephemeris", setup.Ephemeris)
	scale := fmt.Sprintf("%s, by the time ephemeris %s", setup.TimeScale, setup.TimeEphemeris)
	if setup.Tempo1 {
		scale += ", with tempo1's defaults"
	}
	t.add("Time scale", scale)
	label := "Clock chain"
	for _, chain := range setup.Chains {
		route := strings.Join(chain.Clocks, " → ")
		if len(setup.Chains) > 1 {
			route += fmt.Sprintf("  (%s, MJD %.0f–%.0f)", format.Count(chain.TOAs, "TOA"), chain.First, chain.Last)
		}
		t.add(label, route)
		label = ""
	}
	t.add("Fit", verdict(r, setup))
	t.add("RMS residual", fmt.Sprintf("%s before, %s after", format.Duration(r.Pre.RMS), format.Duration(r.Post.RMS)))
	freedom := format.Count(r.Dof, "degree") + " of freedom"
	if !setup.Weighted {
		t.add("χ²", fmt.Sprintf("%.4g s² before, %.4g s² after, for %s", r.Pre.Chi2, r.Post.Chi2, freedom))
		return t
	}
	chi2 := fmt.Sprintf("%.2f before, %.2f after", r.Pre.Chi2, r.Post.Chi2)
	if joint {
		chi2 += fmt.Sprintf("; all pulsars %.2f", r.Chi2)
	}
	chi2 += ", for " + freedom
	if r.Dof > 0 {
		chi2 += fmt.Sprintf(" (reduced %.3f)", r.Chi2/float64(r.Dof))
	}
	t.add("χ²", chi2)
	return t
}

func verdict(r fitResult, setup engine.Setup) string {
	method := "unweighted"
	if setup.Correlated {
		method = "generalised least squares"
	} else if setup.Weighted {
		method = "weighted"
	}
	if setup.WidebandDMs > 0 {
		method += ", with " + format.Count(setup.WidebandDMs, "wideband DM")
	}
	outcome := "converged in"
	if !r.Converged {
		outcome = "DID NOT CONVERGE in"
	}
	steps := format.Count(r.Iterations, "step")
	return fmt.Sprintf("%s; %s %s; uncertainties are 1σ, scaled by √(χ²/dof)", method, outcome, steps)
}
