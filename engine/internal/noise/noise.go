// Package noise is the covariance of a pulsar's residuals:
//
//	C = diag(σ²) + Σ ECORR² u uᵀ + Σ F Φ Fᵀ
//
// Each process is one file, with its parameters and its share of C: a variance for each TOA
// (white.go), one for each epoch u (jitter.go), or a basis F whose coefficients have the
// prior variances Φ. That is as PINT 1.1.8 defines it, after Lentati et al. (2014) and
// van Haasteren & Vallisneri (2014).
package noise

import (
	"errors"
	"iter"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// Kind is a kind of process that has a basis.
type Kind int

// The kinds. A simulation's seed depends on their numbers, so a new one goes last.
const (
	Red Kind = iota
	DM
	Chromatic
	Band
	Group
	Background
	SolarWind
	CommonMode
	NumKinds
)

// definition declares a process.
type definition struct {
	decls []*param.Decl
	read  func(*reader)
}

// definitions lists the processes. A new one is one file and one entry here.
func definitions() []definition {
	return []definition{
		white(), jitter(), red(), dispersion(), chromatic(), band(), group(), background(), solarWind(), subtraction(),
	}
}

// Decls lists the parameters of every process.
func Decls() (decls []*param.Decl) {
	for _, d := range definitions() {
		decls = append(decls, d.decls...)
	}
	return decls
}

// TOA is an arrival time, with the parameters that select it.
type TOA struct {
	Source *tim.TOA
	Time   dd.MJD  // by the site's clock
	Masks  []int32 // the slots of the parameters that select it
}

// Ray is what the timing model has found of a pulse's way to the site.
type Ray struct {
	Freq       float64 // barycentric, MHz; 0 is infinite
	WindColumn float64 // the solar wind's DM for a density of 1 cm⁻³ at 1 AU
}

// Data is what the noise is to cover.
type Data struct {
	TOAs       iter.Seq2[int, TOA]
	First      dd.MJD
	Span       float64 // days
	Dispersion float64 // k_D, for frequencies in MHz
	Arithmetic
}

// Model is the noise that links one TOA to another. It is never modified.
type Model struct {
	Processes []*Process
	Epochs    []Epoch
	// Parameters is what can be estimated, white noise included. Their Names are left for the likelihood to give.
	Parameters []Parameter
}

// Size returns the number of coefficients in all the processes.
func (m *Model) Size() (size int) {
	for _, p := range m.Processes {
		size += p.Size()
	}
	return size
}

// Has reports whether there is a process of some kind.
func (m *Model) Has(kind Kind) bool {
	return slices.ContainsFunc(m.Processes, func(p *Process) bool { return p.Kind == kind })
}

// Correlated reports whether any of the noise is random, and so needs a weighted fit.
func (m *Model) Correlated() bool {
	return len(m.Epochs) > 0 || slices.ContainsFunc(m.Processes, func(p *Process) bool { return !p.Flat })
}

// reader is what the processes are read from, and what they add themselves to.
type reader struct {
	*param.View
	Data
	Model
	aboutFile diag.Warnings
	aboutTOAs diag.Warnings
	err       error
}

func read(view *param.View, data Data) *reader {
	r := &reader{View: view, Data: data}
	for _, d := range definitions() {
		d.read(r)
	}
	return r
}

// Check takes the parameters that the noise would use, and reports what is wrong with them.
func Check(view *param.View) (diag.Warnings, error) {
	r := read(view, Data{TOAs: slices.All([]TOA(nil))})
	return r.aboutFile, r.err
}

// Read returns the noise of some TOAs, and the doubts that Check could not have had.
func Read(view *param.View, data Data) (Model, diag.Warnings) {
	r := read(view, data)
	return r.Model, r.aboutTOAs
}

func (r *reader) fail(p *param.Param, err error) {
	r.err = errors.Join(r.err, p.Pos.Errorf("%s: %v", p.Decl.Name, err))
}

// has reports whether the par file gives all of some lone parameters.
func (r *reader) has(decls ...*param.Decl) bool {
	return !slices.ContainsFunc(decls, func(d *param.Decl) bool { return r.Set.Get(d) == nil })
}

// declare declares a noise parameter. A timing fit holds them all.
func declare(name, unit, about string, valid *param.Range, aliases ...string) *param.Decl {
	return &param.Decl{Name: name, Aliases: aliases, Unit: unit, About: about, Valid: valid, Fixed: true}
}

func selecting(d *param.Decl) *param.Decl {
	d.Selects = true
	return d
}
