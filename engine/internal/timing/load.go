package timing

import (
	"context"
	"errors"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// Load joins a model to its TOAs, and computes all that does not depend on the parameters.
func Load(ctx context.Context, data *Data, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	return (&Pulsar{data: data}).With(ctx, m, toas, options)
}

// LoadPlan is Load for TOAs that are yet to be simulated. It takes the given ones, whatever
// START and FINISH say, and does not judge their uncertainties or their residuals.
func LoadPlan(ctx context.Context, data *Data, m *Model, toas *tim.File, used []int) (*Pulsar, error) {
	p := &Pulsar{data: data, model: m, toas: toas, used: used}
	return p, p.bind(ctx, modelCompleted)
}

// With is Load on the same data. It keeps p's geometry if that serves.
func (p *Pulsar) With(ctx context.Context, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	file := diag.Pos{File: toas.Name}
	if len(toas.TOAs) == 0 {
		return nil, file.Errorf("there are no TOAs")
	}
	used := usedTOAs(m, toas)
	if len(used) == 0 {
		return nil, file.Errorf("every TOA is deleted, cut, or outside START and FINISH")
	}
	next := &Pulsar{
		data: p.data, model: m, toas: toas, options: options, used: used,
		geometry: p.geometry, dataset: p.dataset,
	}
	if err := next.bind(ctx, modelCompleted); err != nil {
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
		early := cuts(start) && toa.Time().DaysSince(dd.MJD(start.Value)) < -slack
		late := cuts(finish) && toa.Time().DaysSince(dd.MJD(finish.Value)) > slack
		if toa.Used() && !early && !late {
			used = append(used, i)
		}
	}
	return used
}

// cuts reports whether a START or FINISH line leaves TOAs out. Without its flag it only describes them.
func cuts(limit *param.Param) bool { return limit != nil && limit.Flag == param.Free }

// completion says whether a model gains what follows from its TOAs, such as a JUMP for each pair in the tim file.
type completion bool

const (
	modelAsItIs    completion = false
	modelCompleted completion = true
)

// bind joins the TOAs in use to the model. It computes their geometry, unless p's serves.
func (p *Pulsar) bind(ctx context.Context, complete completion) error {
	sites, err := p.data.Sites()
	if err != nil {
		return err
	}
	events, err := p.events(sites)
	if err != nil {
		return err
	}
	if !p.geometry.serves(p.model.set.Settings.Settings, p.used, events) {
		p.geometry, err = p.locate(ctx, events)
		if err != nil {
			return err
		}
	}
	toas := make([]model.TOA, len(events))
	for row, index := range p.used {
		toas[row] = model.TOA{
			Source: &p.toas.TOAs[index], Index: index,
			Time: events[row].Time, Site: events[row].Site, Point: p.geometry.pointOf(index),
		}
	}
	if complete {
		set, err := p.model.set.Complete(p.toas, spanOf(events))
		if err != nil {
			return err
		}
		p.model = ModelOf(set)
	}
	choices := model.Choices{Off: p.options.Off}
	if p.data.IsFirstEdition() {
		choices.Arithmetic = noise.FirstRelease
	}
	p.dataset, err = model.Bind(ctx, p.model.set.Set, p.toas, toas, sites, choices, p.dataset)
	if err != nil {
		return err
	}
	p.warnings = slices.Concat(
		p.model.set.Warnings, p.toas.Warnings, p.geometry.Warnings, p.dataset.Warnings, p.ambiguousSites(sites))
	return nil
}

// spanOf returns the days from the first event to the last.
func spanOf(events []geometry.Event) float64 {
	first := events[0].Time.Float64()
	last := first
	for _, event := range events {
		first = min(first, event.Time.Float64())
		last = max(last, event.Time.Float64())
	}
	return last - first
}

// events returns the site and time of each TOA in use. The error names each unknown site once.
func (p *Pulsar) events(sites *earth.Sites) ([]geometry.Event, error) {
	const maxFaults = 20
	hasPosition := p.model.set.Get(model.RAJ) != nil || p.model.set.Get(model.ELONG) != nil
	events := make([]geometry.Event, len(p.used))
	var faults []error
	seen := map[string]*earth.Site{}
	for row, index := range p.used {
		toa := &p.toas.TOAs[index]
		if row > 0 && toa.Site == p.toas.TOAs[p.used[row-1]].Site {
			events[row] = geometry.Event{Site: events[row-1].Site, Time: toa.Time()}
			continue
		}
		site, again := seen[toa.Site]
		if !again {
			site, _ = sites.Find(toa.Site)
			seen[toa.Site] = site
			if site == nil && len(faults) < maxFaults {
				faults = append(faults, toa.Pos.Errorf("%s", model.UnknownSite(sites, toa.Site)))
			}
		}
		if site != nil && !site.Barycentre && !hasPosition {
			return nil, p.model.set.Pos().Errorf("the position is missing: give RAJ and DECJ, or ELONG and ELAT")
		}
		events[row] = geometry.Event{Site: site, Time: toa.Time()}
	}
	return events, errors.Join(faults...)
}

func (p *Pulsar) checkUncertainties() error {
	const least, most = 1e-18, 1e18 // seconds
	if !p.dataset.Weighted {
		return nil
	}
	for i := range p.dataset.TOAs {
		toa := &p.dataset.TOAs[i]
		if !(toa.Err > least && toa.Err < most) {
			return toa.Source.Pos.Errorf(
				"this TOA's uncertainty is %g µs, so it cannot be weighted; give it one, or set MODE 0", toa.Err*1e6)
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
