package binary

import (
	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// BT_piecewise is BT in which a range of dates may have an epoch and a size of its own. Between XR1_k and XR2_k:
//
//	T0 = T0X_k,  A1 = A1X_k
//
// Either may be left out. The time at the barycentre decides whether a TOA is within a piece.
//
// Source: as PINT 1.1.8 defines it.

// The parameters of a piece.
var (
	pieceStart = element("XR1_", "MJD", "Start of a piece, in BT_piecewise", 0, numbered, fromZero, epoch, fixed)
	pieceEnd   = element("XR2_", "MJD", "Its end", 0, numbered, fromZero, epoch, fixed)
	pieceEpoch = element("T0X_", "MJD", "T0 within it", 0, numbered, fromZero, epoch)
	pieceSize  = element("A1X_", "lt-s", "A1 within it", 1, numbered, fromZero)
)

func fromZero(d *param.Decl) { d.First = 0 }

// piece is one range of dates. The zero piece changes nothing.
type piece struct {
	start, end  dd.MJD
	epoch, size param.Ref
}

type pieces []piece

func (r *reader) readPieces() (all pieces, err error) {
	if r.model != "BT_piecewise" {
		return nil, nil
	}
	for _, k := range r.view.Indices(pieceStart) {
		end := r.view.Member(pieceEnd, k)
		if !end.Given {
			return nil, param.Missing(r.line.Errorf("%s needs %s", pieceStart.Key(k), pieceEnd.Key(k)), pieceEnd.Key(k))
		}
		all = append(all, piece{
			start: r.view.Member(pieceStart, k).MJD(), end: end.MJD(),
			epoch: r.view.Member(pieceEpoch, k), size: r.view.Member(pieceSize, k),
		})
	}
	return all, nil
}

// at returns the piece that holds a time, or nil.
func (all pieces) at(arrival dd.MJD) *piece {
	for i := range all {
		if arrival.Cmp(all[i].start) > 0 && arrival.Cmp(all[i].end) <= 0 {
			return &all[i]
		}
	}
	return nil
}

// apply puts the piece's size in el, and returns the epoch that holds within it.
func (p *piece) apply(el *elements, epoch dd.MJD) dd.MJD {
	if p.size.Given {
		el[elX] = p.size.Value
	}
	if p.epoch.Given {
		return p.epoch.MJD()
	}
	return epoch
}

// partials moves the derivatives of the elements that the piece replaces to its own parameters.
func (p *piece) partials(in *instant, row param.Row, weight float64) {
	if p.size.Given {
		row.Add(p.size, weight*in.by[elX])
		in.by[elX] = 0
	}
	if p.epoch.Given {
		row.Add(p.epoch, weight*in.by[elEpoch]*units.Day)
		in.by[elEpoch] = 0
	}
}
