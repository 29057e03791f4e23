package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

func TestUncertaintiesMatchTheScatterOf200Simulations(t *testing.T) {
	const runs = 200
	for name, changes := range map[string]string{"ell1": "", "dd": "", "unweighted": "", "waves": "WAVE_OM 0.004 1"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			truth := noiseless(t, altered(t, variant(t, name, changes), func(_ int, toa *tim.TOA) {
				if toa.Err /= 5; name == "unweighted" {
					toa.Err = 0.1
				}
			}))
			pulls := map[string][]float64{}
			for seed := range uint64(runs) {
				for _, p := range fitOf(t, noisy(t, truth, seed)).Parameters {
					if p.Fitted {
						pulls[p.Name] = append(pulls[p.Name], p.Shift)
					}
				}
			}
			// Four standard errors: of a mean, 1/√n, and of a standard deviation, 1/√(2n).
			for parameter, values := range pulls {
				if mean, width := stat.MeanStdDev(values, nil); math.Abs(mean) > 4/math.Sqrt(runs) || math.Abs(width-1) > 4/math.Sqrt(2*runs) {
					t.Errorf("%s: the errors over the uncertainties are %.2f ± %.2f", parameter, mean, width)
				}
			}
			if len(pulls) < 8 {
				t.Errorf("only %d parameters were fitted", len(pulls))
			}
		})
	}
}

func TestWavesAreRecovered(t *testing.T) {
	p := noiseless(t, variant(t, "isolated", ""))
	dates := columnOf(t, p, "bat")
	omega := 2 * math.Pi / ((slices.Max(dates) - slices.Min(dates)) * (1 + 4.0/8))
	// A wave adds to the phase, so it makes the pulse early.
	p = noisy(t, delayed(t, p, func(i int, _ *tim.TOA) float64 {
		return -2e-4*math.Sin(7*omega*(dates[i]-55000)) + 1e-5*math.Cos(8*omega*(dates[i]-55000))
	}), 1)

	derived := "WAVE_OM 0 1"
	for k := 1; k <= 8; k++ {
		derived += fmt.Sprintf("; WAVE%d 0 0", k)
	}
	f := fitOf(t, remodelled(t, p, derived))
	if got, _ := f.Pulsar.Model().Parameter("WAVE_OM"); math.Abs(got.Number.Float64()/omega-1) > 1e-5 || got.Free {
		t.Errorf("WAVE_OM is %+v; want %g, held", got, omega)
	}
	recovered(t, f, "WAVE7_SIN", 2e-4, 1e-5)
	recovered(t, f, "WAVE8_COS", -1e-5, 2e-6)
	recovered(t, f, "PMDEC", -23.9, 0.1)

	f = fitOf(t, remodelled(t, p, fmt.Sprintf("WAVE_OM %g 1; WAVE7 1e-4 0 1; WAVE8 0 -1e-5 1", omega*1.02)))
	recovered(t, f, "WAVE_OM", omega, 1e-6)
}

func TestNonlinearParametersAreRecoveredFromAfar(t *testing.T) {
	for _, c := range []struct {
		name, truth, start, parameter string
		value, widest                 float64
	}{
		{"dds", "SHAPMAX 5.1; M2 1.2 1", "SHAPMAX 1 1; M2 0.3 1", "SHAPMAX", 5.1, 0.2},
		{"t2-shapmax", "SHAPMAX 5.1; M2 1.2 1", "SHAPMAX 12 1", "SHAPMAX", 5.1, 0.2},
		{"t2-kopeikin", "BINARY DDK; SINI; PMRA 150 1; PX 8 1; A1 30 1", "KIN 55 1; KOM 120 1", "KOM", 91.2, 2},
		{"glitches", "GLTD_1 210", "GLTD_1 30 1", "GLTD_1", 210, 0.1},
		{"glitches", "GLEP_2 55900.7; GLPH_2 -0.2", "GLEP_2 55905 1", "GLEP_2", 55900.7, 0.01},
		{"dm-and-frequency", "FDDC 4e8 1", "FDDI 4 1; FDDC 4e7 1", "FDDI", 4.4, 0.1},
		{"ddgr", "BP 0.5; BPP 0", "BP 0.499 1; MTOT 2.828378", "BP", 0.5, 0.05},
		{"mss", "X2DOT 3; OM2DOT -2", "X2DOT 0 1; OM2DOT 0 1", "OM2DOT", -2, 0.1},
		{"secular-motion", "DSHK 0.156; F1 -4.083889e-16", "DSHK 0.15 1", "DSHK", 0.156, 0.001},
		{"t2-orbit-jumps", "BPJA1_1 1e-4", "BPJA1_1 0 1; BPJPB_1 0 1; BPJEC_1 0 1; BPJOM_1 0 1; BPJPH_1 0 1", "BPJA1_1", 1e-4, 1e-6},
	} {
		t.Run(c.name+" "+c.parameter, func(t *testing.T) {
			p := noisy(t, noiseless(t, variant(t, c.name, c.truth)), 2)
			pulses := columnOf(t, p, "pulse")
			p = altered(t, p, func(i int, toa *tim.TOA) { toa.Flags += tim.Flags(fmt.Sprintf(" -pn %.0f", pulses[i])) })
			recovered(t, fitOf(t, remodelled(t, p, c.start+"; TRACK -2")), c.parameter, c.value, c.widest)
		})
	}
}

func TestAFitSettlesNearABound(t *testing.T) {
	t.Run("SINI", func(t *testing.T) {
		edgeOn, bounded := noiseless(t, variant(t, "ell1", "SINI 1 1")), 0
		for seed := range uint64(20) {
			f := fitOf(t, remodelled(t, noisy(t, edgeOn, seed), "SINI 0.9 1"))
			recovered(t, f, "SINI", 1, 1e-4)
			if fitted(t, f, "SINI").Number.Float64() > 1 {
				t.Errorf("SINI is %s", fitted(t, f, "SINI").Value)
			}
			if len(f.Warnings) > 0 {
				wantWarning(t, f.Warnings, "SINI at the end of the possible range")
				bounded++
			}
		}
		if bounded == 0 {
			t.Error("no simulation reached the bound")
		}
	})
	// T0 and OM are all but one parameter here, and the start is on the far side of e = 0.
	for _, start := range []string{"ECC 1e-7 1", "ECC 0 1", "ECC 3e-7 1; OM 96.47 1; T0 54996.549814405 1"} {
		t.Run(start, func(t *testing.T) {
			p := noisy(t, noiseless(t, variant(t, "bt", "BINARY DD; ECC 1e-7 1; OMDOT; GAMMA")), 3)
			f := fitOf(t, remodelled(t, p, start))
			recovered(t, f, "ECC", 1e-7, 2e-8)
			// ELL1 is linear in its eccentricity, so it finds the least χ² without fail.
			linear := fitOf(t, remodelled(t, p, "BINARY ELL1; ECC; OM; T0; TASC 54993.246474947 1; EPS1 0 1; EPS2 0 1"))
			if math.Abs(f.Chi2-linear.Chi2) > 0.01 || len(f.Warnings) > 0 {
				t.Errorf("χ² is %g; want %g; %v", f.Chi2, linear.Chi2, f.Warnings)
			}
		})
	}
}

func TestWhatTheDataCannotSeparateIsNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"glitches", "GLEP_2 55900.7 1", "cannot separate GLEP_2 from GLPH_2, so GLEP_2 is held"},
		{"isolated", "JUMP MJD 40000 70000 0 1", "cannot separate JUMP MJD 40000 70000 from the constant offset"},
		{"isolated", "DMX_1 0 1; DMXR1_1 0; DMXR2_1 55000; DMX_2 0 1; DMXR1_2 55000; DMXR2_2 99999", "cannot separate DM from DMX_1 and DMX_2"},
		{"isolated", "JUMP -be nothing 0 1", "no TOA depends on JUMP -be nothing"},
		{"barycentre", "PX 1.9 1", "no TOA depends on PX"},
	} {
		f := fitOf(t, variant(t, c[0], c[1]))
		wantWarning(t, f.Warnings, c[2])
		if plain := fitOf(t, variant(t, c[0], "")); f.Chi2 > plain.Chi2+1e-3 {
			t.Errorf("%s: χ² is %g, above the %g of the simpler model", c[1], f.Chi2, plain.Chi2)
		}
	}
}

func TestAModelThatHasLostCountOfThePulsesSaysSo(t *testing.T) {
	p := variant(t, "isolated", "F0 218.8118439 1; F1 -4e-15 1; RAJ 12:00:35 1")
	f := must(p.Fit(t.Context(), engine.FitOptions{}))(t)
	wantWarning(t, f.Warnings, "pulses")
}

func TestMoreParametersThanTOAs(t *testing.T) {
	f := fitOf(t, altered(t, variant(t, "isolated", ""), func(i int, toa *tim.TOA) { toa.Deleted = i%30 != 0 }))
	wantWarning(t, f.Warnings, "no more TOAs than parameters")
	wantWarning(t, f.Warnings, "cannot separate")
}

func TestMoreNoiseCoefficientsThanTOAs(t *testing.T) {
	p := variant(t, "barycentre", "F0 218.81184391573821; F1 0; RNAMP 0.02; RNIDX -1.6")
	first := p.TOAs().TOAs[0].MJD
	p = altered(t, p, func(i int, toa *tim.TOA) { toa.MJD, toa.Deleted = first.AddSeconds(float64(i)*2e-7), i >= 12 })
	// In two microseconds red noise is nothing, so χ² is that of the white noise.
	if got, want := fitOf(t, p).Chi2, fitOf(t, remodelled(t, p, "RNAMP; RNIDX")).Chi2; !(math.Abs(got/want-1) < 1e-4) {
		t.Errorf("χ² is %g; want %g", got, want)
	}
}

func TestAFitWithNothingFree(t *testing.T) {
	par, toas := fixture.Simulated(t, "isolated")
	f := fitOf(t, fixture.Load(t, strings.ReplaceAll(strings.ReplaceAll(par, " 1\n", "\n"), "MODE", "MODE 1 #"), toas))
	if f.Dof != 119 || math.Abs(f.Chi2-f.Pre.Chi2) > 1e-9 {
		t.Errorf("χ² went from %g to %g, for %d degrees of freedom", f.Pre.Chi2, f.Chi2, f.Dof)
	}
}

func TestPEPOCHDecadesFromTheData(t *testing.T) {
	late := altered(t, variant(t, "barycentre", "PEPOCH 40000; F1 0; F2 0"), func(_ int, toa *tim.TOA) { toa.Deleted = toa.MJD.Float64() < 56000 })
	late = remodelled(t, late, "F0 218.81184391573821 1; F1 0 1; F2 0 1")
	all := noisy(t, noiseless(t, altered(t, late, func(_ int, toa *tim.TOA) { toa.Deleted = false })), 4)
	far := fitOf(t, altered(t, all, func(_ int, toa *tim.TOA) { toa.Deleted = toa.MJD.Float64() < 56000 }))
	near := fitOf(t, remodelled(t, far.Pulsar, "PEPOCH 56400; F0 218.81184391573821 1; F1 0 1; F2 0 1"))
	if math.Abs(far.Chi2-near.Chi2) > 1e-3 || math.Abs(fitted(t, far, "F2").Sigma/fitted(t, near, "F2").Sigma-1) > 1e-4 {
		t.Errorf("χ² is %g with a far epoch and %g with a near one", far.Chi2, near.Chi2)
	}
}

func TestASecondFitChangesNothing(t *testing.T) {
	first := fitOf(t, variant(t, "jumps-and-errors", ""))
	_, toas := fixture.Simulated(t, "jumps-and-errors")
	second := fitOf(t, fixture.Load(t, string(first.Pulsar.Model().Par()), toas))
	if gap := largestGap(must(first.Post.Column("residual"))(t), must(second.Pre.Column("residual"))(t), false); gap != 0 || second.Iterations != 0 {
		t.Errorf("the written par file gives residuals %g s away, and takes %d steps", gap, second.Iterations)
	}
	if a, b := fitted(t, first, "JUMP#1"), fitted(t, second, "JUMP#1"); math.Abs(a.Sigma/b.Sigma-1) > 1e-6 {
		t.Errorf("the uncertainty went from %g to %g", a.Sigma, b.Sigma)
	}
}

// TestGeneralisedLeastSquares checks the linear-time method against the whole covariance matrix.
func TestGeneralisedLeastSquares(t *testing.T) {
	const year, red, dm, jitter = 365.25 * 86400, 3e-13, 3e-12, 0.7e-6
	p := variant(t, "isolated", fmt.Sprintf("TNRedAmp %v; TNRedGam 3; TNRedC 7; TNDMAmp %v; TNDMGam 2; TNDMC 5; ECORR -be A 0.7; JUMP -be B 0 1", math.Log10(red), math.Log10(dm)))
	toas := p.TOAs().TOAs
	p = noisy(t, noiseless(t, altered(t, p, func(i int, toa *tim.TOA) { toa.MJD = toas[i-i%3].MJD.AddSeconds(0.3 * float64(i%3)) })), 5)
	f := fitOf(t, p)

	dates, freqs, errs := columnOf(t, f.Pulsar, "sat"), columnOf(t, f.Pulsar, "freq_ssb"), columnOf(t, f.Pulsar, "err")
	n, span := len(dates), (slices.Max(dates)-slices.Min(dates))*86400
	covariance := mat.NewDense(n, n, nil)
	covariance.Apply(func(i, j int, c float64) float64 {
		for k := 1.0; k <= 7; k++ {
			wave := math.Cos(2*math.Pi*k/span*(dates[i]-dates[j])*86400) * year * year * year / span
			if c += red * red / (12 * math.Pi * math.Pi) * math.Pow(k/span*year, -3) * wave; k <= 5 {
				c += dm * dm * math.Pow(k/span*year, -2) * wave / math.Pow(2.41e-4*freqs[i]*freqs[j], 2)
			}
		}
		if i/3 == j/3 && toas[i].Flags == "-be A" && toas[j].Flags == "-be A" {
			c += jitter * jitter
		}
		if i == j {
			c += errs[i] * errs[i] * 1e-12
		}
		return c
	}, covariance)
	components := must(f.Components(t.Context()))(t)
	design := mat.NewDense(n, len(components)+1, slices.Repeat([]float64{1e-6}, n*(len(components)+1)))
	for k, c := range components {
		design.SetCol(k, c.Values)
	}
	var weighted, normal, inverse mat.Dense
	var byC, gradient, step mat.VecDense
	residuals := mat.NewVecDense(n, must(f.Post.Column("residual"))(t))
	_ = weighted.Solve(covariance, design)
	normal.Mul(design.T(), &weighted)
	_ = inverse.Inverse(&normal)
	gradient.MulVec(weighted.T(), residuals)
	step.MulVec(&inverse, &gradient)
	for i := range n { // only the offset is left to fit
		residuals.SetVec(i, residuals.AtVec(i)-1e-6*step.AtVec(len(components)))
	}
	_ = byC.SolveVec(covariance, residuals)

	if chi2 := mat.Dot(residuals, &byC); math.Abs(f.Chi2/chi2-1) > 1e-6 {
		t.Errorf("χ² is %v; want %v", f.Chi2, chi2)
	}
	for k, c := range components {
		got := fitted(t, f, c.Name)
		sigma := math.Abs(got.Change) * math.Sqrt(inverse.At(k, k)*f.Chi2/float64(f.Dof))
		if math.Abs(got.Sigma/sigma-1) > 1e-5 || math.Abs(step.AtVec(k)*got.Change) > 1e-3*sigma {
			t.Errorf("%s: σ is %g, with %g to go; want %g", c.Name, got.Sigma, step.AtVec(k)*got.Change, sigma)
		}
	}
	white := make([]float64, n) // what is left of the residuals is N C⁻¹ r
	for i := range white {
		white[i] = errs[i] * errs[i] * 1e-12 * byC.AtVec(i)
	}
	if gap := largestGap(must(f.Post.Column("whitened"))(t), white, false); gap > 1e-11 {
		t.Errorf("the whitened residuals are off by %g s", gap)
	}
}

func TestWidebandDMsJoinTheFit(t *testing.T) {
	// At one frequency, the arrival times cannot tell a DM from an offset.
	p := altered(t, variant(t, "isolated", "NE_SW 0; DM1 2e-4"), func(_ int, toa *tim.TOA) { toa.Freq = 1400 })
	random := rand.New(rand.NewPCG(6, 0))
	p = altered(t, noisy(t, noiseless(t, p), 6), func(_ int, toa *tim.TOA) {
		dm, sigma := 15.99+2e-4*(toa.MJD.Float64()-55000)/365.25, 1e-4
		if toa.Flags == "-be B" {
			dm, sigma = dm-3e-3, 2*math.Hypot(1e-4, 2e-4)
		}
		toa.Flags += tim.Flags(fmt.Sprintf(" -pp_dm %.8f -pp_dme 1e-4", dm+sigma*random.NormFloat64()))
	})
	f := fitOf(t, remodelled(t, p, "DM 15.98 1; DM1 0 1; DMJUMP -be B 0 1; DMEFAC -be B 2; DMEQUAD -be B 2e-4"))
	recovered(t, f, "DM", 15.99, 2e-5)
	recovered(t, f, "DM1", 2e-4, 1e-5)
	recovered(t, f, "DMJUMP#1", 3e-3, 1e-4)
	if reduced := f.Chi2 / float64(f.Dof); f.Dof != 240-11 || math.Abs(reduced-1) > 0.3 {
		t.Errorf("χ² is %g for %d degrees of freedom", f.Chi2, f.Dof)
	}
	if narrow := fitOf(t, remodelled(t, p, "DMDATA 0")); narrow.Dof != 120-9 {
		t.Errorf("with DMDATA 0 there are %d degrees of freedom", narrow.Dof)
	}
}

func TestDMIsMeasuredAtEachEpoch(t *testing.T) {
	// Forty epochs of three TOAs; every fourth has one frequency only.
	wander := func(mjd float64) float64 { return 2e-3 * math.Sin(mjd/400) }
	p := noiseless(t, altered(t, variant(t, "isolated", ""), func(i int, toa *tim.TOA) {
		toa.MJD, toa.Freq = toa.MJD.AddSeconds((53300+87*float64(i/3)+0.01*float64(i%3)-toa.MJD.Float64())*86400), []float64{430, 820, 1400}[i%3]
		if i/3%4 == 2 {
			toa.Freq = 1400
		}
	}))
	p = noisy(t, delayed(t, p, func(_ int, toa *tim.TOA) float64 { return wander(toa.MJD.Float64()) / (2.41e-4 * toa.Freq * toa.Freq) }), 7)
	f, epochs, err := p.FitDMs(t.Context(), engine.DMOptions{Order: 3})
	if err != nil || !f.Converged || len(epochs) != 40 {
		t.Fatalf("got %d epochs, %v", len(epochs), err)
	}
	for k, e := range epochs {
		if e.Measured != (k%4 != 2) || e.TOAs != 3 || math.Abs(e.Offset-wander(e.MJD)) > 4*e.Sigma || e.Sigma > 1e-4 {
			t.Errorf("epoch %d is %+v; want an offset of %g", k, e, wander(e.MJD))
		}
	}
	if f.Dof != 120-8-30 || f.Chi2 > 1.5*float64(f.Dof) {
		t.Errorf("χ² is %g for %d degrees of freedom", f.Chi2, f.Dof)
	}
	if again := fitOf(t, f.Pulsar); again.Dof != f.Dof {
		t.Errorf("a refit has %d degrees of freedom, so the interpolated epochs are not held", again.Dof)
	}
	_, _, err = variant(t, "isolated", "").FitDMs(t.Context(), engine.DMOptions{Window: 1e-4})
	wantError(t, err, "try a longer window")
}

func TestPulsarsShareAParameterAndAClockSignal(t *testing.T) {
	clock := func(mjd float64) float64 { return 3e-6 * math.Sin(2*math.Pi*(mjd-53000)/1500) }
	var pulsars []*engine.Pulsar
	for seed, name := range []string{"isolated", "ell1", "ecliptic-near-sun", "tdb"} {
		p := noiseless(t, variant(t, name, "NE_SW 7"))
		p = noisy(t, delayed(t, p, func(_ int, toa *tim.TOA) float64 { return -clock(toa.MJD.Float64()) }), uint64(seed))
		pulsars = append(pulsars, remodelled(t, p, fmt.Sprint("NE_SW ", 6+seed)))
	}
	fits := must(engine.FitTogether(t.Context(), pulsars, engine.JointOptions{Common: []string{"SOLARN0"}, ClockStep: 100}))(t)
	for _, f := range fits {
		recovered(t, f, "NE_SW", 7, 0.05)
		if a, b := fitted(t, f, "IFUNC9"), fitted(t, fits[0], "IFUNC9"); !f.Converged || a.Value != b.Value || f.Chi2 > 1.2*float64(f.Dof) {
			t.Errorf("IFUNC9 is %s and %s, with χ² = %g for %d; %v", a.Value, b.Value, f.Chi2, f.Dof, f.Warnings)
		}
	}
	// The signal comes back less its own least-squares parabola.
	var got, sigmas []float64
	var dates []float64
	for line := range strings.Lines(string(fits[0].Pulsar.Model().Par())) {
		var k int
		var mjd, value, sigma float64
		if n, _ := fmt.Sscanf(line, "IFUNC%d %g %g %g", &k, &mjd, &value, &sigma); n == 4 {
			dates, got, sigmas = append(dates, mjd), append(got, value), append(sigmas, sigma)
		}
	}
	powers, truth := mat.NewDense(len(dates), 3, nil), mat.NewVecDense(len(dates), nil)
	for i, mjd := range dates {
		powers.SetRow(i, []float64{1, (mjd - 55000) / 1000, math.Pow((mjd-55000)/1000, 2)})
		truth.SetVec(i, clock(mjd))
	}
	var parabola, trend mat.VecDense
	_ = parabola.SolveVec(powers, truth)
	trend.MulVec(powers, &parabola)
	for i := range dates {
		if want := truth.AtVec(i) - trend.AtVec(i); math.Abs(got[i]-want) > 4*sigmas[i] {
			t.Errorf("the signal at MJD %.0f is %g ± %g; want %g", dates[i], got[i], sigmas[i], want)
		}
	}
	if slices.Sort(sigmas); len(sigmas) < 30 || sigmas[len(sigmas)/2] > 3e-7 {
		t.Errorf("the uncertainties are %v", sigmas)
	}
}

func TestBootstrapFindsTheTrueScatter(t *testing.T) {
	// The TOAs claim one uncertainty, but those far from the middle scatter five times more. So
	// the least-squares uncertainty of the slope is too small, and White's formula is right.
	par := "F0 100 1\nPEPOCH 55000\nMODE 1\n"
	random, toas := rand.New(rand.NewPCG(8, 0)), "FORMAT 1\n"
	var sumT2, sumT2Sigma2 float64
	for i := range 1001 {
		seconds, sigma := float64(i-500)*86400, 1e-6
		if i < 100 || i > 900 {
			sigma = 5e-6
		}
		noise := sigma * random.NormFloat64()
		sumT2, sumT2Sigma2 = sumT2+seconds*seconds, sumT2Sigma2+seconds*seconds*noise*noise
		toas += fmt.Sprintf("a 0 %s 1 @\n", dd.NewMJD(55000, 0).AddSeconds(seconds+noise))
	}
	f, want := fitOf(t, fixture.Load(t, par, toas)), 100*math.Sqrt(sumT2Sigma2)/sumT2
	options := engine.BootstrapOptions{Resamples: 400, Seed: 1}
	b := must(f.Bootstrap(t.Context(), options))(t)
	if got := b.Parameters[0]; math.Abs(got.Sigma/want-1) > 0.12 || fitted(t, f, "F0").Sigma > 0.8*want || math.Abs(got.Bias) > 0.2*want {
		t.Errorf("the bootstrap gives %g ± %g and least squares ± %g; want ± %g", got.Bias, got.Sigma, fitted(t, f, "F0").Sigma, want)
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	if again := must(f.Bootstrap(t.Context(), options))(t); !slices.Equal(again.Parameters[0].Offsets, b.Parameters[0].Offsets) {
		t.Error("the result depends on the number of cores")
	}
	options.Seed++
	if other := must(f.Bootstrap(t.Context(), options))(t); other.Parameters[0].Sigma == b.Parameters[0].Sigma {
		t.Error("the result does not depend on the seed")
	}
}

func TestFTest(t *testing.T) {
	p := variant(t, "isolated", "")
	for _, name := range []string{"F2", "PX"} { // one to add, one to remove
		test := must(p.FTest(t.Context(), []string{name}, engine.FitOptions{}))(t)
		// For one parameter, F is the square of its value in sigmas, and follows Student's t.
		value := fitted(t, test.With, name)
		sigmas := math.Abs(value.Number.Float64() / value.Sigma)
		chance := 2 * distuv.StudentsT{Sigma: 1, Nu: float64(test.With.Dof)}.CDF(-sigmas)
		if math.Abs(test.F/(sigmas*sigmas)-1) > 1e-3 || math.Abs(test.Probability/chance-1) > 1e-2 || (chance < 1e-3) != (name == "PX") {
			t.Errorf("%s: F = %g with probability %g; want %g and %g", name, test.F, test.Probability, sigmas*sigmas, chance)
		}
	}
	_, err := variant(t, "barycentre", "").FTest(t.Context(), []string{"PX"}, engine.FitOptions{})
	wantError(t, err, "nothing to test")
}

func TestComponentsAndSpread(t *testing.T) {
	f := fitOf(t, variant(t, "isolated", "PMRA 20 1; DM 15.991 1"))
	left := must(f.Pre.Column("residual"))(t)
	for _, c := range must(f.Components(t.Context()))(t) {
		for i := range left {
			left[i] -= c.Values[i]
		}
	}
	if gap := largestGap(left, must(f.Post.Column("residual"))(t), true); gap > 1e-11 {
		t.Errorf("the components leave %g s unexplained", gap)
	}
	// The leverages of a fit's own TOAs add up to its number of parameters.
	var leverage float64
	errs := columnOf(t, f.Pulsar, "err")
	for i, spread := range must(f.Spread(t.Context(), columnOf(t, f.Pulsar, "sat")))(t) {
		leverage += math.Pow(spread/(errs[i]*1e-6), 2) * float64(f.Dof) / f.Chi2
	}
	if math.Abs(leverage-9) > 1e-3 {
		t.Errorf("the leverages add up to %g; want 9", leverage)
	}
}

func TestLongWorkCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := variant(t, "dd", "").Fit(ctx, engine.FitOptions{Progress: func(string, int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFTestTakesANameTwice(t *testing.T) {
	p := fixture.LoadSimulated(t, "isolated")
	once := must(p.FTest(t.Context(), []string{"F2"}, engine.FitOptions{}))(t)
	twice := must(p.FTest(t.Context(), []string{"F2", "F2"}, engine.FitOptions{}))(t)
	if twice.F != once.F {
		t.Errorf("F is %v with F2 named twice, and %v with it named once", twice.F, once.F)
	}
}

func TestAFitTakesOnlyItsOwnPulsarsResiduals(t *testing.T) {
	p := fixture.LoadExample(t, "B1855+09")
	edited := p.TOAs().Edited(map[int]tim.Edit{7: {Delete: true}})
	less := must(p.With(t.Context(), p.Model(), edited, engine.Options{}))(t)
	own := must(less.Residuals(t.Context()))(t)
	want := fitOf(t, less).Chi2
	for _, pre := range []*engine.Residuals{own, must(p.Residuals(t.Context()))(t)} {
		fit := must(less.Fit(t.Context(), engine.FitOptions{Pre: pre}))(t)
		if fit.Chi2 != want || (fit.Pre == pre) != (pre == own) {
			t.Errorf("from %d residuals, χ² is %v, want %v; they were taken: %t", len(pre.Index), fit.Chi2, want, fit.Pre == pre)
		}
	}
}
