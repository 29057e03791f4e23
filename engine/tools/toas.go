package tools

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"

	"tactus/engine/internal/parallel"
	"tactus/engine/internal/scrunch"
	"tactus/internal/base/profile"
)

func toasTool() Tool {
	return Tool{
		Name:    "toas",
		Summary: "Measure TOAs from folded archives",
		About: "Reads fold-mode PSRFITS, which may be gzipped. It dedisperses each archive, sums it in frequency and time " +
			"as asked, and matches a template to each profile in the Fourier domain. The result is a tim file. " +
			"A profile that shows no pulse gives a line that is commented out.\n\n" +
			"The template is PSRFITS, a text file with a row for each bin, or a list of Gaussian or von Mises components. " +
			"With none, it smooths the sum of the archives and saves that. TOAs agree with each other only if they share " +
			"a template, so give the saved one from then on.",
		Example: "tactus toas *.fits --template psr.std --out psr.tim\n" +
			"tactus toas *.fits --bands 8 --subints 1 --zap --out psr.tim --plot profile.png\n" +
			"tactus toas *.fits --list",
		Needs: Nothing,
		Slow:  true,
		Options: []Option{
			{Name: "archives", Kind: InputFiles, Positional: true, Required: true, Help: "the folded archives, in PSRFITS"},
			{Name: "template", Kind: InputFile, Offers: []string{".std"},
				Help: "the template; if none is given, one is made from the archives"},
			{Name: "bands", Kind: Integer, Default: "1", Min: 0, Max: 1e6,
				Help: "sum the channels into this many bands; 0 keeps each channel"},
			{Name: "subints", Kind: Integer, Default: "0", Min: 0, Max: 1e6,
				Help: "sum each archive's sub-integrations into this many; 0 keeps each"},
			{Name: "length", Kind: Number, Unit: "s", Min: 1e-3, Max: 1e9,
				Help: "in place of a number of sub-integrations, sum them to about this length"},
			{Name: "zap", Kind: Switch, Help: "drop the channels and sub-integrations that interference has ruined"},
			{Name: "zap-sigmas", Kind: Number, Default: "5", Min: 2, Max: 1000,
				Help: "how far the noise of one must stand above that of its neighbours"},
			{Name: "min-snr", Kind: Number, Default: "5", Min: 0, Max: 1e9,
				Help: "comment out the TOAs of profiles with a lower signal-to-noise ratio"},
			{Name: "dm", Kind: Number, Unit: "pc/cm³", Min: -1e5, Max: 1e5,
				Help: "dedisperse by this, not by each archive's DM"},
			{Name: "site", Kind: Site, Help: "the observatory, in place of the one that each archive names"},
			{Name: "any-pulsar", Kind: Switch, Help: "go on though the archives and the template name different pulsars"},
			{Name: "save-template", Kind: OutputFile,
				Help: "where to save a template that is made; by default, a name from the pulsar and the content"},
			{Name: "show", Kind: Text, Help: "the name of the archive to draw; by default, the brightest"},
			{Name: "profiles", Kind: Switch, Start: "true",
				Help: "add a table of the first 5,000 TOAs' profiles, in up to 256 bins"},
			{Name: "list", Kind: Switch, Help: "only list what the files hold"},
		},
		run: runTOAs,
	}
}

// maxKeptProfiles bounds the table of profiles.
const maxKeptProfiles = 5000

// toasRun is a run of the tool.
type toasRun struct {
	in       *input
	report   *Report
	observed []*observation // in the order given
	warnings fileWarnings

	template     profile.Spectrum
	templateName string

	mutex   sync.Mutex // for what follows, and for in.Progress
	rows    int        // read in this stage
	shown   *observation
	picture *scrunch.Picture
}

func runTOAs(ctx context.Context, in *input) (*Report, error) {
	if in.has("length") && in.integer("subints") > 0 {
		return nil, optionErrorf("length", "give this or a number of sub-integrations, not both")
	}
	if in.has("template") && in.has("save-template") {
		return nil, optionErrorf("save-template", "a template is made only when none is given")
	}
	if in.Files == nil {
		return nil, errors.New("there are no files to read the archives from")
	}
	r := &toasRun{in: in, report: &Report{Title: "TOAs"}}
	if in.on("list") {
		return r.list(ctx)
	}
	for _, step := range []func(context.Context) error{r.open, r.readTemplate, r.zap, r.makeTemplate, r.measure} {
		if err := step(ctx); err != nil {
			return nil, err
		}
		if len(r.observed) == 0 {
			return nil, r.warnings.asError()
		}
	}
	r.describe()
	return r.report, nil
}

// each works on every archive, several at a time. It gives each a plan that reports progress.
func (r *toasRun) each(ctx context.Context, stage string, work func(*observation, scrunch.Plan)) error {
	total := 0
	for _, o := range r.observed {
		total += o.Subints
	}
	r.rows = 0
	countRow := func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.rows++
		r.in.Progress(stage, r.rows, total)
	}
	return parallel.Each(ctx, len(r.observed), func(i int) error {
		o := r.observed[i]
		plan := scrunch.Plan{
			Bands: r.in.integer("bands"), Subints: r.in.integer("subints"), Length: r.in.number("length"),
			DM: o.DM, Damage: o.damage, Row: countRow,
		}
		if r.in.has("dm") {
			plan.DM = r.in.number("dm")
		}
		work(o, plan)
		return nil
	})
}

func (r *toasRun) zap(ctx context.Context) error {
	if !r.in.on("zap") {
		return nil
	}
	return r.each(ctx, "Looking for interference", func(o *observation, plan scrunch.Plan) {
		o.damage = scrunch.FindDamage(ctx, o.Archive, plan, r.in.number("zap-sigmas"))
	})
}

func (r *toasRun) measure(ctx context.Context) error {
	profiles := 0
	if r.in.on("profiles") {
		profiles = int(math.Ceil(maxKeptProfiles / float64(len(r.observed))))
	}
	err := r.each(ctx, "Matching the template", func(o *observation, plan scrunch.Plan) {
		plan.Picture = &scrunch.Picture{Outline: r.in.Undrawn}
		o.Measurement, o.fault = scrunch.Measure(ctx, o.Archive, plan, r.template, profiles)
		r.offerPicture(o, plan.Picture)
	})
	r.keepIf(func(o *observation) error {
		switch {
		case len(o.TOAs) > 0:
			return nil
		case o.fault != nil:
			return o.fault
		case o.damage != nil && len(o.damage.Channels)+len(o.damage.Subints) > 0:
			return errors.New("interference has ruined all of it")
		}
		return errors.New("all its profiles are flat, or have no weight")
	})
	return err
}

// offerPicture keeps only the picture of the archive to be drawn, which does not depend on the order of the offers.
func (r *toasRun) offerPicture(o *observation, picture *scrunch.Picture) {
	if len(o.TOAs) == 0 || r.in.has("show") && !o.isCalled(r.in.text("show")) {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.shown == nil || cmp.Or(cmp.Compare(o.Match.SNR, r.shown.Match.SNR), r.shown.place-o.place) > 0 {
		r.shown, r.picture = o, picture
	}
}
