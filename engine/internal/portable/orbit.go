package portable

import (
	"tactus/engine/dd"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
)

func (r *reviewer) orbitModel() string {
	if line := r.Get(binary.Model); line != nil {
		return line.Word
	}
	return ""
}

// element returns a value of the first companion's orbit, or 0.
func (r *reviewer) element(d *param.Decl) float64 {
	if slot := r.Slot(d, 1); slot >= 0 {
		return r.Params[slot].Value.Float64()
	}
	return 0
}

// orbit describes the first companion's orbit, however the file expresses it. With none it is zero.
func (r *reviewer) orbit() binary.Summary {
	if orbits := convert.Orbits(r.View(r.Values(), nil)); len(orbits) > 0 {
		return orbits[0]
	}
	return binary.Summary{}
}

// restating gives the first companion's orbit a value, whether or not it had one.
func restating(d *param.Decl, value float64) Change {
	return func(f Files) (Files, error) {
		f, err := without(oneOf(d))(f)
		if err != nil {
			return f, err
		}
		f.Set, err = f.Set.WithLines(param.Line(d.Name, d.Written(dd.New(value))))
		return f, err
	}
}
