package helpers

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
)

// Plain data as bytes, between copies of one program. JSON has no NaN, and both it and gob pass over unexported
// fields in silence. Here every bit arrives.

var errShort = errors.New("a helper's message is cut short")

// appendPlain adds what a pointer points to.
func appendPlain(data []byte, pointer any) []byte {
	return appendValue(data, reflect.ValueOf(pointer).Elem())
}

func appendValue(data []byte, v reflect.Value) []byte {
	word := func(w uint64) []byte { return binary.LittleEndian.AppendUint64(data, w) }
	switch kind := v.Kind(); {
	case v.CanFloat():
		return word(math.Float64bits(v.Float()))
	case v.CanInt():
		return word(uint64(v.Int()))
	case v.CanUint():
		return word(v.Uint())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			data = appendValue(data, v.Field(i))
		}
		return data
	case kind != reflect.Bool && kind != reflect.Pointer && kind != reflect.Slice:
		panic(fmt.Sprintf("%v is not plain data", v.Type()))
	case v.IsZero(): // false, or nil
		return word(0)
	case kind == reflect.Bool:
		return word(1)
	case kind == reflect.Pointer:
		return appendValue(word(1), v.Elem())
	}
	data = word(1 + uint64(v.Len()))
	for i := range v.Len() {
		data = appendValue(data, v.Index(i))
	}
	return data
}

// plainReader undoes appendPlain, value by value.
type plainReader struct {
	rest []byte
	err  error
}

// read fills in what a pointer points to.
func (r *plainReader) read(pointer any) error {
	r.value(reflect.ValueOf(pointer).Elem())
	return r.err
}

func (r *plainReader) value(v reflect.Value) {
	if v.Kind() == reflect.Struct {
		for i := range v.NumField() {
			field := v.Field(i)
			r.value(reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()) // exported or not
		}
		return
	}
	switch word := r.word(); {
	case word == 0:
		v.SetZero()
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(word))
	case v.CanInt():
		v.SetInt(int64(word))
	case v.CanUint():
		v.SetUint(word)
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		r.value(v.Elem())
	default:
		length := int(word - 1)
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		for i := range length {
			r.value(v.Index(i))
		}
	}
}

func (r *plainReader) word() uint64 {
	const size = 8
	if len(r.rest) < size {
		r.err = errShort
		return 0
	}
	word := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[size:]
	return word
}
