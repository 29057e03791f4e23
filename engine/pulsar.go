package engine

import (
	"context"
	"errors"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// Pulsar is a timing model together with its TOAs and their geometry.
type Pulsar struct {
	data     *Data
	model    *Model
	toas     *tim.File
	options  Options
	used     []int // indices into toas.TOAs
	geometry *located
	dataset  *model.Dataset
	warnings diag.Warnings
}

// Options are choices that a par file does not hold.
type Options struct {
	Off      []string // delays to leave out, by their column names
	Progress Progress
}

// Load joins a model to its TOAs, and computes all that does not depend on the parameters.
func Load(ctx context.Context, data *Data, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	return (&Pulsar{data: data}).With(ctx, m, toas, options)
}

// With is Load on the same data. It keeps p's geometry if that serves, as it does after
// a change of parameters or flags, or the deletion of TOAs.
func (p *Pulsar) With(ctx context.Context, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	used := usedTOAs(m, toas)
	if len(used) == 0 {
		if len(toas.TOAs) > 0 {
			return nil, diag.Pos{File: toas.Name}.Errorf("every TOA is deleted, cut, or outside START and FINISH")
		}
		return nil, diag.Pos{File: toas.Name}.Errorf("there are no TOAs")
	}
	next := &Pulsar{data: p.data, model: m, toas: toas, options: options, used: used, geometry: p.geometry, dataset: p.dataset}
	if err := next.load(ctx, true); err != nil {
		return nil, err
	}
	if err := next.checkUncertainties(); err != nil {
		return nil, err
	}
	next.tryOtherScale(ctx)
	next.warnings = next.warnings.Graded(next.precision(), len(used)).Ranked()
	return next, nil
}

// usedTOAs applies START and FINISH.
func usedTOAs(m *Model, toas *tim.File) []int {
	const slack = 1e-11 // days: a limit that was copied from a TOA keeps that TOA
	start, finish := m.set.Get(model.START), m.set.Get(model.FINISH)
	used := make([]int, 0, len(toas.TOAs))
	for i := range toas.TOAs {
		toa := &toas.TOAs[i]
		early := start != nil && start.Flag == param.Free && toa.Time().DaysSince(dd.MJD(start.Value)) < -slack
		late := finish != nil && finish.Flag == param.Free && toa.Time().DaysSince(dd.MJD(finish.Value)) > slack
		if toa.Used() && !early && !late {
			used = append(used, i)
		}
	}
	return used
}

// load binds the used TOAs to the model. With complete, the model gains what follows from them.
func (p *Pulsar) load(ctx context.Context, complete bool) error {
	off, err := delaysOff(p.options.Off)
	if err != nil {
		return err
	}
	sites, err := p.data.siteList()
	if err != nil {
		return err
	}
	events, err := p.events(sites)
	if err != nil {
		return err
	}
	if !p.geometry.serves(p.model.set.Settings.Settings, p.used, events) {
		if p.geometry, err = p.locate(ctx, events); err != nil {
			return err
		}
	}
	toas := make([]model.TOA, len(events))
	first, last := events[0].Time.Float64(), events[0].Time.Float64()
	for i, event := range events {
		point := &p.geometry.Points[p.geometry.rank[p.used[i]]-1]
		toas[i] = model.TOA{Source: &p.toas.TOAs[p.used[i]], Index: p.used[i], Time: event.Time, Site: event.Site, Point: point}
		first, last = min(first, event.Time.Float64()), max(last, event.Time.Float64())
	}
	if complete {
		set, err := p.model.set.Complete(p.toas, last-first)
		if err != nil {
			return err
		}
		p.model = &Model{set}
	}
	if p.dataset, err = model.Bind(ctx, p.model.set.Set, p.toas, toas, sites, off, p.dataset); err != nil {
		return err
	}
	p.warnings = slices.Concat(p.model.set.Warnings, p.toas.Warnings, p.geometry.Warnings, p.dataset.Warnings)
	p.warnings = append(p.warnings, p.ambiguousSites(sites)...)
	return nil
}

func (p *Pulsar) events(sites *earth.Sites) ([]geometry.Event, error) {
	events := make([]geometry.Event, len(p.used))
	hasPosition := p.model.set.Get(model.RAJ) != nil || p.model.set.Get(model.ELONG) != nil
	const maxFaults = 20
	var faults []error
	met := map[string]*earth.Site{}
	for i, index := range p.used {
		toa := &p.toas.TOAs[index]
		site, again := met[toa.Site]
		if !again {
			if site, _ = sites.Find(toa.Site); site == nil && len(faults) < maxFaults {
				faults = append(faults, toa.Pos.Errorf("%s", model.UnknownSite(sites, toa.Site)))
			}
			met[toa.Site] = site
		}
		if site != nil && !site.Barycentre && !hasPosition {
			return nil, p.model.set.Pos().Errorf("the position is missing: give RAJ and DECJ, or ELONG and ELAT")
		}
		events[i] = geometry.Event{Site: site, Time: toa.Time()}
	}
	return events, errors.Join(faults...)
}

func (p *Pulsar) checkUncertainties() error {
	for i := range p.dataset.TOAs {
		if toa := &p.dataset.TOAs[i]; p.dataset.Weighted && !(toa.Err > 1e-18 && toa.Err < 1e18) {
			return toa.Source.Pos.Errorf("this TOA's uncertainty is %g µs, so it cannot be weighted; give it one, or set MODE 0", toa.Err*1e6)
		}
	}
	return nil
}

// precision returns the median uncertainty of the TOAs in use, in seconds, if a warning needs it.
func (p *Pulsar) precision() float64 {
	if !slices.ContainsFunc(p.warnings, func(w diag.Warning) bool { return w.Effect != 0 }) {
		return 0
	}
	errs := make([]float64, len(p.dataset.TOAs))
	for i := range errs {
		errs[i] = p.dataset.TOAs[i].Err
	}
	slices.Sort(errs)
	return errs[len(errs)/2]
}

// Model returns the model, with what follows from the TOAs filled in.
func (p *Pulsar) Model() *Model { return p.model }

// TOAs returns the tim file. The caller must not alter it.
func (p *Pulsar) TOAs() *tim.File { return p.toas }

// Data returns the data that p was loaded with.
func (p *Pulsar) Data() *Data { return p.data }

// Warnings lists the doubts about the model, the TOAs and the tables, the most severe first.
func (p *Pulsar) Warnings() diag.Warnings { return slices.Clone(p.warnings) }

// Setup is how a Pulsar's arrival times are taken to the barycentre, and how they are weighed.
type Setup struct {
	Ephemeris     string  `json:"ephemeris"`
	TimeScale     string  `json:"time_scale"` // TCB or TDB
	TimeEphemeris string  `json:"time_ephemeris"`
	Clock         string  `json:"clock"`
	Chains        []Chain `json:"clock_chains"`
	Tempo1        bool    `json:"tempo1"` // the defaults are tempo1's
	Weighted      bool    `json:"weighted"`
	Correlated    bool    `json:"correlated_noise"`
	WidebandDMs   int     `json:"wideband_dms"`
}

// Chain is a route from a site's clock to Terrestrial Time, and the TOAs that took it.
type Chain struct {
	Clocks []string `json:"clocks"`
	Tables []string `json:"tables"`
	TOAs   int      `json:"toas"`
	First  float64  `json:"first_mjd"`
	Last   float64  `json:"last_mjd"`
}

// Setup returns the ephemeris, time scale and clocks in use.
func (p *Pulsar) Setup() Setup {
	d := p.dataset
	setup := Setup{
		Ephemeris: p.geometry.ephemeris, TimeScale: "TCB", TimeEphemeris: d.TimeEphemeris, Clock: p.geometry.Clock, Chains: []Chain{},
		Tempo1: d.Tempo1, Weighted: d.Weighted, Correlated: d.Correlated(), WidebandDMs: d.MeasuredDMs,
	}
	if d.TDB {
		setup.TimeScale = "TDB"
	}
	for _, use := range p.geometry.Chains {
		setup.Chains = append(setup.Chains, Chain(use))
	}
	return setup
}
