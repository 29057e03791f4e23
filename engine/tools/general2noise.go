package tools

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/dd"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
)

// The names of general2 for the correlated noise. Its basis functions extend each signal to the
// TOAs that the fit left out.

func (c *signalTable) addNoise() {
	// The signals are those of the fitted model, and their uncertainties allow for its parameters'.
	values := sync.OnceValue(func() []float64 { return c.coefficients(nil).Values })
	harmonics := sync.OnceValue(c.harmonics)
	signal := func(kinds []noise.Kind) quantity {
		coefficients := values()
		return c.ofBasis(kinds, func(basis []float64) float64 { return floats.Dot(basis, coefficients) })
	}
	for name, kinds := range map[string][]noise.Kind{
		"tnrn": {noise.Red, noise.Band, noise.Group}, "tndm": {noise.DM}, "tnchrom": {noise.Chromatic},
	} {
		c.formatted(name, func() quantity { return signal(kinds) })
		c.formatted(name+"err", func() quantity { return c.ofBasis(kinds, harmonics().uncertainty) })
	}
	var subtracted []noise.Kind
	for kind := range noise.NumKinds {
		if noise.Subtracted(c.dataset.Set, kind) {
			subtracted = append(subtracted, kind)
		}
	}
	c.formatted("posttn", func() quantity {
		if len(subtracted) == 0 {
			return c.fromFirst(c.fromFirstFitted(c.postFit()))
		}
		return c.fromFirst(c.aboutMean(c.postFit().plus(-1, signal(subtracted))))
	})
	c.formatted("avgres", func() quantity { return alwaysZero })
	c.formatted("avgerr", func() quantity { return alwaysZero })
}

// harmonic is a pair of Fourier coefficients, taken as those of a cosine and a sine from PEPOCH.
type harmonic struct {
	column             int     // of the first of the pair
	x, y               float64 // the cosine's unit vector in the plane of the pair
	cosSigma, sinSigma float64
}

type harmonics []harmonic

// uncertainty adds each cosine's and sine's in quadrature. As in tempo2, it leaves out their covariances.
func (all harmonics) uncertainty(basis []float64) float64 {
	var variance float64
	for _, h := range all {
		a, b := basis[h.column], basis[h.column+1]
		cosine, sine := (a*h.x+b*h.y)*h.cosSigma, (b*h.x-a*h.y)*h.sinSigma
		variance += cosine*cosine + sine*sine
	}
	return math.Sqrt(variance)
}

// harmonics lists those of the power laws. Their uncertainties are scaled as the fit's are.
func (c *signalTable) harmonics() (all harmonics) {
	var slots []int
	scale := 1.0
	if f := c.residuals.fit; f != nil {
		for slot, p := range f.Parameters {
			if p.Fitted {
				slots = append(slots, slot)
			}
		}
		if !c.w.unscaled && f.Dof > 0 {
			scale = math.Sqrt(f.Chi2 / float64(f.Dof))
		}
	}
	root := c.coefficients(slots).Root
	if root == nil {
		return nil
	}
	sigma := func(column int, x, y float64) float64 {
		along := floats.ScaleTo(make([]float64, len(root[column])), x, root[column])
		floats.AddScaled(along, y, root[column+1])
		return scale * floats.Norm(along, 2)
	}
	epoch, _ := c.model.Parameter("PEPOCH")
	first := 0
	for _, p := range c.dataset.Noise.Processes {
		atEpoch := make([]float64, p.Size())
		p.Fill(atEpoch, dd.MJD(epoch.Number), 1)
		for k := 0; k+1 < len(atEpoch) && !p.Flat; k += 2 {
			y, x := math.Sincos(math.Atan2(atEpoch[k+1], atEpoch[k]))
			all = append(all, harmonic{first + k, x, y, sigma(first+k, x, y), sigma(first+k, -y, x)})
		}
		first += p.Size()
	}
	return all
}

func (c *signalTable) coefficients(free []int) (found lsq.Coefficients) {
	if c.dataset.Noise.Size() == 0 {
		return found
	}
	system, err := lsq.NewSystem(c.dataset, free)
	if err == nil {
		found, err = system.Coefficients(c.ctx)
	}
	c.fail(err)
	return found
}

// ofBasis returns a function of each row's basis functions, of which all but some kinds' are zero.
func (c *signalTable) ofBasis(kinds []noise.Kind, of func(basis []float64) float64) quantity {
	basis := make([]float64, c.dataset.Noise.Size())
	return c.quantity(func(s *model.Signal) float64 {
		clear(basis)
		rest := basis
		for _, p := range c.dataset.Noise.Processes {
			if slices.Contains(kinds, p.Kind) {
				p.Fill(rest[:p.Size()], s.Time, p.Response(s.ForNoise(), s.Ray()).Delay)
			}
			rest = rest[p.Size():]
		}
		return of(basis)
	})()
}

// fromFirstFitted puts the first TOA of the fit at zero, as tempo2 has it before it takes off a mean.
func (l *general2Table) fromFirstFitted(residual quantity) quantity {
	first := l.firstFitted()
	return func(row int) dd.Float { return residual(row).Sub(residual(first)) }
}

func (l *general2Table) aboutMean(residual quantity) quantity {
	if l.err != nil {
		return alwaysZero
	}
	var sum dd.Float
	for row := range l.rows {
		sum = sum.Add(residual(row))
	}
	mean := sum.DivFloat(float64(len(l.rows)))
	return func(row int) dd.Float { return residual(row).Sub(mean) }
}
