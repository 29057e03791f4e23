package lsq

import (
	"math"
	"math/rand/v2"
	"testing"
)

func noisyRows(t *testing.T, s *System, state *State) (rows int) {
	t.Helper()
	for _, slab := range projected(t, s, state, nil).slabs {
		rows += slab.columns.Cols
	}
	return rows
}

// largestChange returns the most by which the best steps of two problems differ in any residual, in seconds.
func largestChange(t *testing.T, s *System, state *State, a, b *triangle) (largest float64) {
	t.Helper()
	first, second := a.solve(), b.solve()
	err := s.Partials(state.Values, func(_ int, partials []float64) {
		change := first[len(partials)] - second[len(partials)]
		for j, partial := range partials {
			change += partial * s.scales[j] * (first[j] - second[j])
		}
		largest = max(largest, math.Abs(change))
	})
	if err != nil {
		t.Fatal(err)
	}
	return largest
}

func TestSubBandsShareTheirNoiseOnlyIfItCannotChange(t *testing.T) {
	const sessions, toas = 200, 600
	withinAPeriod := func(random *rand.Rand) float64 { return 0.005 * random.Float64() }
	for _, c := range []struct {
		name, lines string
		rows        int
	}{
		{"red noise", "TNRedAmp -13.3\nTNRedGam 4\nTNRedC 30\nECORR -be 0 0.8\n", sessions},
		// A session of one TOA has one row.
		{"and DM noise", "TNRedAmp -13.3\nTNRedGam 4\nTNRedC 30\nTNDMAmp -13\nTNDMGam 2\nTNDMC 30\n", sessions * 9 / 5},
		{"two alike", "TNRedAmp -13.3\nTNRedGam 4\nTNRedC 30\nTNBandNoise 0 9000 -13.3 4 30\n", sessions},
		{"noise of one backend", "TNGroupNoise -be 2 -13 3 30\n", sessions / 3},
		{"slow but strong noise", "TNRedAmp -12\nTNRedGam 6\nTNRedC 30\n", toas - 10},
		{"noise of a magnetar", "TNRedAmp -7\nTNRedGam 4\nTNRedC 30\n", toas},
	} {
		s, state := observedAt(t, quietPulsar+c.lines, sessions, withinAPeriod)
		const cut = 2 * toas / blockRows // the end of a block may cut an instant in two
		if got := noisyRows(t, s, state); got < c.rows || got > c.rows+cut {
			t.Errorf("%s: %d rows are noisy; want %d", c.name, got, c.rows)
		}
		if c.rows == toas { // its own rounding error is more than the drift
			continue
		}
		exact := folded(t, s, state)
		sifted := must(s.marginalise(t.Context(), s.observersAt(state)))(t)
		for _, got := range []*triangle{sifted, projected(t, s, state, nil).triangle()} {
			if change := largestChange(t, s, state, got, exact); !(change < instantDrift) {
				t.Errorf("%s: the fitted residuals move by %g s", c.name, change)
			}
		}
	}
}

func TestWhiteNoiseIsAssessedAsAnyOther(t *testing.T) {
	s, _ := observed(t, quietPulsar+"DMDATA 1\n", 50)
	s = must(NewSystem(s.Data, nil))(t)
	random := rand.New(rand.NewPCG(1, 2))
	m := Measured{Freqs: make([]float64, len(s.Data.TOAs))}
	for range s.Data.TOAs {
		m.Times = append(m.Times, 1e-6*(5+random.NormFloat64()))
		m.DMs = append(m.DMs, 1e-4*random.NormFloat64())
	}
	whole := must(s.reduce(t.Context(), func() (observer, error) { return m, nil }))(t)
	offset := whole.solve()
	a := must(Assess(t.Context(), s.Data, m))(t)
	if want := whole.chi2(offset); math.Abs(a.Chi2/want-1) > 1e-13 {
		t.Errorf("χ² is %v; want %v", a.Chi2, want)
	}
	if want := m.Times[0] + offset[0]; math.Abs(a.Whitened[0]-want) > 1e-19 {
		t.Errorf("the first residual is %v; want %v", a.Whitened[0], want)
	}
}
