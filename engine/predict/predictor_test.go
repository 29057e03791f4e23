package predict_test

import (
	"errors"
	"go/build"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/predict"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tempo2's own files.
var (
	polycoText    = string(must(os.ReadFile("../../testdata/predictors/isolated.polyco.dat")))
	chebyshevText = string(must(os.ReadFile("../../testdata/predictors/binary.t2pred.dat")))
)

func read(text string) *predict.Predictor { return must(predict.Read("x.dat", []byte(text))) }

func mjd(written string) dd.MJD { return must(dd.ParseMJD(written)) }

func TestImportsNeitherTheEngineNorItsData(t *testing.T) {
	allowed := []string{"tactus/engine/dd", "tactus/engine/diag", "tactus/internal/base/calendar"}
	for _, folder := range []string{".", "../dd", "../diag", "../../internal/base/calendar"} {
		for _, path := range must(build.ImportDir(folder, 0)).Imports {
			top, _, _ := strings.Cut(path, "/")
			if standard := top != "tactus" && !strings.Contains(top, "."); !standard && !slices.Contains(allowed, path) {
				t.Errorf("%s imports %s", folder, path)
			}
		}
	}
}

// The series is summed here term by term from cosines, for every shape that the packing treats differently.
func TestChebyshevAgainstItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for shape := range 9 * 4 {
		c := predict.Chebyshev{Pulsar: "X", Site: "pks", Start: mjd("60000.25"), End: mjd("60000.375"), Band: [2]float64{1500, 1300}, Dispersion: dd.New(-3e6)}
		for range 1 + shape/4 {
			row := make([]dd.Float, 1+shape%4)
			for j := range row {
				row[j] = dd.New(random.NormFloat64())
			}
			c.Coefficients = append(c.Coefficients, row)
		}
		p := read(string(must(predict.FromChebyshevs([]predict.Chebyshev{c})).Bytes()))
		x, y := 1.8*random.Float64()-0.9, 2*random.Float64()-1
		when, freq := c.Start.AddSeconds(5400*(1+x)), 1400-100*y
		phase, rate := -3e6/(freq*freq), 0.0
		for i, row := range c.Coefficients {
			for j, term := range row {
				size := term.Float64() * math.Cos(float64(j)*math.Acos(y)) / float64(max(2-i, 1)*max(2-j, 1))
				phase += size * math.Cos(float64(i)*math.Acos(x))
				rate += size * float64(i) * math.Sin(float64(i)*math.Acos(x)) / math.Sqrt(1-x*x) / 5400
			}
		}
		if got := must(p.Phase(when, freq)).Float64(); math.Abs(got-phase) > 1e-12 {
			t.Errorf("shape %d: the phase is %v, not %v", shape, got, phase)
		}
		if got := must(p.Frequency(when, freq)); math.Abs(got-rate) > 1e-15 {
			t.Errorf("shape %d: the frequency is %v, not %v", shape, got, rate)
		}
	}
}

func quadratic() predict.Polyco {
	return predict.Polyco{
		Pulsar: "J1939+2134", Site: "ao", Mid: mjd("60000.5"), Minutes: 60, Freq: 1000, DM: 241, Doppler: 1e-4, RMS: 1e-7,
		Phase: must(dd.Parse("-987654321098.123456")), F0: dd.New(640), Coefficients: []float64{0.25, 6, 0.5, 0},
	}
}

func TestPolycoAgainstItsDefinition(t *testing.T) {
	c := quadratic()
	p := read(string(must(predict.FromPolycos([]predict.Polyco{c})).Bytes()))
	const turns, hertz, drift = 600*640 + 0.25 + 6*10 + 0.5*100, 640 + (6+10)/60.0, 1 / 3600.0 // ten minutes on
	for freq, delay := range map[float64]float64{1000: 0, 500: 3 / 1.0001, 0: -1 / 1.0001, math.Inf(1): -1 / 1.0001} {
		when := c.Mid.AddSeconds(600)
		if got := must(p.Phase(when, freq)).Sub(c.Phase).Float64(); math.Abs(got-(turns-hertz*delay)) > 2e-10 {
			t.Errorf("at %g MHz the phase is %v, not %v", freq, got, turns-hertz*delay)
		}
		if got := must(p.Frequency(when, freq)); math.Abs(got-(hertz-drift*delay)) > 1e-12 {
			t.Errorf("at %g MHz the frequency is %v, not %v", freq, got, hertz-drift*delay)
		}
	}
}

func TestOutsideTheRangeIsAnError(t *testing.T) {
	polycos, series := read(polycoText), read(chebyshevText)
	for _, c := range []struct {
		p    *predict.Predictor
		when dd.MJD
		freq float64
		want error
	}{
		{series, mjd("54300.875"), 600, nil},
		{series, mjd("54300.9166666667"), 700, nil},
		{series, mjd("54300.875").AddSeconds(-1e-4), 650, predict.ErrTime},
		{series, mjd("54300.9166666667").AddSeconds(1e-4), 650, predict.ErrTime},
		{series, dd.NewMJD(math.NaN(), 0), 650, predict.ErrTime},
		{series, mjd("54300.9"), 700.001, predict.ErrFrequency},
		{series, mjd("54300.9"), 0, predict.ErrFrequency},
		{series, mjd("54300.9"), math.NaN(), predict.ErrFrequency},
		{polycos, mjd("54299.97916666661"), 650, nil}, // tempo2 leaves 9 µs between two segments here
		{polycos, mjd("54300.5"), 650, predict.ErrTime},
		{polycos, mjd("54299.8"), -650, predict.ErrFrequency},
		{polycos, mjd("54299.8"), math.NaN(), predict.ErrFrequency},
		{&predict.Predictor{}, mjd("54299.8"), 650, predict.ErrTime},
	} {
		_, phaseErr := c.p.Phase(c.when, c.freq)
		_, rateErr := c.p.Frequency(c.when, c.freq)
		if !errors.Is(phaseErr, c.want) || !errors.Is(rateErr, c.want) {
			t.Errorf("MJD %v at %g MHz gives %v and %v, not %v", c.when.Float64(), c.freq, phaseErr, rateErr, c.want)
		}
	}
}

func TestWhichSegmentHolds(t *testing.T) {
	var all []predict.Chebyshev
	for i, r := range [][4]float64{{20, 30, 1, 2}, {10, 20, 1, 2}, {0, 100, 1, 2}, {26, 36, 1, 2}, {20, 30, 3, 4}} {
		all = append(all, predict.Chebyshev{Pulsar: "X", Site: "pks", Start: dd.NewMJD(r[0], 0), End: dd.NewMJD(r[1], 0),
			Band: [2]float64{r[2], r[3]}, Coefficients: [][]dd.Float{{dd.New(4 * float64(i))}}})
	}
	p := must(predict.FromChebyshevs(all))
	for _, c := range [][3]float64{{5, 1, 2}, {19.9, 1, 1}, {20, 1, 0}, {27.9, 1, 0}, {28.1, 1, 3}, {28.1, 3, 4}, {90, 1, 2}} {
		if got := must(p.Phase(dd.NewMJD(c[0], 0), c[1])).Float64(); got != c[2] {
			t.Errorf("MJD %g at %g MHz is in segment %g, not %g", c[0], c[1], got, c[2])
		}
	}
}

func TestAPredictorKeepsItsOwnCopy(t *testing.T) {
	c := quadratic()
	p := must(predict.FromPolycos([]predict.Polyco{c}))
	before := string(p.Bytes())
	c.Coefficients[0], p.Polycos()[0].Coefficients[1] = 9, 9
	series := read(chebyshevText)
	series.Chebyshevs()[0].Coefficients[0][0] = dd.New(9)
	if string(p.Bytes()) != before || string(series.Bytes()) != string(read(chebyshevText).Bytes()) {
		t.Error("it has changed")
	}
}

func TestEvaluatingAllocatesNothing(t *testing.T) {
	inside, outside := mjd("54300.9"), mjd("60000")
	for _, p := range []*predict.Predictor{read(polycoText), read(chebyshevText)} {
		allocations := testing.AllocsPerRun(100, func() {
			must(p.Phase(inside, 640))
			must(p.Frequency(inside, 640))
			_, _ = p.Phase(outside, 640)
		})
		if allocations != 0 {
			t.Errorf("%g allocations", allocations)
		}
	}
}

func BenchmarkEvaluate(b *testing.B) {
	times := make([]dd.MJD, 1024)
	for i := range times {
		times[i] = mjd("54300.875").AddSeconds(3.5 * float64(i))
	}
	for _, file := range [][2]string{{"polyco-12", polycoText}, {"chebyshev-12x8", chebyshevText}} {
		p := read(file[1])
		b.Run(file[0]+"/phase", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				must(p.Phase(times[i%len(times)], 640))
			}
		})
		b.Run(file[0]+"/frequency", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				must(p.Frequency(times[i%len(times)], 640))
			}
		})
	}
}
