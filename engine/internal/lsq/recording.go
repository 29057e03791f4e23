package lsq

import (
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// recording is what a live observer gave for every TOA at one state.
type recording struct {
	times, dms []recordedRow
	rays       []noise.Ray
	partials   []partial // those that are not zero, row after row, so that they are read in one stream
}

type partial struct {
	place int
	value float64
}

type recordedRow struct {
	residual   float64
	first, end int // of its partials
}

// maxRecorded is the most partials that are kept: 160 MB of them.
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
	r := &recording{
		times: make([]recordedRow, len(toas)), dms: make([]recordedRow, len(toas)), rays: make([]noise.Ray, len(toas)),
		partials: make([]partial, 0, s.measurements()*(s.size()-s.sparse+1)),
	}
	for i := range toas {
		r.times[i].residual, r.rays[i] = o.time(i, row)
		r.take(&r.times[i], row)
		if toas[i].DMErr > 0 {
			r.dms[i].residual = o.dm(i, row)
			r.take(&r.dms[i], row)
		}
	}
	return r, nil
}

// take moves the partials out of row.
func (r *recording) take(to *recordedRow, row param.Row) {
	to.first = len(r.partials)
	for place := 1; place < len(row); place++ {
		if row[place] != 0 {
			r.partials = append(r.partials, partial{place, row[place]})
		}
	}
	to.end = len(r.partials)
	clear(row)
}

func (r *recording) replay(from *recordedRow, row param.Row) (residual float64) {
	for _, p := range r.partials[from.first:from.end] {
		row[p.place] += p.value
	}
	return from.residual
}

func (r *recording) time(toa int, row param.Row) (residual float64, ray noise.Ray) {
	return r.replay(&r.times[toa], row), r.rays[toa]
}

func (r *recording) dm(toa int, row param.Row) float64 { return r.replay(&r.dms[toa], row) }
