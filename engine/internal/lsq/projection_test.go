package lsq

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/engine/tim"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

const quietPulsar = `F0 100 1
F1 -1e-15 1
PEPOCH 55000
F2 0 1
DM 10
MODE 1
JUMP -be 1 0 1
`

// everyProcess has processes that share a series, one with its own, subharmonics, and one that leaves most TOAs out.
const everyProcess = `TNRedAmp -13
TNRedGam 4
TNRedC 20
TNRedFLog 2
TNDMAmp -12
TNDMGam 2
TNDMC 13
TNBandNoise 0 1000 -13 2 25
TNGroupSetSpan 1
TNGroupNoise -be 1 -13 3 6
ECORR -be 0 0.8
ECORR -be 1 2
`

// observed returns a system of barycentric TOAs in sessions of one to five, and a state with residuals of microseconds.
// Two TOAs of a session are at the very same time, or else too far apart to be taken for one instant.
func observed(t *testing.T, parText string, sessions int) (*System, *State) {
	t.Helper()
	return observedAt(t, parText, sessions, func(random *rand.Rand) float64 { return 0.9 * float64(random.IntN(4)/3) })
}

// observedAt is observed, given how to draw the seconds from the start of a session to a TOA.
func observedAt(t *testing.T, parText string, sessions int, lag func(*rand.Rand) float64) (*System, *State) {
	t.Helper()
	set := must(model.Catalogue().Read(must(par.Parse("a.par", []byte(parText)))(t)))(t)
	random := rand.New(rand.NewPCG(5, 6))
	var toas []model.TOA
	for session := range sessions {
		date := dd.NewMJD(54000, 2000*random.Float64())
		for range 1 + session%5 {
			source := &tim.TOA{
				Freq: 600 + 1000*random.Float64(), Err: 0.2 + random.Float64(),
				Flags: tim.Flags(fmt.Sprint("-be ", session%3)),
			}
			if strings.Contains(parText, "DMDATA") {
				source.Flags += " -pp_dm 10.0001 -pp_dme 0.0002"
			}
			toas = append(toas, model.TOA{
				Source: source, Index: len(toas), Time: date.AddSeconds(lag(random)),
				Site: &earth.Site{Barycentre: true}, Point: &geometry.Point{},
			})
		}
	}
	data := must(model.Bind(t.Context(), set, &tim.File{}, toas, nil, model.Choices{}, nil))(t)
	var free []int
	for slot, p := range set.Params {
		if p.Flag == param.Free {
			free = append(free, slot)
		}
	}
	state := &State{Values: set.Values(), Pulses: must(data.Phases(t.Context(), set.Values()))(t)}
	for i, phase := range state.Pulses {
		state.Pulses[i] = phase.AddFloat(100 * 3e-6 * random.NormFloat64())
	}
	return must(NewSystem(data, free))(t), state
}

// byDefinition returns Yᵀ C⁻¹ Y, with the covariance C of the TOAs written out in full.
func byDefinition(t *testing.T, s *System, state *State) *mat.Dense {
	t.Helper()
	toas := s.Data.TOAs
	o := must(s.observersAt(state)())(t)
	y, basis := mat.NewDense(len(toas), s.size()+1, nil), mat.NewDense(len(toas), s.noise, nil)
	for i := range toas {
		row := s.newRow()
		residual, ray := o.time(i, row)
		for j, scale := range s.scales {
			y.Set(i, j, row[j+1]*scale)
		}
		y.Set(i, s.size()-1, 1)
		y.Set(i, s.size(), residual)
		rest := basis.RawRowView(i)
		for _, p := range s.Data.Noise.Processes {
			p.Fill(rest[:p.Size()], toas[i].Time, p.Response(toas[i].ForNoise(), ray).Delay)
			rest = rest[p.Size():]
		}
	}
	var covariance, solved, normal mat.Dense
	covariance.Mul(basis, basis.T())
	for i := range toas {
		covariance.Set(i, i, covariance.At(i, i)+toas[i].Err*toas[i].Err)
	}
	for _, epoch := range s.Data.Noise.Epochs {
		for _, i := range epoch.TOAs {
			for _, j := range epoch.TOAs {
				covariance.Set(i, j, covariance.At(i, j)+epoch.Jitter*epoch.Jitter)
			}
		}
	}
	if err := solved.Solve(&covariance, y); err != nil {
		t.Fatal(err)
	}
	normal.Mul(y.T(), &solved)
	return &normal
}

func normalOf(r *triangle) *mat.Dense {
	var normal mat.Dense
	root := mat.NewDense(r.n+1, r.n+1, r.r)
	normal.Mul(root.T(), root)
	return &normal
}

func wantNormal(t *testing.T, what string, r *triangle, want *mat.Dense, tolerance float64) {
	t.Helper()
	got := normalOf(r)
	for i := range r.n + 1 {
		for j := range r.n + 1 {
			if !(math.Abs(got.At(i, j)-want.At(i, j)) <= tolerance*math.Sqrt(want.At(i, i)*want.At(j, j))) {
				t.Fatalf("%s: entry (%d, %d) is %g; want %g", what, i, j, got.At(i, j), want.At(i, j))
			}
		}
	}
}

func projected(t *testing.T, s *System, state *State, f *factor) *projection {
	t.Helper()
	p := must(s.project(t.Context(), s.observersAt(state), f))(t)
	if !p.succeeded() {
		t.Fatal("the projection gave up")
	}
	return p
}

func folded(t *testing.T, s *System, state *State) *triangle {
	t.Helper()
	portable := *s
	portable.Portable = true
	return must(portable.linearise(t.Context(), state))(t)
}

func TestEachMethodMarginalisesTheNoise(t *testing.T) {
	s, state := observed(t, quietPulsar+everyProcess, 100)
	want := byDefinition(t, s, state)
	wantNormal(t, "portable", folded(t, s, state), want, 1e-9)
	wantNormal(t, "folded by the kernels", must(s.marginalise(t.Context(), s.observersAt(state)))(t), want, 1e-9)
	wantNormal(t, "projected", projected(t, s, state, nil).triangle(), want, 1e-9)
}

// Further rounds would make up for a wrong factor, so this looks at the factor itself.
func TestTheFactorIsThatOfTheNoiseColumns(t *testing.T) {
	s, state := observed(t, quietPulsar+everyProcess, 400)
	s = must(NewSystem(s.Data, nil))(t)
	whole := must(s.reduce(t.Context(), s.observersAt(state)))(t)
	got, want := newTriangle(s.noise-1), newTriangle(s.noise-1)
	want.matrix().CopyFrom(whole.matrix().Slice(0, 0, s.noise, s.noise))
	root := projected(t, s, state, nil).factor.root
	for i := range s.noise {
		copy(got.row(i)[i:], root.Row(i)[i:])
	}
	wantNormal(t, "the factor", got, normalOf(want), 1e-11)
}

func TestProjectionOfHardCases(t *testing.T) {
	for name, lines := range map[string]string{
		"wideband DMs":             everyProcess + "DMDATA 1\n",
		"red noise of a magnetar":  "TNRedAmp -8\nTNRedGam 6\nTNRedC 30\n",
		"two processes that agree": "TNRedAmp -11.5\nTNRedGam 4\nTNRedC 30\nTNBandNoise 0 9000 -11.5 4 30\n",
	} {
		s, state := observed(t, quietPulsar+lines, 800)
		wantNormal(t, name, projected(t, s, state, nil).triangle(), normalOf(folded(t, s, state)), 1e-8)
	}
}

func TestProjectionOfAResample(t *testing.T) {
	s, state := observed(t, quietPulsar+everyProcess, 200)
	s.repeats = make([]float64, len(s.Data.TOAs))
	for i := range s.repeats {
		s.repeats[i] = float64(i * i % 3)
	}
	wantNormal(t, "resampled", projected(t, s, state, nil).triangle(), normalOf(folded(t, s, state)), 1e-11)
}

func TestProjectionKeepsColumnsDegenerate(t *testing.T) {
	const strong = "TNRedAmp -11\nTNRedGam 4\nTNRedC 30\nTNBandNoise 0 9000 -11 4 30\n"
	s, state := observed(t, quietPulsar+strong+"JUMP -be 0 0 1\nJUMP -be 2 0 1\nJUMP -be 9 0 1\n", 300)
	preferences := NewProblem([]*System{s}, nil).preferences()
	found := must(projected(t, s, state, nil).triangle().degeneracies(preferences))(t)
	// One JUMP selects nothing, and the other three add up to the offset.
	if len(found) != 2 || len(found[0].Others) != 0 || len(found[1].Others) != 3 {
		t.Errorf("the degeneracies are %v", found)
	}
}

func TestAFactorOfOtherNoiseNeverGivesAWrongResult(t *testing.T) {
	noiseOf := func(amplitude float64) string {
		return fmt.Sprintf("TNRedAmp %.9f\nTNRedGam 4\nTNRedC 60\n", amplitude)
	}
	s, state := observed(t, quietPulsar+noiseOf(-12), 200)
	want := normalOf(folded(t, s, state))
	for _, drift := range []float64{1e-9, 1e-5, 1} {
		other, otherState := observed(t, quietPulsar+noiseOf(-12+drift), 200)
		state.factor = projected(t, other, otherState, nil).factor
		p := must(s.project(t.Context(), s.observersAt(state), state.factor))(t)
		if p.succeeded() != (drift < 1) {
			t.Errorf("with a drift of %g, success is %v", drift, p.succeeded())
		}
		wantNormal(t, fmt.Sprint("a drift of ", drift), must(s.linearise(t.Context(), state))(t), want, 1e-11)
	}
}

func TestAnAssessmentSplitsTheResiduals(t *testing.T) {
	s, state := observed(t, quietPulsar+everyProcess, 400)
	s = must(NewSystem(s.Data, nil))(t)
	toas := s.Data.TOAs
	o := must(s.observersAt(state)())(t)
	m := Measured{Times: make([]float64, len(toas)), Freqs: make([]float64, len(toas))}
	for i := range toas {
		residual, ray := o.time(i, s.newRow())
		m.Times[i], m.Freqs[i] = residual, ray.Freq
	}
	a := must(Assess(t.Context(), s.Data, m))(t)
	if a.factor == nil {
		t.Fatal("it did not project")
	}

	whole := must(s.reduce(t.Context(), s.observersAt(state)))(t)
	step := whole.solve()
	if want := whole.chi2(step); math.Abs(a.Chi2/want-1) > 1e-11 {
		t.Errorf("χ² is %v; want %v", a.Chi2, want)
	}
	for i := range toas {
		var want [noise.NumKinds]float64
		rest := step
		for _, p := range s.Data.Noise.Processes {
			want[p.Kind] -= p.Delay(toas[i].ForNoise(), m.Ray(i), rest[:p.Size()], make([]float64, p.Size()))
			rest = rest[p.Size():]
		}
		for kind, series := range a.Processes {
			if series != nil && math.Abs(series[i]-want[kind]) > 1e-15 {
				t.Fatalf("noise of kind %d at TOA %d is %g s; want %g", kind, i, series[i], want[kind])
			}
		}
	}
}

func TestNoisyOrSmallFitsArePortable(t *testing.T) {
	small, _ := observed(t, quietPulsar, 100)
	large, _ := observed(t, quietPulsar+everyProcess, 400)
	got := []bool{small.SuitsPortable(1e-6), large.SuitsPortable(1e-6), large.SuitsPortable(1e-3)}
	if !slices.Equal(got, []bool{true, false, true}) {
		t.Errorf("small, large, and large and noisy: %v", got)
	}
}
