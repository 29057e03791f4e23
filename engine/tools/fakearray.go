package tools

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/array"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/engine/tim"
	"tactus/internal/base/correlation"
	"tactus/internal/base/format"
)

// The tool fake, for several pulsars and a background that they share.

const (
	maxFakePulsars = 1000
	// Streams of random numbers, apart from those of the noise and the plan.
	fakeSkyStream, fakeSeedStream, fakeBackgroundStream = 100, 101, 102
)

func fakeArrayOptions() []Option {
	return []Option{
		{Name: "with", Kind: InputFiles, Offers: []string{".par"},
			Help: "the par file of another pulsar of an array, and with --same-dates then its tim file; it may be repeated"},
		{Name: "pulsars", Kind: Integer, Min: 1, Max: maxFakePulsars,
			Help: "fill the array up to this many pulsars, with copies of the first at random places in the sky"},
		{Name: "background", Kind: Number, Min: -30, Max: -9,
			Help: "a background in all the pulsars: log10 of its strain at one cycle a year"},
		{Name: "background-index", Kind: Number, Default: binaryIndex, Min: 0, Max: 10,
			Help: "its spectral index; 13/3 for black-hole binaries"},
		{Name: "correlation", Kind: Choice, Default: "hd", Choices: []string{"hd", "monopole", "dipole", "uncorrelated"},
			Help: "its correlation between pulsars"},
	}
}

func (in *input) fakeRandom(stream uint64) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(in.number("seed")), stream))
}

// fakeMembers returns what fake would be given for each pulsar alone. The first keeps the seed.
func fakeMembers(ctx context.Context, in *input) ([]*input, error) {
	first := *in
	members := []*input{&first}
	for names := in.list("with"); len(names) > 0; {
		member, used, err := readFakeMember(ctx, in, names)
		if err != nil {
			return nil, err
		}
		members = append(members, member)
		names = names[used:]
	}
	for sky := in.fakeRandom(fakeSkyStream); len(members) < in.integer("pulsars"); {
		member, err := fakeCopy(in, sky)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(members, func(m *input) bool { return m.Model.Name() == member.Model.Name() }) {
			members = append(members, member)
		}
	}
	seeds := in.fakeRandom(fakeSeedStream)
	files := map[string]bool{}
	for i, member := range members {
		member.values = maps.Clone(in.values)
		if i > 0 {
			member.values["seed"] = float64(seeds.Uint64N(1 << 53))
		}
		if in.has("background") {
			member.Model = withoutBackground(member.Model)
		}
		stem := fileFor(member.Model, "")
		if files[stem] {
			return nil, optionErrorf("with", "two pulsars have the name %s; give each its own PSRJ", stem)
		}
		files[stem] = true
	}
	return members, nil
}

// readFakeMember reads the next pulsar of --with, and says how many of the names that took.
func readFakeMember(ctx context.Context, in *input, names []string) (member *input, used int, err error) {
	content, err := in.readFile(names[0])
	if err != nil {
		return nil, 0, err
	}
	member = &input{Request: in.Request}
	member.Pulsars = nil
	member.Model, err = engine.ReadModel(names[0], content)
	if err != nil || !in.on("same-dates") {
		return member, 1, err
	}
	if len(names) < 2 {
		return nil, 0, optionErrorf("with", "--same-dates needs a tim file after %s", names[0])
	}
	toas, err := tim.Read(in.Files, names[1])
	if err != nil {
		return nil, 0, err
	}
	p, err := engine.Load(ctx, in.Data, member.Model, toas, engine.Options{})
	member.Pulsars = []*engine.Pulsar{p}
	return member, 2, err
}

// fakeCopy returns the first pulsar at a random place that its site can see.
func fakeCopy(in *input, sky *rand.Rand) (*input, error) {
	const lowestTransit, tries = 20, 100 // degrees
	site, err := in.Data.Site(in.text("site"))
	if err != nil {
		return nil, optionErrorf("site", "%v", err)
	}
	for range tries {
		direction := array.RandomDirection(sky)
		zenithAngle := math.Abs(math.Asin(direction.Z)-site.Latitude) / units.Degree
		if !isOnGround(site) || zenithAngle < 90-lowestTransit {
			member := &input{Request: in.Request}
			member.Model, err = movedTo(in.Model, direction)
			return member, err
		}
	}
	return nil, optionErrorf("site", "no place was found in the sky of %s", in.text("site"))
}

// movedTo returns a model with another position, and a name to match.
func movedTo(m *engine.Model, direction vec.Vec) (_ *engine.Model, err error) {
	turn := func(v vec.Vec) (longitude, latitude float64) {
		return math.Mod(math.Atan2(v.Y, v.X)/units.Degree+360, 360), math.Asin(v.Z) / units.Degree
	}
	ra, dec := turn(direction)
	hours := format.Sexagesimal(dd.New(math.Floor(ra*240)), 0)
	degrees := format.Sexagesimal(dd.New(math.Round(dec*3600)), 0)
	signed := degrees
	if !strings.HasPrefix(degrees, "-") {
		signed = "+" + degrees
	}
	name := strings.ReplaceAll("J"+hours[:5]+signed[:6], ":", "")
	lines := [][2]string{{"PSRJ", name}, {"RAJ", hours}, {"DECJ", degrees}}
	if model.Ecliptic(parametersOf(m).Set) {
		const obliquity = 23.4393 * units.Degree // near enough for a name
		longitude, latitude := turn(direction.AboutX(-obliquity))
		lines = [][2]string{{"PSRJ", name}, {"ELONG", format.Fixed(longitude, 4)}, {"ELAT", format.Fixed(latitude, 4)}}
	}
	for _, line := range lines {
		m, err = m.Set(line[0], line[1])
		if err != nil {
			return nil, optionErrorf("pulsars", "the model cannot be moved in the sky: %v", err)
		}
	}
	return m, nil
}

func runFakeArray(ctx context.Context, in *input) (*Report, error) {
	members, err := fakeMembers(ctx, in)
	if err != nil {
		return nil, err
	}
	report := &Report{Title: "A simulated array of " + format.Count(len(members), "pulsar")}
	report.FilesOnRequest = len(members) > 1
	var pulsars []*fakePulsar
	for i, member := range members {
		in.Progress("Simulating pulsars", i, len(members))
		member.Progress = func(string, int, int) {}
		p, err := simulateFake(ctx, member, report)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", fileFor(member.Model, ""), err)
		}
		pulsars = append(pulsars, p)
	}
	table := Table{Name: "pulsars", Columns: []Column{textColumn("pulsar", "Pulsar"), numberColumn("toas", "TOAs", "")}}
	for _, p := range pulsars {
		table.addRow(fileFor(p.truth, ""), strconv.Itoa(len(p.dates())))
	}
	if in.has("background") {
		if err := addFakeBackground(in, pulsars, report); err != nil {
			return nil, err
		}
	}
	for _, p := range pulsars {
		par, notes := exportModel(ctx, in.Data, p.truth, p.TOAs)
		report.Warnings.Add(notes...)
		report.Files = append(report.Files,
			File{fileFor(p.truth, "-fake.tim"), string(p.TOAs.Bytes())}, File{fileFor(p.truth, "-fake.par"), string(par)})
	}
	report.Tables = []Table{table}
	report.note("The seed is %d. Each pulsar has a tim file, and a par file with no background.", in.integer("seed"))
	return report, nil
}

// dates returns the MJD of each TOA that is not deleted.
func (p *fakePulsar) dates() (dates []float64) {
	for _, toa := range p.TOAs.TOAs {
		if !toa.Deleted {
			dates = append(dates, toa.MJD.Float64())
		}
	}
	return dates
}

// addFakeBackground delays every pulsar's TOAs, and draws those delays.
func addFakeBackground(in *input, pulsars []*fakePulsar, report *Report) error {
	var directions []vec.Vec
	first, last := math.Inf(1), math.Inf(-1)
	for _, p := range pulsars {
		direction, err := array.DirectionOf(parametersOf(p.truth).Set)
		if err != nil {
			return fmt.Errorf("%s: %w", fileFor(p.truth, ""), err)
		}
		directions = append(directions, direction)
		first, last = min(first, slices.Min(p.dates())), max(last, slices.Max(p.dates()))
	}
	if last == first {
		return optionErrorf("background", "the TOAs span no time")
	}
	law := correlation.Uncorrelated
	for _, c := range correlation.Laws() {
		if c.String() == in.text("correlation") {
			law = c
		}
	}
	background := array.DrawBackground(directions, law,
		in.number("background"), in.number("background-index"), last-first, in.fakeRandom(fakeBackgroundStream))

	panel := Panel{X: Axis{Label: "Date (MJD)"}, Y: Axis{Label: "Delay (µs)"}}
	for a, p := range pulsars {
		dates := slices.Sorted(slices.Values(p.dates()))
		for i := range p.TOAs.TOAs {
			if toa := &p.TOAs.TOAs[i]; !toa.Deleted {
				toa.MJD = toa.MJD.AddSeconds(background.Delay(a, toa.MJD.Float64()-first))
			}
		}
		line := Series{Name: p.truth.Name(), Style: Line, Colour: a}
		for i := 0; i < len(dates); i += 1 + len(dates)/maxFakePoints {
			line.addPoint(dates[i], 1e6*background.Delay(a, dates[i]-first))
		}
		if a < maxNamedPulsars {
			panel.Series = append(panel.Series, line)
		}
	}
	report.Figures = []Figure{{Name: "background", Title: "The background, before any fit", Panels: []Panel{panel}}}
	report.note("The background has log₁₀ A = %s and an index of %.3g; its correlation is %s.",
		format.Minus(fmt.Sprint(in.number("background"))), in.number("background-index"), law)
	return nil
}
