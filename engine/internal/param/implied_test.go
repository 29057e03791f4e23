package param_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/internal/base/format"
	"tactus/internal/dev/fixture"
)

func read(text []byte) (*param.Set, error) {
	file, err := par.Parse("model.par", text)
	if err != nil {
		return nil, err
	}
	return model.Catalogue().Read(file)
}

// allows reports whether a parameter may have a value.
func allows(d *param.Decl, x float64) bool {
	switch {
	case d.Form == param.Hours:
		return x > 0 && x < 86400
	case d.Form == param.Degrees:
		return math.Abs(x) < 324000
	}
	return d.Valid == nil || x > d.Valid.Min && x < d.Valid.Max
}

// sizes returns a number of each decade from 1e-30 to 1e6, and those at which a unit changes.
func sizes(random *rand.Rand) (all []float64) {
	for exponent := -30; exponent <= 6; exponent++ {
		power := math.Pow10(exponent)
		all = append(all, power, -math.Nextafter(power, 1e9), power*(1+9*random.Float64()))
	}
	return all
}

func TestEveryValueReadsBackAtEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	tried := 0
	for _, group := range model.Catalogue().Groups {
		for _, d := range group.Decls {
			if !d.Numeric() {
				continue
			}
			set := fixture.Must(read([]byte(d.Example())))(t)
			for _, x := range sizes(random) {
				if !allows(d, x) {
					continue
				}
				tried++
				sigma := math.Abs(x) * math.Pow(10, 3-12*random.Float64())
				if fault := roundTrip(set, x, sigma); fault != "" {
					t.Errorf("%s = %g ± %g: %s", d.Name, x, sigma, fault)
				}
			}
		}
	}
	if tried < 10_000 {
		t.Errorf("only %d values were tried", tried)
	}
}

// roundTrip writes a value as a fit does, and says where it then differs from what was meant.
func roundTrip(set *param.Set, x, sigma float64) (fault string) {
	p := set.Params[0]
	p.Value, p.Sigma, p.Flag, p.Word = dd.New(x), sigma, param.Free, ""
	changed, err := set.Changed(map[int]param.Param{0: p})
	if err != nil {
		return err.Error()
	}
	written := changed.File().Bytes()
	again, err := read(written)
	if err != nil {
		return err.Error()
	}
	back := again.Params[0]
	tolerance := 1e-15 * math.Abs(x)
	sexagesimal := p.Decl.Form == param.Hours || p.Decl.Form == param.Degrees
	if sexagesimal {
		tolerance += 1e-11
	}
	if math.Abs(back.Value.Float64()-x) > tolerance || math.Abs(back.Sigma/sigma-1) > 1e-5 {
		return fmt.Sprintf("%q reads back as %s ± %g", written, back.Text(), back.Sigma)
	}
	edited, err := again.WithText(0, back.Text())
	if err != nil || math.Abs(edited.Params[0].Value.Float64()-x) > tolerance {
		return fmt.Sprintf("setting it to its own text %s changes it (%v)", back.Text(), err)
	}
	if sexagesimal {
		return ""
	}
	text, _ := strconv.ParseFloat(back.Text(), 64) // as in JSON
	cell := format.ToSigma(back.Text(), back.Sigma)
	rounded, _ := strconv.ParseFloat(cell, 64)
	if math.Abs(text-x) > tolerance || math.Abs(rounded-x) > sigma/10 {
		return fmt.Sprintf("its text is %s, and a table has %s", back.Text(), cell)
	}
	return ""
}

func TestARateNearTheLimitOfTheImpliedUnitIsDoubted(t *testing.T) {
	for value, want := range map[string]bool{"-3.03e-7": true, "-303000": false, "-2.4": false, "-2.4e-12": false} {
		set := fixture.Must(read([]byte("PBDOT " + value)))(t)
		if doubted := len(set.Warnings) == 1 && set.Warnings[0].Code == diag.ImpliedUnit; doubted != want {
			t.Errorf("PBDOT %s: %v", value, set.Warnings)
		}
	}
}
