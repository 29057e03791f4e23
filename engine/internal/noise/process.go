package noise

import (
	"math/rand/v2"

	"tactus/engine/dd"
)

// Process is a random function of time, as a sum over a basis. Each basis function is scaled
// by its coefficient's prior width, so that the coefficients have unit variance.
type Process struct {
	Kind Kind
	Flat bool // the coefficients have no prior, and each takes a degree of freedom

	basis
	respond func(TOA, Ray) Response
}

// Response is what a value of 1 of a process adds to a TOA's measurements.
type Response struct {
	Delay float64 // seconds
	DM    float64 // to the DM measured with a wideband TOA, pc cm⁻³
}

type basis interface {
	// Size returns the number of basis functions.
	Size() int
	// Fill writes each basis function's value at a time, multiplied by scale, into row.
	Fill(row []float64, t dd.MJD, scale float64)
}

// Response returns how a TOA responds to the process.
func (p *Process) Response(toa TOA, ray Ray) Response { return p.respond(toa, ray) }

// Delay returns the process's delay of a TOA for the given coefficients, in seconds. row is
// for it to work in, and is as long as they are.
func (p *Process) Delay(toa TOA, ray Ray, coefficients, row []float64) (delay float64) {
	response := p.respond(toa, ray).Delay
	if response == 0 {
		return 0
	}
	p.Fill(row, toa.Time, response)
	for j, coefficient := range coefficients {
		delay += coefficient * row[j]
	}
	return delay
}

// Draw returns coefficients at random from the prior. The process must not be Flat.
func (p *Process) Draw(random *rand.Rand) []float64 {
	coefficients := make([]float64, p.Size())
	for k := 0; k < len(coefficients); k += 2 {
		// The order and the sign are those of Re((a + ib) exp(iθ)), which stored seeds rely on.
		coefficients[k+1] = random.NormFloat64()
		coefficients[k] = -random.NormFloat64()
	}
	return coefficients
}

// achromatic is the response to a process in seconds.
func achromatic(TOA, Ray) Response { return Response{Delay: 1} }

// dispersed returns the response to a DM.
func dispersed(dm, dispersion float64, ray Ray) Response {
	if ray.Freq == 0 {
		return Response{DM: dm}
	}
	return Response{Delay: dm / (dispersion * ray.Freq * ray.Freq), DM: dm}
}

// only returns the response to a process in seconds that touches some TOAs alone.
func only(selected func(TOA) bool) func(TOA, Ray) Response {
	return func(toa TOA, _ Ray) Response {
		if selected(toa) {
			return Response{Delay: 1}
		}
		return Response{}
	}
}
