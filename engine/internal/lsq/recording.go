package lsq

import (
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// recording is what a live observer gave for every TOA at one state.
type recording struct {
	times, dms []recordedRow
	rays       []noise.Ray
}

type recordedRow struct {
	residual float64
	places   []int32 // of the partials that are not zero
	partials []float64
}

// maxRecorded is the most partials that are kept: 120 MB of them.
const maxRecorded = 10_000_000

// record observes every TOA at a state. It returns nil if that would take too much memory.
func (s *System) record(state *State) (*recording, error) {
	toas := s.Data.TOAs
	if s.measurements()*(s.size()-s.sparse) > maxRecorded {
		return nil, nil
	}
	e, err := s.Data.Evaluator(state.Values, s.places)
	if err != nil {
		return nil, err
	}
	o := live{e, toas, state}
	row := s.newRow()
	r := &recording{make([]recordedRow, len(toas)), make([]recordedRow, len(toas)), make([]noise.Ray, len(toas))}
	for i := range toas {
		r.times[i].residual, r.rays[i] = o.time(i, row)
		r.times[i].take(row)
		if toas[i].DMErr > 0 {
			r.dms[i].residual = o.dm(i, row)
			r.dms[i].take(row)
		}
	}
	return r, nil
}

// take moves the partials out of row.
func (r *recordedRow) take(row param.Row) {
	for place := 1; place < len(row); place++ {
		if row[place] != 0 {
			r.places = append(r.places, int32(place))
			r.partials = append(r.partials, row[place])
		}
	}
	clear(row)
}

func (r *recordedRow) addTo(row param.Row) (residual float64) {
	for k, place := range r.places {
		row[place] += r.partials[k]
	}
	return r.residual
}

func (r *recording) time(toa int, row param.Row) (residual float64, ray noise.Ray) {
	return r.times[toa].addTo(row), r.rays[toa]
}

func (r *recording) dm(toa int, row param.Row) float64 { return r.dms[toa].addTo(row) }
