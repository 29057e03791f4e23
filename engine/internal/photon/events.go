// Package photon gives X-ray and gamma-ray photons their pulse phase, tests them for a pulse, and makes TOAs from them.
//
// A Reader reads a mission's event and orbit files. A Folder evaluates the timing model at each photon. The photons
// that a Cut keeps go to the H-test, to a Template, and to Arrivals.
package photon

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/fits"
	"tactus/engine/internal/vec"
	"tactus/internal/base/text"
)

// Events is the photons of one event file, with a value for each of its rows.
type Events struct {
	File    string
	Mission string // TELESCOP, in upper case
	Frame   Frame
	Time    []float64 // as in the file
	Weight  []float64 // nil if no column was asked for
	Energy  []float64 // in EnergyUnit; nil if the file has none
	// EnergyUnit is keV or MeV, or Channel where the mission's gain is not known.
	EnergyUnit string
	// WeightColumns names the columns that look like weights or, with none, the weights that can be calculated.
	WeightColumns []string
	Warnings      diag.Warnings

	axis   timeAxis
	header fits.Header // the table's cards, then the primary HDU's
	good   intervals   // nil if the file has no good time intervals
}

// Reader reads event files and orbit files.
type Reader struct {
	Clocks  func() (*clock.Graph, error) // for the leap seconds, if a file is in UTC
	Weights string                       // the column of the photons' weights, or CalculatedWeights; "" for none
	Pulsar  vec.Vec                      // its direction, for calculated weights; zero if it is not known
}

// rowsPerCheck is how many rows are read between looks at the context.
const rowsPerCheck = 1 << 16

// eachHDU visits a file's extensions. The header that it passes on has the primary HDU's cards after the extension's.
func eachHDU(name string, file io.Reader, visit func(*fits.HDU, fits.Header) error) error {
	var primary fits.Header
	r, err := fits.NewReader(file)
	for err == nil {
		var hdu *fits.HDU
		hdu, err = r.Next()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
		case hdu.Index == 0:
			primary = hdu.Header
		case hdu.IsTable():
			err = visit(hdu, slices.Concat(hdu.Header, primary))
		}
	}
	return inFile(name, err)
}

func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

// holdsEvents reports whether a table is a list of photons.
func holdsEvents(hdu *fits.HDU) bool {
	class := strings.ToUpper(hdu.Header.Text("HDUCLAS1"))
	return strings.HasPrefix(hdu.Name, "EVENT") || strings.HasPrefix(class, "EVENT") || hdu.Name == "XTE_SE"
}

// Events reads the first list of photons in a file, and its good time intervals.
func (r Reader) Events(ctx context.Context, name string, file io.Reader) (*Events, error) {
	e := &Events{File: name}
	var others []string
	err := eachHDU(name, file, func(hdu *fits.HDU, header fits.Header) error {
		switch {
		case holdsEvents(hdu) && e.header == nil:
			e.header = header
			return r.readPhotons(ctx, e, hdu)
		case holdsEvents(hdu):
			e.warn(diag.PhotonsLeftOut, "only the first list of events is read, and not %v", hdu)
		case holdsGoodTimes(hdu) && e.header != nil:
			return r.readGoodTimes(e, hdu)
		}
		others = append(others, hdu.Name)
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case e.header == nil:
		return nil, inFile(name, errors.New("it has no table of EVENTS"+whatItHas(others)))
	case len(e.Time) == 0:
		return nil, inFile(name, errors.New("its table of events is empty; check the filters that made it"))
	}
	return e, nil
}

// whatItHas says what a file with the wrong tables seems to be.
func whatItHas(tables []string) string {
	has := func(names ...string) bool {
		return slices.ContainsFunc(tables, func(table string) bool { return slices.Contains(names, table) })
	}
	switch {
	case has("SUBINT"):
		return "; it is a PSRFITS archive, which the tool toas reads"
	case has("EVENTS", "XTE_SE"):
		return "; it is an event file, and the mission supplies the orbit separately"
	case slices.ContainsFunc(tables, isOrbitName):
		return "; it is an orbit file, which goes after --orbit"
	case has("RATE", "XTE_SA", "SPECTRUM"):
		return "; it holds binned counts, so go back to the event file that it was made from"
	case len(tables) == 0:
		return ", nor any other table"
	}
	return fmt.Sprintf("; its tables are %.200s", text.List(tables))
}

func (r Reader) readPhotons(ctx context.Context, e *Events, hdu *fits.HDU) error {
	table, err := hdu.Table()
	if err != nil {
		return err
	}
	time := table.Column("TIME")
	if time == nil {
		return fmt.Errorf("%v has no TIME column", hdu)
	}
	e.Mission = missionOf(e.header)
	e.axis, err = r.timeAxis(e.header, time)
	if err != nil {
		return err
	}
	if err := e.readFrame(); err != nil {
		return err
	}
	energy := energyScaleOf(table, e.header)
	e.EnergyUnit = energy.unit
	e.WeightColumns = likelyWeights(table)
	if e.WeightColumns == nil && allowsLATWeights(table, e.Mission, energy) {
		e.WeightColumns = []string{CalculatedWeights}
	}
	weight, err := r.weigher(e, table, energy)
	if err != nil {
		return err
	}
	for table.Next() {
		e.Time = append(e.Time, table.Float(time))
		if weight != nil {
			e.Weight = append(e.Weight, weight())
		}
		if energy.column != nil {
			e.Energy = append(e.Energy, energy.of(table.Float(energy.column)))
		}
		if len(e.Time)%rowsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if err := table.Err(); err != nil {
		return err
	}
	return e.checkWeights(r.Weights)
}

// checkWeights refuses a column that does not hold probabilities.
func (e *Events) checkWeights(column string) error {
	const rounding = 1e-5
	for row, weight := range e.Weight {
		if weight < 0 || weight > 1+rounding {
			return fmt.Errorf("the column %s holds %.6g in row %d, but a weight is a probability, from 0 to 1",
				column, weight, row+1)
		}
	}
	return nil
}

// missionOf returns one name for each mission.
func missionOf(header fits.Header) string {
	name := strings.ToUpper(header.Text("TELESCOP"))
	switch name {
	case "GLAST":
		return "FERMI"
	case "XTE":
		return "RXTE"
	case "AXAF":
		return "CHANDRA"
	}
	return name
}

// likelyWeights finds the columns that are named for a weight or, as Fermi's gtsrcprob names them, for a source.
func likelyWeights(table *fits.Table) (names []string) {
	for _, c := range table.Columns {
		name := strings.ToUpper(c.Name)
		mentions := func(word string) bool { return strings.Contains(name, word) }
		isReal := c.Type == 'E' || c.Type == 'D'
		if isReal && slices.ContainsFunc([]string{"WEIGHT", "PROB", "PSR", "FGL"}, mentions) {
			names = append(names, c.Name)
		}
	}
	return names
}

func noSuchColumn(table *fits.Table, name string, likely []string) error {
	if likely != nil {
		return fmt.Errorf("it has no column %.40q; for weights, try %s", name, text.List(likely))
	}
	var all []string
	for _, c := range table.Columns {
		all = append(all, c.Name)
	}
	return fmt.Errorf("it has no column %.40q; its columns are %.400s", name, text.List(all))
}

func (e *Events) warn(code diag.Code, format string, args ...any) {
	e.Warnings.Add(e.pos().Warn(code, format, args...))
}

func (e *Events) pos() diag.Pos { return diag.Pos{File: e.File} }
