package teaching

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"tactus/internal/base/text"
)

// decode reads JSON strictly. Its error names the file and the line.
func decode(file string, data []byte, into any) error {
	at, cause := firstFault(data, into)
	if cause == "" {
		return nil
	}
	return fmt.Errorf("%s:%d: %s", file, 1+bytes.Count(data[:at], []byte("\n")), cause)
}

// firstFault decodes, and returns the offset and the cause of any fault.
func firstFault(data []byte, into any) (at int64, cause string) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	err := decoder.Decode(into)
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return syntax.Offset, syntax.Error()
	case errors.As(err, &mismatch):
		return mismatch.Offset, fmt.Sprintf("%s cannot be of the type %s", strings.ToLower(mismatch.Field), mismatch.Value)
	case err != nil:
		return int64(len(data)), "the file ends too soon"
	case len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		return decoder.InputOffset(), "there is more after the last }"
	}
	// Package json can refuse an unknown field too, but does not say where it is.
	decoder = json.NewDecoder(bytes.NewReader(data))
	cause = unknownField(decoder, reflect.TypeOf(into))
	return decoder.InputOffset(), cause
}

// unknownField reads the next value, which is known to suit a type. It stops at a field that the type lacks.
func unknownField(decoder *json.Decoder, of reflect.Type) (cause string) {
	for of.Kind() == reflect.Pointer {
		of = of.Elem()
	}
	token, _ := decoder.Token()
	opening, hasMembers := token.(json.Delim)
	if !hasMembers {
		return ""
	}
	for decoder.More() {
		var key string
		if opening == '{' {
			token, _ = decoder.Token()
			key, _ = token.(string)
		}
		member, cause := memberType(of, key)
		if cause == "" {
			cause = unknownField(decoder, member)
		}
		if cause != "" {
			return cause
		}
	}
	_, _ = decoder.Token() // the closing bracket
	return ""
}

// memberType returns that of a struct's field, or of any element of a list or a map.
func memberType(of reflect.Type, key string) (member reflect.Type, cause string) {
	switch of.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		return of.Elem(), ""
	case reflect.Struct:
	default: // within the surplus of an array, which package json drops
		return nil, "this list is too long"
	}
	var names []string
	for _, field := range reflect.VisibleFields(of) {
		if !field.IsExported() {
			continue
		}
		if strings.EqualFold(field.Name, key) {
			return field.Type, ""
		}
		names = append(names, strings.ToLower(field.Name))
	}
	return nil, fmt.Sprintf("unknown field %q%s", key, text.Suggest(key, names))
}
