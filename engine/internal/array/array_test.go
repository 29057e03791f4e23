package array

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tactus/engine/internal/vec"
	"tactus/internal/base/correlation"
	"tactus/internal/dev/fixture"
)

const (
	testSpan  = 3000.0 // days
	testSigma = 1e-7   // seconds
)

// whitePulsar has white noise and no timing model, so that W is I/σ².
func whitePulsar(direction vec.Vec, basis [][]float64, residuals []float64) Pulsar {
	x, z := make([]float64, len(basis)), make([][]float64, len(basis))
	for i, column := range basis {
		x[i] = floats.Dot(column, residuals) / (testSigma * testSigma)
		for _, other := range basis {
			z[i] = append(z[i], floats.Dot(column, other)/(testSigma*testSigma))
		}
	}
	return NewPulsar(direction, x, z)
}

func randomDays(n int, random *rand.Rand) (days, residuals []float64) {
	for range n {
		days = append(days, testSpan*random.Float64())
		residuals = append(residuals, testSigma*random.NormFloat64())
	}
	return days, residuals
}

func TestGainIsThatOfTheWholeCovariance(t *testing.T) {
	const count, toas, logAmplitude = 4, 12, -14.0
	random := rand.New(rand.NewPCG(1, 1))
	spectrum := Spectrum{testSpan, 3, 13.0 / 3}
	var pulsars []Pulsar
	var bases [][][]float64
	var all []float64
	for range count {
		days, residuals := randomDays(toas, random)
		bases = append(bases, spectrum.Basis(days))
		pulsars = append(pulsars, whitePulsar(RandomDirection(random), bases[len(bases)-1], residuals))
		all = append(all, residuals...)
	}
	r := mat.NewVecDense(len(all), floats.ScaleTo(make([]float64, len(all)), 1/testSigma, all))
	for _, c := range append(correlation.Laws(), correlation.Uncorrelated) {
		covariance := mat.NewSymDense(len(all), nil) // over σ²
		for i := range all {
			for j := i; j < len(all); j++ {
				a, b := i/toas, j/toas
				gamma, sum := 1.0, 0.0
				if a != b {
					gamma = c.At(pulsars[a].Direction.Dot(pulsars[b].Direction))
				} else if c == correlation.Monopole || c == correlation.Dipole {
					gamma += ownShare
				}
				for k := range bases[a] {
					sum += bases[a][k][i%toas] * bases[b][k][j%toas]
				}
				covariance.SetSym(i, j, gamma*sum*math.Pow(10, 2*logAmplitude)/(testSigma*testSigma))
			}
			covariance.SetSym(i, i, covariance.At(i, i)+1)
		}
		var factors mat.Cholesky
		var solved mat.VecDense
		if !factors.Factorize(covariance) || factors.SolveVecTo(&solved, r) != nil {
			t.Fatal("the covariance is singular")
		}
		want := (mat.Dot(r, r) - mat.Dot(r, &solved) - factors.LogDet()) / 2
		fixture.WantClose(t, c.String(), Gain(pulsars, c, logAmplitude), want, 1e-6)
	}
}

// Moving a pulsar's origin of time shifts each frequency's phase in proportion.
func TestAPhaseShiftIsAShiftOfTheBasis(t *testing.T) {
	days, residuals := randomDays(20, rand.New(rand.NewPCG(1, 2)))
	spectrum := Spectrum{testSpan, 3, 2}
	got := whitePulsar(vec.Vec{}, spectrum.Basis(days), residuals).shifted([]float64{0.7, 1.4, 2.1})
	floats.AddConst(0.7/(2*math.Pi)*testSpan, days)
	want := whitePulsar(vec.Vec{}, spectrum.Basis(days), residuals)
	if !floats.EqualApprox(got.X, want.X, 1e-9) || !floats.EqualApprox(got.Z.Data, want.Z.Data, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoiseAloneGivesUnitSNRAndEvenProbabilities(t *testing.T) {
	const arrays, trials = 200, 19
	random := rand.New(rand.NewPCG(1, 3))
	spectrum := Spectrum{testSpan, 3, 2}
	var ratios []float64
	alarms := make([][]float64, 2)
	for seed := range uint64(arrays) {
		var pulsars []Pulsar
		for range 8 {
			days, residuals := randomDays(15, random)
			pulsars = append(pulsars, whitePulsar(RandomDirection(random), spectrum.Basis(days), residuals))
		}
		snr := correlation.Optimal(Pairs(pulsars), correlation.HellingsDowns).SNR()
		ratios = append(ratios, snr)
		for k, null := range []Null{ScrambleSky, ShiftPhases} {
			copies := fixture.Must(null.Trials(t.Context(), pulsars, trials, seed, func(int) {}))(t)
			_, probability := FalseAlarm(copies[correlation.HellingsDowns], snr)
			alarms[k] = append(alarms[k], probability)
		}
	}
	fixture.WantClose(t, "the mean S/N", stat.Mean(ratios, nil), 0, 0.22)
	fixture.WantClose(t, "its scatter", stat.StdDev(ratios, nil), 1, 0.2)
	for _, probabilities := range alarms { // each of 1/20 … 20/20 is as likely
		fixture.WantClose(t, "the mean probability", stat.Mean(probabilities, nil), 0.525, 0.06)
		fixture.WantClose(t, "its scatter", stat.StdDev(probabilities, nil), 0.288, 0.03)
	}
}

func TestABackgroundHasItsPowerAndCorrelations(t *testing.T) {
	const draws, logAmplitude, index = 1500, -14.0, 2.0
	directions := []vec.Vec{{X: 1}, {Y: 1}, {X: -1}}
	random := rand.New(rand.NewPCG(1, 4))
	delays := make([][]float64, len(directions))
	for range draws {
		b := DrawBackground(directions, correlation.HellingsDowns, logAmplitude, index, 3652.5, random)
		for a := range delays {
			delays[a] = append(delays[a], b.Delay(a, 1000))
		}
	}
	// The sum over k of A²/(12π²) yr² (k/40)⁻²/40 is A² yr² · 40/72.
	sigma := 1e-14 * 365.25 * 86400 * math.Sqrt(40.0/72)
	fixture.WantClose(t, "the rms over that expected", stat.StdDev(delays[2], nil)/sigma, 1, 0.06)
	fixture.WantClose(t, "Γ at 90°", stat.Correlation(delays[0], delays[1], nil), 0.375-0.75*math.Ln2, 0.08)
	fixture.WantClose(t, "Γ at 180°", stat.Correlation(delays[0], delays[2], nil), 0.25, 0.08)
}

// A flat spectrum leaks as much power into the analysis's frequencies as out of them, so there is no bias.
func TestTheStatisticRecoversABackground(t *testing.T) {
	const arrays, count, toas, logAmplitude = 150, 16, 200, -14.3
	random := rand.New(rand.NewPCG(1, 5))
	days := floats.Span(make([]float64, toas+1), 0, testSpan)[:toas] // so often that no frequency is aliased
	basis := Spectrum{testSpan, 12, 0}.Basis(days)
	var shares []float64
	for range arrays {
		directions := make([]vec.Vec, count)
		for a := range directions {
			directions[a] = RandomDirection(random)
		}
		b := DrawBackground(directions, correlation.HellingsDowns, logAmplitude, 0, testSpan, random)
		var pulsars []Pulsar
		for a, direction := range directions {
			residuals := make([]float64, toas)
			for i, day := range days {
				residuals[i] = b.Delay(a, day) + testSigma*random.NormFloat64()/10
			}
			p, _ := whitePulsar(direction, basis, residuals).WithCommon(logAmplitude)
			pulsars = append(pulsars, p)
		}
		shares = append(shares, correlation.Optimal(Pairs(pulsars), correlation.HellingsDowns).A2/math.Pow(10, 2*logAmplitude))
	}
	t.Log(stat.MeanStdDev(shares, nil))
	fixture.WantClose(t, "the mean A² over that simulated", stat.Mean(shares, nil), 1, 0.07)
}

// The analysis has too few frequencies to describe a steep background, but the fit of the spin takes out the rest.
// With G = FᵀWS for the columns S of a simulation, the mean of X_a·X_b is Γ A² |G|², and the statistic divides by |Z|².
func TestASteepBackgroundLeavesNoBias(t *testing.T) {
	const toas, amplitude, index = 100, 1e-14, 13.0 / 3
	days := floats.Span(make([]float64, toas), 0, testSpan)
	spin := mat.NewDense(toas, 3, nil)
	for i, day := range days {
		spin.SetRow(i, []float64{1, day / testSpan, day * day / (testSpan * testSpan)})
	}
	var factors mat.QR
	var q mat.Dense
	factors.Factorize(spin)
	factors.QTo(&q)
	afterFit := func(s Spectrum) (columns [][]float64) {
		for _, column := range s.Basis(days) {
			var rest mat.VecDense
			rest.MulVec(q.Slice(0, toas, 3, toas).T(), mat.NewVecDense(toas, column))
			columns = append(columns, rest.RawVector().Data)
		}
		return columns
	}
	basis := afterFit(Spectrum{testSpan, 14, index})
	simulated := DrawBackground([]vec.Vec{{X: 1}}, correlation.HellingsDowns, 0, index, testSpan, rand.New(&rand.PCG{}))
	var p Pulsar
	var square float64
	for _, column := range afterFit(simulated.spectrum) {
		p, _ = whitePulsar(vec.Vec{}, basis, column).WithCommon(math.Log10(amplitude))
		square += floats.Dot(p.X, p.X)
	}
	share := square / floats.Dot(p.Z.Data, p.Z.Data)
	t.Logf("the mean A² is %.3f of that simulated", share)
	fixture.WantClose(t, "the mean A² over that simulated", share, 1, 0.05)
}
