package tools_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/psrfits"
	"tactus/engine/predict"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// pulseText is the shape that noisyPulse has, as Gaussian components.
const pulseText = "phas1 = 0\nfwhm1 = 0.04\nampl1 = 0.04\nphas2 = 0.07\nfwhm2 = 0.09\nampl2 = 0.036\n"

// noisyPulse returns a pulse at some phase, with a height in units of the noise.
func noisyPulse(bins int, phase, height float64, random *rand.Rand) []float64 {
	gaussian := func(turns, width float64) float64 {
		return math.Exp(-4 * math.Ln2 * math.Pow(math.Remainder(turns, 1)/width, 2))
	}
	profile := make([]float64, bins)
	for i := range profile {
		x := (float64(i)+0.5)/float64(bins) - phase
		profile[i] = 100 + height*(gaussian(x, 0.04)+0.4*gaussian(x-0.07, 0.09)) + random.NormFloat64()
	}
	return profile
}

// simulation is an archive of a pulsar with a constant period, whose pulses reach 1400 MHz at a known phase.
type simulation struct {
	psrfits.Header
	subints, channels, bins int
	phase, height           float64
	slip                    float64 // turns by which each sub-integration starts later than the last
	spoil                   func(subint, channel int, bins []float64)
}

const simulatedPeriod = 0.005

func newSimulation() *simulation {
	return &simulation{subints: 2, channels: 8, bins: 128, phase: 0.3, height: 10, Header: psrfits.Header{
		Pulsar: "J1234+5678", Telescope: "Parkes", Frontend: "MULTI", Backend: "PDFB4",
		Start: dd.NewMJD(56000, 0.25), Centre: 1400, Bandwidth: -256, DM: 50,
	}}
}

func simulatedDelay(dm, freq float64) float64 {
	return dm / 2.41e-4 * (1/(freq*freq) - 1/(1400.0*1400))
}

func (s *simulation) file(t testing.TB) *fstest.MapFile {
	random := rand.New(rand.NewPCG(17, uint64(s.Start.Float64())))
	var rows []psrfits.Row
	for i := range s.subints {
		slip := s.slip * float64(i)
		row := psrfits.Row{Epoch: s.Start.AddSeconds(10*float64(i) + 5 + slip*simulatedPeriod), Period: simulatedPeriod, Duration: 10}
		for c := range s.channels {
			freq := s.Centre + s.Bandwidth*((float64(c)+0.5)/float64(s.channels)-0.5)
			phase := s.phase - slip
			if !s.Dedispersed {
				phase += simulatedDelay(s.DM, freq) / simulatedPeriod
			}
			bins := noisyPulse(s.bins, phase, s.height, random)
			if s.spoil != nil {
				s.spoil(i, c, bins)
			}
			row.Freqs = append(row.Freqs, freq)
			row.Weights = append(row.Weights, 1)
			row.Profiles = append(row.Profiles, bins)
		}
		rows = append(rows, row)
	}
	var file bytes.Buffer
	if err := psrfits.Write(&file, s.Header, rows); err != nil {
		t.Fatal(err)
	}
	return &fstest.MapFile{Data: file.Bytes()}
}

// errors returns how far each TOA is from the truth, in units of its uncertainty.
func (s *simulation) errors(t testing.TB, report *tools.Report) (sigmas []float64) {
	for _, toa := range toasOf(t, report) {
		seconds := toa.MJD.Since(s.Start).Float64() - s.phase*simulatedPeriod - simulatedDelay(s.DM, toa.Freq) - s.Delay
		sigmas = append(sigmas, math.Remainder(seconds, simulatedPeriod)*1e6/toa.Err)
	}
	return sigmas
}

func (s *simulation) wantTOAs(t testing.TB, report *tools.Report, count int) {
	t.Helper()
	sigmas := s.errors(t, report)
	if len(sigmas) != count || slices.Max(sigmas) > 4 || slices.Min(sigmas) < -4 {
		t.Errorf("want %d TOAs near the truth; they are out by %.1f σ", count, sigmas)
	}
}

func toasOf(t testing.TB, report *tools.Report) (used []tim.TOA) {
	for _, toa := range fixture.TOAs(t, report.Files[0].Content).TOAs {
		if toa.Used() {
			used = append(used, toa)
		}
	}
	return used
}

// tryTOAs runs the tool on all the files. The option template=pulse gives the true shape.
func tryTOAs(t testing.TB, files fstest.MapFS, options string) (*tools.Report, error) {
	request := tools.Request{Data: fixture.Data(), Options: map[string]string{}}
	request.Options["archives"] = strings.Join(slices.Sorted(maps.Keys(files)), "\n")
	for option := range strings.FieldsSeq(options) {
		name, value, _ := strings.Cut(option+"=true", "=")
		request.Options[name] = strings.TrimSuffix(value, "=true")
	}
	files = maps.Clone(files)
	files["pulse"] = &fstest.MapFile{Data: []byte(pulseText)}
	request.Files = files
	return fixture.Must(tools.Find("toas"))(t).Run(t.Context(), request)
}

func (s *simulation) run(t testing.TB, options string) *tools.Report {
	t.Helper()
	return fixture.Must(tryTOAs(t, fstest.MapFS{"a.fits": s.file(t)}, options))(t)
}

// pulseNorm returns the S/N of a pulse of height 1: its root sum of squares about its mean.
func pulseNorm(bins int) float64 {
	const height = 1e9
	return stat.PopStdDev(noisyPulse(bins, 0, height, rand.New(rand.NewPCG(0, 0))), nil) * math.Sqrt(float64(bins)) / height
}

func TestTOAsScatterAsTheirUncertaintiesSay(t *testing.T) {
	const count = 2000
	for _, snr := range []float64{8, 15, 100, 3000} {
		s := newSimulation()
		s.subints, s.channels = count/4, 4
		s.height = snr / pulseNorm(s.bins)
		report := s.run(t, "template=pulse bands=0 min-snr=0")
		mean, scatter := stat.MeanStdDev(s.errors(t, report), nil)
		var ratios, misfits []float64
		for _, row := range tableOf(t, report, "toas").Rows {
			ratios = append(ratios, fixture.Must(strconv.ParseFloat(row[7], 64))(t)/snr)
			misfits = append(misfits, fixture.Must(strconv.ParseFloat(row[8], 64))(t))
		}
		t.Logf("S/N %g: mean %.3f σ, scatter %.3f σ, S/N × %.3f, gof %.3f",
			snr, mean, scatter, stat.Mean(ratios, nil), stat.Mean(misfits, nil))
		wantClose(t, "the mean error in σ", mean, 0, 0.1)
		wantClose(t, "the scatter in σ", scatter, 1, 0.1)
		wantClose(t, "the S/N over the true one", stat.Mean(ratios, nil), 1, 0.03)
		wantClose(t, "the mean of gof", stat.Mean(misfits, nil), 1, 0.03)
	}
}

func TestTOAsRecoverKnownShifts(t *testing.T) {
	cases := []struct {
		options string
		change  func(*simulation)
		count   int
	}{
		{"", func(s *simulation) { s.phase = 0.4999 }, 2},
		{"bands=3", func(s *simulation) { s.phase, s.Bandwidth = -0.2, 256 }, 6},
		{"bands=0 subints=1", func(s *simulation) { s.Delay = 1e-4 }, 8},
		{"bands=99", func(s *simulation) { s.bins = 125 }, 16},
		{"subints=2", func(s *simulation) { s.subints, s.bins = 7, 1000 }, 2},
		{"length=30", func(s *simulation) { s.subints = 9 }, 3},
		{"bands=2", func(s *simulation) { s.Dedispersed = true }, 4},
	}
	for _, c := range cases {
		t.Run(c.options, func(t *testing.T) {
			s := newSimulation()
			s.height = 200
			c.change(s)
			report := s.run(t, "template=pulse "+c.options)
			checkReport(t, report)
			s.wantTOAs(t, report, c.count)
		})
	}
}

func TestTOAsTakeAnotherDM(t *testing.T) {
	s := newSimulation()
	file := s.file(t)
	file.Data = bytes.Replace(file.Data, []byte("  50."), []byte("  40."), 1)
	files := fstest.MapFS{"a.fits": file}
	smeared := toasOf(t, fixture.Must(tryTOAs(t, files, "template=pulse"))(t))
	report := fixture.Must(tryTOAs(t, files, "template=pulse dm=50"))(t)
	s.wantTOAs(t, report, 2)
	if sharp := toasOf(t, report); smeared[0].Err < 2*sharp[0].Err {
		t.Errorf("the wrong DM gives ±%g µs, and the right one ±%g", smeared[0].Err, sharp[0].Err)
	}
}

func TestTOAsHaveTheUsualFlagsAndNamesThatAreRead(t *testing.T) {
	s := newSimulation()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fixture.Must(w.Write(s.file(t).Data))(t)
	w.Close()
	files := fstest.MapFS{"CHIME 1.ar": s.file(t), "night/my #2.ar.gz": {Data: packed.Bytes()}, "timed.ar": s.file(t)}
	toas := toasOf(t, fixture.Must(tryTOAs(t, files, "template=pulse bands=2 subints=1"))(t))
	for i, name := range []string{"./CHIME_1.ar", "my__2.ar.gz", "./timed.ar"} {
		if toa := toas[2*i]; toa.Name != name || toa.Site != "pks" || toa.MJD != toas[0].MJD {
			t.Errorf("the TOA of %s is %+v", name, toa)
		}
	}
	want := map[string]string{
		"fe": "MULTI", "be": "PDFB4", "f": "MULTI_PDFB4", "bw": "128", "tobs": "20", "tmplt": "pulse",
		"nbin": "128", "nch": "4", "chan": "1", "subint": "0",
	}
	for flag, value := range want {
		if got, _ := toas[1].Flags.Get(flag); got != value {
			t.Errorf("-%s is %q, want %s", flag, got, value)
		}
	}
}

func TestASavedTemplateGivesTheSameTOAs(t *testing.T) {
	files := fstest.MapFS{}
	s := newSimulation()
	for i := range 6 {
		s.Start, s.phase = s.Start.AddSeconds(86400), 0.15*float64(i)
		files[strconv.Itoa(i)+".fits"] = s.file(t)
	}
	made := fixture.Must(tryTOAs(t, files, ""))(t)
	template := made.Files[len(made.Files)-1]
	files[template.Name] = &fstest.MapFile{Data: []byte(template.Content)}
	first, again := toasOf(t, made), toasOf(t, fixture.Must(tryTOAs(t, files, "template="+template.Name))(t))
	for i, toa := range first {
		wantClose(t, "the change of a TOA in σ", again[i].MJD.Since(toa.MJD).Float64()*1e6/toa.Err, 0, 0.01)
		seconds := toa.MJD.Since(first[0].MJD).Float64() - 0.15*float64(i/2)*simulatedPeriod
		wantClose(t, "a TOA less the first, in σ", math.Remainder(seconds, simulatedPeriod)*1e6/toa.Err, 0, 5)
	}

	s.Start = s.Start.AddSeconds(86400)
	later := fstest.MapFS{"later.fits": s.file(t), template.Name: files[template.Name]}
	got := toasOf(t, fixture.Must(tryTOAs(t, later, "template="+template.Name))(t))[0].Err
	wantClose(t, "a later uncertainty, over that with the true shape", got/toasOf(t, s.run(t, "template=pulse"))[0].Err, 1, 0.05)
}

func TestNoiseGivesNoTOAs(t *testing.T) {
	s := newSimulation()
	s.height, s.subints = 0, 100
	report := s.run(t, "template=pulse bands=0")
	noPulse := fixture.WithCode(report.Warnings, diag.NoPulse)
	if commented := strings.Count(report.Files[0].Content, "\nC "); commented < 798 || noPulse[0].TOAs != commented {
		t.Errorf("%d of 800 TOAs are commented out, with the warnings %v", commented, report.Warnings)
	}
	_, err := tryTOAs(t, fstest.MapFS{"a.fits": s.file(t)}, "")
	wantFault(t, err, "no pulse from which to make a template")
}

func TestInterferenceIsDroppedAndScintlesAreNot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := newSimulation()
	s.subints, s.channels, s.bins, s.height = 12, 32, 256, 2
	s.spoil = func(subint, channel int, bins []float64) {
		scintle := noisyPulse(len(bins), s.phase+simulatedDelay(s.DM, 1524-8*float64(channel))/simulatedPeriod, 1e5, random)
		for i := range bins {
			switch {
			case channel == 3 || channel == 4:
				bins[i] += 300 * math.Sin(float64(i+40*subint)/9)
			case subint == 7 && i%64 == 10: // too weak to see in one channel
				bins[i] += 3
			case subint == 2 && channel == 20:
				bins[i] += 50 * random.NormFloat64()
			case channel == 12:
				bins[i] += scintle[i] / 2e3
			}
		}
	}
	report := s.run(t, "template=pulse zap")
	if got := tableOf(t, report, "interference").Rows; !slices.Equal(got[0], []string{"a.fits", "3-4", "7", "2:20"}) {
		t.Errorf("dropped %q", got)
	}
	s.wantTOAs(t, report, 11)
	if !fixture.HasCode(report.Warnings, diag.Interference) {
		t.Errorf("the warnings are %v", report.Warnings)
	}
	s.spoil = nil
	if got := tableOf(t, s.run(t, "template=pulse zap"), "interference").Rows; len(got) > 0 {
		t.Errorf("dropped %q from a clean archive", got)
	}
}

func TestABadFileIsNamedAndLosesNoOtherTOAs(t *testing.T) {
	s := newSimulation()
	good := s.file(t)
	edited := func(old, new string) *fstest.MapFile {
		if !bytes.Contains(good.Data, []byte(old)) {
			t.Fatalf("the archive has no %q", old)
		}
		return &fstest.MapFile{Data: bytes.Replace(good.Data, []byte(old), []byte(new), 1)}
	}
	for want, bad := range map[string]*fstest.MapFile{
		"search-mode data, which have not been folded; fold": edited("'PSR     '", "'SEARCH  '"),
		"calibrator":                         edited("'PSR     '", "'CAL     '"),
		"convert it with PSRCHIVE's pam":     {Data: []byte("\x00\x01 a Timer archive")},
		"cut short; copy":                    {Data: good.Data[:4000]},
		"not NBIN × NCHAN × NPOL":            edited("NBIN    =                  128", "NBIN    =         999999999999"),
		"summed by BINPHSPE":                 edited("'TIME    '", "'BINPHSPE'"),
		"\"Nowhere\", is not a known site":   edited("'Parkes  '", "'Nowhere '"),
		"no starting time":                   edited("STT_IMJD", "STT_IMJX"),
		"list of photons":                    edited("'SUBINT  '", "'EVENTS  '"),
		"of J0437-4715 (period 5.000 ms), a": edited("J1234+5678", "J0437-4715"),
	} {
		report := fixture.Must(tryTOAs(t, fstest.MapFS{"a.fits": good, "bad.fits": bad}, "template=pulse"))(t)
		s.wantTOAs(t, report, 2)
		left := fixture.WithCode(report.Warnings, diag.ArchiveLeftOut)
		if len(left) != 1 || left[0].File != "bad.fits" || !strings.Contains(left[0].Message, want) {
			t.Errorf("want a warning with %q, got %v", want, report.Warnings)
		}
	}
	_, err := tryTOAs(t, fstest.MapFS{"bad.fits": edited("'PSR     '", "'SEARCH  '")}, "template=pulse")
	wantFault(t, err, "bad.fits: it holds search-mode data")
}

func TestAnArchiveCutShortKeepsItsWholeSubints(t *testing.T) {
	s := newSimulation()
	s.subints, s.bins = 4, 1024
	file := s.file(t)
	file.Data = file.Data[:len(file.Data)-8000]
	for options, count := range map[string]int{"template=pulse": 3, "template=pulse subints=1 zap": 1} {
		report := fixture.Must(tryTOAs(t, fstest.MapFS{"a.fits": file}, options))(t)
		s.wantTOAs(t, report, count)
		fixture.WantWarning(t, report.Warnings, "row 4 of 4", "cut short")
	}
}

func TestATemplateOfAnotherPulsarIsRefused(t *testing.T) {
	s, other := newSimulation(), newSimulation()
	other.Pulsar, other.phase, other.height = "B1937+21", 0, 1e4
	files := fstest.MapFS{"a.fits": s.file(t), "t.std": other.file(t)}
	_, err := tryTOAs(t, files, "template=t.std")
	wantFault(t, err, "the template is of B1937+21")
	s.wantTOAs(t, fixture.Must(tryTOAs(t, files, "template=t.std any-pulsar"))(t), 2)

	other.Pulsar, other.bins = "B1232+56", 512 // its name of 1950
	files["t.std"] = other.file(t)
	s.wantTOAs(t, fixture.Must(tryTOAs(t, files, "template=t.std"))(t), 2)
}

func TestATextTemplateOfAnotherPulsarIsRefused(t *testing.T) {
	s := newSimulation()
	withHeading := func(heading string) fstest.MapFS {
		return fstest.MapFS{"a.fits": s.file(t), "t.bestprof": {Data: []byte(heading + pulseText)}}
	}
	_, err := tryTOAs(t, withHeading("# P_topo (ms) = 8.66 +/- 0.01\n"), "template=t.bestprof")
	wantFault(t, err, "the template is of a pulsar with no name (period 8.660 ms)")
	s.wantTOAs(t, fixture.Must(tryTOAs(t, withHeading("# Candidate = PSR_1232+56\n"), "template=t.bestprof"))(t), 2)
}

// The wrong template leaves the pulse where it expects none, so that -gof does not show the fault.
func TestATemplateOfAnotherShapeIsDoubted(t *testing.T) {
	const double = "phas1 = 0\nfwhm1 = 0.04\nampl1 = 1\nphas2 = 0.4\nfwhm2 = 0.04\nampl2 = 1\n"
	for _, bins := range []int{32, 128, 1024} {
		for _, height := range []float64{1.5, 30, 1e4} {
			s := newSimulation()
			s.bins, s.height, s.slip = bins, height, 0.2 // which smears the total, and no TOA
			files := fstest.MapFS{"a.fits": s.file(t), "double": {Data: []byte(double)}}
			doubts := func(template string) bool {
				report := fixture.Must(tryTOAs(t, files, "template="+template))(t)
				isCaution := func(w diag.Warning) bool { return w.Severity == diag.Caution }
				return slices.ContainsFunc(fixture.WithCode(report.Warnings, diag.TemplateMismatch), isCaution)
			}
			if doubts("pulse") {
				t.Errorf("%d bins, height %g: the true shape is doubted", bins, height)
			}
			if height >= 30 && !doubts("double") {
				t.Errorf("%d bins, height %g: the wrong shape is not doubted", bins, height)
			}
		}
	}
}

func FuzzTOAs(f *testing.F) {
	s := newSimulation()
	s.channels, s.bins = 5, 16
	f.Add(s.file(f).Data)
	f.Fuzz(func(t *testing.T, archive []byte) {
		if report, err := tryTOAs(t, fstest.MapFS{"a": {Data: archive}}, "template=pulse zap profiles"); err == nil {
			fixture.Must(json.Marshal(report))(t) // it refuses a number that is not finite
		}
	})
}

func TestTelescopesBecomeSites(t *testing.T) {
	for _, c := range [][3]string{
		{"Green Bank", "GUPPI", "gbt"}, {"Arecibo", "PUPPI", "ao"}, {"NANCAY", "NUPPI", "ncy"}, {"7", "", "pks"},
		{"8", "Jod", "jbdfb"}, {"Lovell", "ROACH", "jbroach"}, {"Westerbork", "", "wsrt"}, {"FAST", "", "fast"},
		{"Parkes 64m", "", "pks"}, {"Mount Pleasant", "", "hob"},
	} {
		s := newSimulation()
		s.Telescope, s.Backend = c[0], c[1]
		s.Antenna = [3]float64{-3950077.96, 2522377.31, -4311667.52} // Hobart's, which a known name overrules
		if got := toasOf(t, s.run(t, "template=pulse"))[0].Site; got != c[2] {
			t.Errorf("%s is taken for %s", c[0], got)
		}
	}
}

// Sub-integrations whose bin 0 is not at one phase of the pulsar, as in files that were joined.
func TestSubintsAreAlignedByThePredictor(t *testing.T) {
	s := newSimulation()
	const day = 86400 / simulatedPeriod // turns
	s.Predictor = fixture.Must(predict.FromChebyshevs([]predict.Chebyshev{{
		Pulsar: "a", Site: "pks", Start: s.Start, End: s.Start.AddSeconds(86400), Band: [2]float64{1000, 2000},
		Coefficients: [][]dd.Float{{dd.New(2 * day)}, {dd.New(day)}},
	}}))(t)
	s.subints, s.slip, s.height = 5, 0.13, 100
	each, summed := s.run(t, "template=pulse"), s.run(t, "template=pulse subints=1")
	s.wantTOAs(t, each, 5)
	s.wantTOAs(t, summed, 1)
	wantClose(t, "the gain in precision", toasOf(t, each)[0].Err/toasOf(t, summed)[0].Err, math.Sqrt(5), 0.5)
}

// Random bytes in the cards' values and in the rows give an error or a report, and no crash.
func TestDamagedArchives(t *testing.T) {
	_, contents := fixture.ExampleArchives(t)
	whole := contents[slices.Min(slices.Collect(maps.Keys(contents)))]
	const rowSize = 24 + 8*(20+2*128)
	firstRow := len(whole) - (3*rowSize+2879)/2880*2880
	random := rand.New(rand.NewPCG(6, 6))
	reports := 0
	for range 300 {
		damaged := slices.Clone(whole)
		for range 4 {
			copy(damaged[80*random.IntN(firstRow/80)+26:], []string{"   0", "  -1", "9E99", "   *", " 1.5"}[random.IntN(5)])
			damaged[firstRow+rowSize*random.IntN(3)+4*random.IntN(46)] = []byte{0, 0x7f, 0xff, 0x30, 0x50}[random.IntN(5)]
		}
		report, err := tryTOAs(t, fstest.MapFS{"a": {Data: damaged}}, "template=pulse zap profiles bands=2 subints=2")
		if err == nil {
			checkReport(t, report)
			reports++
		}
	}
	if reports < 30 {
		t.Errorf("only %d archives got as far as a report", reports)
	}
}
