package tools

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/engine/internal/model"
	"tactus/engine/internal/photon"
	"tactus/engine/internal/timing"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

func photonsTool() Tool {
	return Tool{
		Name:    "photons",
		Summary: "Fold X-ray or gamma-ray photons, test them for a pulse, and make TOAs",
		About: "Gives each photon of some FITS event files its pulse phase, counted from TZRMJD. The files may be " +
			"from Fermi-LAT, NICER, NuSTAR, RXTE or any mission with the same keywords. Times at the spacecraft need " +
			"its orbit; times at the geocentre or the barycentre do not.\n\n" +
			"The report has the H-test and its significance, the pulse profile and a phaseogram. A pulse that leans " +
			"or curves in the phaseogram, or an H that stops growing, shows where the model fails.\n\n" +
			"With --toas, --toa-span or --template, it matches runs of photons to a template by likelihood, and " +
			"writes a tim file for fit. Without a template, it makes one from all the photons.",
		Example: "tactus photons psr.par events.fits --orbit orbit.fits --emin 0.5keV --plot pulse.png\n" +
			"tactus photons psr.par ft1.fits --orbit ft2.fits --weights MODEL_WEIGHT --toas 20 > gamma.tim",
		Needs: OneModel,
		Slow:  true,
		Options: []Option{
			{Name: "events", Kind: InputFiles, Positional: true, Required: true,
				Help: "the event files, in FITS, which may be gzipped"},
			{Name: "orbit", Kind: InputFiles, Help: "the spacecraft's orbit file, unless the times have been corrected"},
			{Name: "weights", Kind: Text,
				Help: "the column with each photon's probability of being the pulsar's, or CALC to estimate that for Fermi-LAT"},
			{Name: "min-weight", Kind: Number, Min: 0, Max: 1, Help: "leave out photons of less weight"},
			{Name: "emin", Kind: Text, Help: "lowest energy, as 0.5keV or 300MeV, or a bare number in the file's unit"},
			{Name: "emax", Kind: Text, Help: "highest energy"},
			{Name: "start", Kind: Number, Unit: "MJD", Min: 1, Max: 1e6, Help: "leave out earlier photons"},
			{Name: "end", Kind: Number, Unit: "MJD", Min: 1, Max: 1e6, Help: "leave out later photons"},
			{Name: "good-times", Kind: Switch, Help: "leave out photons outside the file's good time intervals"},
			{Name: "bins", Kind: Integer, Min: 4, Max: 4096, Help: "bins of the profile; by default what the pulse needs"},
			{Name: "phased", Kind: OutputFile, Help: "write a copy of the event file with a PULSE_PHASE column"},
			{Name: "toas", Kind: Integer, Min: 1, Max: 1e5, Help: "make this many TOAs, of about equal S/N"},
			{Name: "toa-span", Kind: Number, Unit: "d", Min: 1e-6, Max: 1e5,
				Help: "make a TOA from each stretch of at most this length"},
			{Name: "template", Kind: InputFile,
				Help: "the pulse's shape: Gaussian components, a row for each bin, or PSRFITS"},
			{Name: "save-template", Kind: OutputFile, Help: "write the template, for use on other photons"},
			{Name: "min-snr", Kind: Number, Default: "4", Min: 1, Max: 1000, Help: "leave out TOAs of lower S/N"},
		},
		run: runPhotons,
	}
}

// photonRun is one run of photons.
type photonRun struct {
	*input
	report *Report
	cut    photon.Cut
	orbits photon.Orbits
	events []*photon.Events

	*foldedPhotons
}

// foldedPhotons is the chosen photons under one model.
type foldedPhotons struct {
	folder     *photon.Folder
	selections []*photon.Selection // one for each file that could be used
	failures   []error             // of the others
	photons    []photon.Photon
	test       photon.HTest
	growth     Series // of H with time
}

func runPhotons(ctx context.Context, in *input) (report *Report, err error) {
	r := &photonRun{input: in, report: &Report{Title: strings.TrimSpace("Photons " + in.Model.Name())}}
	if err := r.readOptions(); err != nil {
		return nil, err
	}
	folder, err := photon.NewFolder(ctx, tablesOf(r.Data), (*timing.Model)(in.Model))
	if err != nil {
		return nil, err
	}
	unread, err := r.readFiles(ctx, folder)
	if err != nil {
		return nil, err
	}
	r.foldedPhotons, err = r.fold(ctx, folder)
	if err != nil {
		return nil, err
	}
	r.failures = append(unread, r.failures...)
	if len(r.selections) == 0 {
		return nil, errors.Join(r.failures...)
	}
	if len(r.photons) == 0 {
		return nil, r.explainEmptyCut()
	}
	r.addWarnings()
	r.tryTDB(ctx)
	r.describe()
	if err := r.makeTOAs(ctx); err != nil {
		return nil, err
	}
	r.addListing()
	return r.report, r.writeCopy()
}

func (r *photonRun) readOptions() error {
	switch {
	case r.has("toas") && r.has("toa-span"):
		return optionErrorf("toa-span", "give it or --toas, not both")
	case r.has("min-weight") && !r.has("weights"):
		return optionErrorf("min-weight", "it needs --weights")
	case r.has("phased") && len(r.list("events")) > 1:
		return optionErrorf("phased", "it copies one event file; run the tool on each in turn")
	}
	for i, name := range r.list("events") {
		if slices.Index(r.list("events"), name) < i {
			return fmt.Errorf("%s is given twice, which would count its photons twice", name)
		}
	}
	r.cut = photon.Cut{
		FirstMJD: r.number("start"), LastMJD: r.number("end"),
		LeastWeight: r.number("min-weight"), GoodTimesOnly: r.on("good-times"),
	}
	var lowErr, highErr error
	r.cut.LowEnergy, lowErr = r.energy("emin")
	r.cut.HighEnergy, highErr = r.energy("emax")
	return errors.Join(lowErr, highErr)
}

func (r *photonRun) energy(option string) (*photon.Energy, error) {
	if !r.has(option) {
		return nil, nil
	}
	limit, err := photon.ParseEnergy(r.text(option))
	if err != nil {
		return nil, optionErrorf(option, "%v", err)
	}
	return &limit, nil
}

// stream passes an open file to read.
func (r *photonRun) stream(name string, read func(io.Reader) error) error {
	if r.Files == nil {
		return fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	file, err := fits.Open(r.Files, name)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer file.Close()
	return read(file)
}

// readFiles returns the faults of event files apart, since one bad file does not lose the others.
func (r *photonRun) readFiles(ctx context.Context, folder *photon.Folder) (unread []error, err error) {
	reader := photon.Reader{Weights: r.text("weights"), Clocks: tablesOf(r.Data).Clocks}
	reader.Pulsar, err = folder.Direction()
	if err != nil {
		return nil, err
	}
	for i, name := range r.list("events") {
		r.Progress("Reading events", i, len(r.list("events")))
		err := r.stream(name, func(file io.Reader) error {
			events, err := reader.Events(ctx, name, file)
			if err == nil {
				r.events = append(r.events, events)
			}
			return err
		})
		if err != nil {
			unread = append(unread, err)
		}
	}
	if len(r.events) == 0 {
		return nil, errors.Join(unread...)
	}
	for _, name := range r.list("orbit") {
		err := r.stream(name, func(file io.Reader) error {
			orbit, err := reader.Orbit(ctx, name, file)
			r.orbits = append(r.orbits, orbit)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return unread, ctx.Err()
}

func (r *photonRun) fold(ctx context.Context, folder *photon.Folder) (*foldedPhotons, error) {
	f := &foldedPhotons{folder: folder}
	for _, events := range r.events {
		progress := func(done int) { r.Progress("Phases", done, len(events.Time)) }
		var selection *photon.Selection
		folded, err := folder.Fold(ctx, events, r.orbits, progress)
		if err == nil {
			selection, err = r.cut.Apply(folded)
		}
		if err != nil {
			f.failures = append(f.failures, err)
			continue
		}
		f.selections = append(f.selections, selection)
	}
	f.photons = photon.Gather(f.selections)
	f.test, f.growth = growthOfH(f.photons)
	return f, ctx.Err()
}

func (r *photonRun) explainEmptyCut() error {
	first := r.selections[0]
	return fmt.Errorf("no photon is left to fold; %s has %s", first.File, first.Extent())
}

func (r *photonRun) addWarnings() {
	warnings := &r.report.Warnings
	for _, failure := range r.failures {
		warnings.Add(warn(diag.PhotonsLeftOut, "a file is left out: %v", failure).As(diag.Serious))
	}
	warnings.Add(slices.Concat(r.folder.Warnings, r.folder.BeyondSpan(r.photons))...)
	usesOrbit := false
	for _, s := range r.selections {
		warnings.Add(slices.Concat(s.Warnings, s.FoldWarnings, s.CutWarnings)...)
		usesOrbit = usesOrbit || s.Frame == photon.Spacecraft
	}
	for _, orbit := range r.orbits {
		if usesOrbit {
			warnings.Add(orbit.Warnings...)
			continue
		}
		const message = "the orbit is not used, since the times are already those at the %v"
		warnings.Add(diag.Pos{File: orbit.File}.Warn(diag.OrbitFileDoubt, message, r.selections[0].Frame).As(diag.Note))
	}
	r.warnOfSwitchedOff(r.report, "a photon's phase")
}

// tryTDB lets the photons say whether a par file that states no time scale is in TDB, and not in TCB.
func (r *photonRun) tryTDB(ctx context.Context) {
	const decisiveGain = 25 // in H: a factor of 20,000 in the chance probability
	set := parametersOf(r.Model)
	if model.StatesScale(set.Set) {
		return
	}
	inTDB, err := timing.NewModel(set.WithLines("UNITS TDB"))
	if err != nil {
		return
	}
	folder, err := photon.NewFolder(ctx, tablesOf(r.Data), inTDB)
	if err != nil {
		return
	}
	other, err := r.fold(ctx, folder)
	if err == nil && other.test.H > 1.1*r.test.H+decisiveGain {
		const message = "there is no UNITS line, so the file counts as TCB; but H is %.0f in TCB, and %.0f in TDB"
		r.report.Warnings.Add(set.Pos().Warn(diag.LooksTDB, message, r.test.H, other.test.H).As(diag.Serious))
	}
}

func (r *photonRun) writeCopy() error {
	if !r.has("phased") {
		return nil
	}
	s := r.selections[0]
	var copied strings.Builder
	history := "PULSE_PHASE, in turns, is from tactus photons with the model of " + r.Model.Name()
	err := r.stream(s.File, func(file io.Reader) error {
		if !strings.HasSuffix(r.text("phased"), ".gz") {
			return s.WriteCopy(&copied, file, history)
		}
		packed := gzip.NewWriter(&copied)
		return errors.Join(s.WriteCopy(packed, file, history), packed.Close())
	})
	if err != nil {
		return err
	}
	r.report.note("%s has the phases of all %s.", r.text("phased"), format.Count(len(s.Phase), "row"))
	return r.save(File{Name: r.text("phased"), Content: copied.String()})
}

// suggestWeights points to a column of weights that is not in use.
func (r *photonRun) suggestWeights() {
	if columns := r.selections[0].WeightColumns; columns != nil && !r.has("weights") {
		r.report.note("The photons are not weighted; --weights could take %s.", text.List(columns))
	}
}
