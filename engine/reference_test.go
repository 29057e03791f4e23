package engine_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/dev/fixture"
)

// tempo2Table reads one of a simulated case's tables, by column.
func tempo2Table(t *testing.T, name, file string) map[string][]string {
	lines := strings.Split(strings.TrimSpace(fixture.Read(t, "testdata", "simulated", name, file)), "\n")
	header, table := strings.Fields(lines[0]), map[string][]string{}
	for _, line := range lines[1:] {
		for i, cell := range strings.Fields(line) {
			table[header[i]] = append(table[header[i]], cell)
		}
	}
	return table
}

func numbers(t *testing.T, cells []string) (values []float64) {
	for _, cell := range cells {
		values = append(values, must(strconv.ParseFloat(cell, 64))(t))
	}
	return values
}

// withSecondOrder adds to tempo2's residuals the Sun's second-order delay, which it lacks.
// That follows in closed form from its first-order one.
func withSecondOrder(t *testing.T, terms map[string][]string, column string) (residuals, secondOrder []float64) {
	const sun, au = 4.925490947e-6, 499.00478364
	residuals = numbers(t, terms[column])
	for i, first := range numbers(t, terms["shapiro_sun"]) {
		secondOrder = append(secondOrder, -4*sun*sun/au*math.Exp(first/(2*sun)))
		residuals[i] -= secondOrder[i]
	}
	return residuals, secondOrder
}

func TestDelaysMatchTempo2(t *testing.T) {
	for _, name := range fixture.SimulatedNames(t) {
		t.Run(name, func(t *testing.T) {
			terms, r := tempo2Table(t, name, "terms.tsv.gz"), must(fixture.LoadSimulated(t, name).Residuals(t.Context()))(t)
			want := map[string][]float64{}
			want["residual"], want["shapiro_sun2"] = withSecondOrder(t, terms, "pre")
			for _, c := range engine.Columns() {
				if c.Delay && terms[c.Name] != nil {
					want[c.Name] = numbers(t, terms[c.Name])
				}
			}
			// tempo2 rounds the time to a float64 MJD in DDGR, and its tempo1 methods are coarser.
			limit := 0.1e-9
			if name == "ddgr" || name == "tempo1-emulation" {
				limit = 1e-9
			}
			for column, values := range want {
				freeOffset := column == "residual" || column == "binary"
				if gap := largestGap(must(r.Column(column))(t), values, freeOffset); !(gap < limit) {
					t.Errorf("%s is off by %.3f ns", column, gap*1e9)
				}
			}
			if gap := largestGap(must(r.Column("err"))(t), numbers(t, terms["err"]), false); !(gap < 1e-5) {
				t.Errorf("err is off by %g µs", gap)
			}
			for i, bat := range must(r.Table("bat"))(t)[0] {
				gap := bat.Sub(must(dd.Parse(terms["bat"][i]))(t)).Float64()*86400 + want["shapiro_sun2"][i]
				if !(math.Abs(gap) < limit) {
					t.Fatalf("bat is off by %.3f ns", gap*1e9)
				}
			}
		})
	}
}

func TestFitsMatchTempo2(t *testing.T) {
	for _, name := range fixture.SimulatedNames(t) {
		t.Run(name, func(t *testing.T) {
			f := fitOf(t, fixture.LoadSimulated(t, name))
			if !(f.Chi2 < f.Pre.Chi2) {
				t.Errorf("χ² went from %g to %g", f.Pre.Chi2, f.Chi2)
			}
			if name == "t2-kopeikin" { // tempo2's own fit fails; the par file holds the truth
				recovered(t, f, "KIN", 71.7, 2)
				recovered(t, f, "KOM", 91.2, 15)
				return
			}
			want := tempo2Table(t, name, "fit.tsv")
			if chi2, dof := numbers(t, want["value"][:2])[0], want["value"][1]; math.Abs(f.Chi2/chi2-1) > 1e-3 || strconv.Itoa(f.Dof) != dof {
				t.Errorf("χ² is %g for %d degrees of freedom; want %g for %s", f.Chi2, f.Dof, chi2, dof)
			}
			for i, sigma := range numbers(t, want["sigma"]) {
				if !(sigma > 0) {
					continue
				}
				theirs, _ := must(f.Pulsar.Model().Set(want["name"][i], want["value"][i]))(t).Parameter(want["name"][i])
				ours := fitted(t, f, theirs.Name)
				if off := ours.Number.Sub(theirs.Number).Float64() / sigma; math.Abs(off) > 0.1 || math.Abs(ours.Sigma/sigma-1) > 0.05 {
					t.Errorf("%s is %s ± %g; want %s ± %g", ours.Name, ours.Value, ours.Sigma, theirs.Value, sigma)
				}
			}
		})
	}
}

func TestExamplesFitWithoutWarnings(t *testing.T) {
	for _, name := range []string{"B1855+09", "J1614-2230"} {
		f := fitOf(t, fixture.LoadExample(t, name))
		if warnings := append(f.Pulsar.Warnings(), f.Warnings...); len(warnings) > 0 {
			t.Errorf("%s: %v", name, warnings)
		}
		if reduced := f.Chi2 / float64(f.Dof); math.Abs(reduced-1) > 0.15 {
			t.Errorf("%s: the reduced χ² is %g", name, reduced)
		}
	}
}
