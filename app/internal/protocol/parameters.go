package protocol

import (
	"encoding/binary"
	"math"
)

// A model with DMX ranges has hundreds of parameters. As JSON they took longer to send than all of its TOAs.

// fields hands each field of p to the function for its type, in a fixed order.
func (p *Parameter) fields(text func(*string), number func(*float64), whole func(*int), flag func(*bool)) {
	for _, field := range [...]*string{
		&p.Name, &p.Label, &p.Value, &p.Unit, &p.Description, &p.Group, &p.Ends[0], &p.Ends[1],
	} {
		text(field)
	}
	for _, field := range [...]*float64{&p.Sigma, &p.Dates.Start, &p.Dates.Finish} {
		number(field)
	}
	whole(&p.TOAs.From)
	whole(&p.TOAs.To)
	for _, field := range [...]*bool{&p.Free, &p.Fittable, &p.IsEnd} {
		flag(field)
	}
}

func packParameters(rows []Parameter) []byte {
	const usualSize = 128 // bytes
	data := make([]byte, 0, usualSize*len(rows))
	whole := func(n *int) { data = binary.AppendUvarint(data, uint64(*n)) }
	number := func(x *float64) { data = binary.LittleEndian.AppendUint64(data, math.Float64bits(*x)) }
	text := func(s *string) {
		data = binary.AppendUvarint(data, uint64(len(*s)))
		data = append(data, *s...)
	}
	flag := func(on *bool) {
		data = append(data, 0)
		if *on {
			data[len(data)-1] = 1
		}
	}
	for i := range rows {
		rows[i].fields(text, number, whole, flag)
	}
	return data
}

func unpackParameters(data []byte) (rows []Parameter) {
	all, at := string(data), 0 // which the texts share
	whole := func(n *int) {
		value, size := binary.Uvarint(data[at:])
		*n = int(value)
		at += size
	}
	number := func(x *float64) {
		*x = math.Float64frombits(binary.LittleEndian.Uint64(data[at:]))
		at += 8
	}
	var length int
	text := func(s *string) {
		whole(&length)
		*s = all[at : at+length]
		at += length
	}
	flag := func(on *bool) {
		*on = data[at] == 1
		at++
	}
	for at < len(data) {
		rows = append(rows, Parameter{})
		rows[len(rows)-1].fields(text, number, whole, flag)
	}
	return rows
}
