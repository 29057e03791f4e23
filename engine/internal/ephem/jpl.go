package ephem

import (
	"encoding/binary"
	"math"

	"tactus/engine/internal/vec"
)

const mjdZero = 2400000.5 // JD

// Byte offsets in the header of JPL's binary format.
const (
	jplDates      = 2652 // first JD, last JD, days in a record
	jplConstants  = 2676 // how many there are
	jplEMRAT      = 2688
	jplLayouts    = 2696 // of twelve series
	jplNumber     = 2840
	jplLibrations = 2844 // the layout of a thirteenth
	jplHeaderSize = 2856 // then come the names of constants past the 400th, and two more layouts
)

// The series in a record.
const (
	jplMercury   = 0
	jplVenus     = 1
	jplEarthMoon = 2
	jplMars      = 3
	jplJupiter   = 4
	jplPluto     = 8
	jplMoon      = 9 // geocentric
	jplSun       = 10
	jplNutations = 11
)

// jplLayout is where a series lies in each record.
type jplLayout struct {
	start int // in float64s, from 0
	terms int
	parts int // the record's span is cut into this many
}

func jplLayoutIn(order binary.ByteOrder, data []byte) jplLayout {
	return jplLayout{intIn(order, data) - 1, intIn(order, data[4:]), intIn(order, data[8:])}
}

func (l jplLayout) plausible() bool {
	return 2 <= l.start && l.start < 1<<20 && 0 < l.terms && l.terms <= 256 && 0 < l.parts && l.parts <= 256
}

func (l jplLayout) end(components int) int { return l.start + components*l.terms*l.parts }

// jplFile is an ephemeris in JPL's binary format: two records of header, then
// records that each hold two Julian dates and every body's series between them.
type jplFile struct {
	*file
	span         span
	count        int // of data records
	recordLength int // in float64s
	layouts      [jplNutations]jplLayout
	records      cache[*jplRecord]

	// readRecord, which the cache calls for one record at a time, works in these.
	stored []byte
	values []float64
}

// jplRecord holds the coefficients of each series, part after part.
type jplRecord [jplNutations][]vec.Vec

// identifyJPL returns the byte order and DE number of a JPL header, if it is one.
func identifyJPL(header []byte) (order binary.ByteOrder, number int, ok bool) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		// INPOP borrows the format as number 100, and may use other units.
		number := intIn(order, header[jplNumber:])
		if 100 < number && number < 1000 && jplLayoutIn(order, header[jplLayouts:]).start == 2 {
			return order, number, true
		}
	}
	return nil, 0, false
}

func openJPL(f *file) (*Ephemeris, error) {
	header, err := f.bytesAt(0, jplHeaderSize)
	if err != nil {
		return nil, err
	}
	var ok bool
	f.order, _, ok = identifyJPL(header)
	if !ok {
		return nil, f.Errorf("this is not an ephemeris in JPL's binary format")
	}
	j := &jplFile{file: f}
	if err := j.readDates(header); err != nil {
		return nil, err
	}
	if err := j.readLayouts(header); err != nil {
		return nil, err
	}
	if err := f.need(j.offset(j.count)); err != nil {
		return nil, err
	}
	emrat := floatIn(f.order, header[jplEMRAT:])
	if !(math.Abs(emrat-81.3) < 0.01) {
		return nil, f.Errorf("the header is damaged: the Earth–Moon mass ratio is %g", emrat)
	}

	e := &Ephemeris{span: j.span}
	e.bodies[earth] = []term{j.term(jplEarthMoon, 1), j.term(jplMoon, -1/(1+emrat))}
	e.bodies[sun] = []term{j.term(jplSun, 1)}
	e.bodies[venus] = []term{j.term(jplVenus, 1)}
	for body := jupiter; body <= neptune; body++ {
		e.bodies[body] = []term{j.term(jplJupiter+body-jupiter, 1)}
	}
	return e, nil
}

func (j *jplFile) readDates(header []byte) error {
	j.span.first = floatIn(j.order, header[jplDates:]) - mjdZero
	j.span.last = floatIn(j.order, header[jplDates+8:]) - mjdZero
	step := floatIn(j.order, header[jplDates+16:])
	count, whole := wholeNumber((j.span.last - j.span.first) / step)
	if !j.span.plausible() || !whole || count == 0 {
		return j.Errorf("the header is damaged: it gives %v in steps of %g days", j.span, step)
	}
	j.count = count
	return nil
}

// readLayouts also finds the record length, which the header does not state.
func (j *jplFile) readLayouts(header []byte) error {
	for i := range j.layouts {
		j.layouts[i] = jplLayoutIn(j.order, header[jplLayouts+12*i:])
		if !j.layouts[i].plausible() {
			return j.Errorf("the header is damaged: it does not say where body %d lies in a record", i+1)
		}
		j.recordLength = max(j.recordLength, j.layouts[i].end(3))
	}
	// The other series are optional, and their layouts may be stray bytes. A real
	// one starts where the one before ends.
	extend := func(data []byte, components int) {
		if l := jplLayoutIn(j.order, data); l.plausible() && l.start == j.recordLength {
			j.recordLength = l.end(components)
		}
	}
	extend(header[jplLayouts+12*jplNutations:], 2)
	extend(header[jplLibrations:], 3)
	extraNames := max(0, int64(intIn(j.order, header[jplConstants:]))-400)
	later, err := j.bytesAt(jplHeaderSize+6*extraNames, 24)
	if err != nil {
		return err
	}
	extend(later, 3)      // the spin of the lunar mantle
	extend(later[12:], 1) // TT − TDB
	return nil
}

func (j *jplFile) offset(record int) int64 { return (int64(record) + 2) * 8 * int64(j.recordLength) }

func (j *jplFile) term(series int, weight float64) term {
	layout := j.layouts[series]
	return term{weight / kmPerLightSecond, func(mjd float64) (piece, error) {
		index, whole := j.span.divide(j.count, mjd)
		record, err := j.records.get(index, j.readRecord)
		if err != nil {
			return piece{}, err
		}
		i, part := whole.divide(layout.parts, mjd)
		return pieceOver(part, record[series][i*layout.terms:][:layout.terms]), nil
	}}
}

func (j *jplFile) readRecord(index int) (*jplRecord, error) {
	var err error
	j.stored, err = j.bytesIn(j.stored, j.offset(index), 8*j.recordLength)
	if err != nil {
		return nil, err
	}
	j.values = j.appendFloats(j.values[:0], j.stored)
	values := j.values
	step := (j.span.last - j.span.first) / float64(j.count)
	want := span{j.span.first + float64(index)*step, j.span.first + float64(index+1)*step}
	if got := (span{values[0] - mjdZero, values[1] - mjdZero}); got != want {
		return nil, j.Errorf("the record for %v is damaged: it is dated %v", want, got)
	}
	var record jplRecord
	for series, layout := range j.layouts {
		if series == jplMercury || series == jplMars || series == jplPluto { // which no delay needs
			continue
		}
		record[series] = make([]vec.Vec, 0, layout.terms*layout.parts)
		for start := layout.start; start < layout.end(3); start += 3 * layout.terms {
			var ok bool
			record[series], ok = appendVectors(record[series], values[start:start+3*layout.terms])
			if !ok {
				return nil, j.Errorf("the record for %v is damaged: a coefficient is out of range", want)
			}
		}
	}
	return &record, nil
}
