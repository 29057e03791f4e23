package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

// Version is that of the record's format.
const Version = 2

// firstVersion has the same fields, but stands for the first release's tables, keys and fitter.
const firstVersion = 1

const formatName = "tactus record"

// Limits on a record, far above real use: a million TOAs with many flags take 400 MB.
const (
	MaxBytes   = 1 << 30
	MaxPulsars = 1000

	// A few bytes of JSON can stand for many in memory, so its parts are counted first.
	maxObjects = 2_000_000
	maxValues  = 2*tim.MaxTOAs + 4*maxObjects
)

// Bytes returns the record as JSON.
func (r *Record) Bytes() ([]byte, error) {
	for _, in := range r.Inputs {
		if !utf8.ValidString(in.Name) {
			return nil, fmt.Errorf("a record cannot hold the file name %q, which is not in UTF-8", in.Name)
		}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	if err := errors.Join(r.check(), encoder.Encode(r)); err != nil {
		return nil, fmt.Errorf("this fit cannot be recorded: %w", err)
	}
	return out.Bytes(), checkSize(out.Bytes())
}

// Looks reports whether the start of a file is that of a record.
func Looks(content []byte) bool {
	head := bytes.TrimLeft(content[:min(len(content), 200)], "\ufeff \t\r\n")
	return bytes.HasPrefix(head, []byte("{")) && bytes.Contains(head, []byte(`"`+formatName+`"`))
}

// Read reads a record. name is for messages.
func Read(name string, content []byte) (*Record, error) {
	pos := diag.Pos{File: name}
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	if err := checkSize(content); err != nil {
		return nil, pos.Errorf("%v", err)
	}
	var r Record
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields() // to pass over an option would be to run another fit
	err := decoder.Decode(&r)
	if err == nil && len(bytes.TrimSpace(content[decoder.InputOffset():])) > 0 {
		err = errors.New("there is more after the end")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		pos.Line = 1 + bytes.Count(content[:min(int(syntax.Offset), len(content))], []byte("\n"))
	}
	switch {
	case r.Format != formatName && !Looks(content):
		return nil, diag.Pos{File: name}.Errorf("this is not a record; `tactus fit --record` makes one")
	case r.Version > Version:
		return nil, pos.Errorf("the record is in version %d of the format, and this program reads up to version %d: "+
			"it needs a newer Tactus", r.Version, Version)
	case err == nil:
		err = r.check()
	}
	if err != nil {
		return nil, pos.Errorf("the record is damaged: %v", err)
	}
	return &r, nil
}

// checkSize counts the bytes, and the objects and commas that stand outside strings.
func checkSize(content []byte) error {
	if len(content) > MaxBytes {
		return fmt.Errorf("a record may hold %d MiB at most", MaxBytes>>20)
	}
	var objects, values int
	quoted := false
	for i := 0; i < len(content); i++ {
		switch c := content[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '{' || c == 'n': // a null makes an empty object too
			objects++
		case c == ',':
			values++
		}
	}
	if objects > maxObjects || values > maxValues {
		return fmt.Errorf("a record may hold %s and %s at most",
			format.Count(maxObjects, "object"), format.Count(maxValues, "value"))
	}
	return nil
}

func (r *Record) check() error {
	switch pulsars := len(r.Job.Pulsars); {
	case r.Format != formatName || r.Version < firstVersion || r.Version > Version:
		return errors.New("it lacks its format or its version")
	case pulsars == 0 || pulsars > MaxPulsars:
		return fmt.Errorf("a record holds from 1 to %d pulsars", MaxPulsars)
	case len(r.Results) != pulsars:
		return fmt.Errorf("it has %s for %s", format.Count(len(r.Results), "result"), format.Count(pulsars, "pulsar"))
	case len(r.Inputs) > tim.MaxFiles+2*MaxPulsars:
		return fmt.Errorf("it has %s", format.Count(len(r.Inputs), "input file"))
	}
	names := map[string]bool{}
	for _, in := range r.Inputs {
		inBothForms := in.Text != "" && in.Base64 != nil
		if names[in.Name] || inBothForms {
			return fmt.Errorf("it holds %q twice", in.Name)
		}
		names[in.Name] = true
	}
	for _, result := range r.Results {
		if len(result.Pre) == 0 || len(result.Post) == 0 {
			return errors.New("it has no residuals")
		}
		for _, p := range result.Parameters {
			_, err := dd.Parse(p.Value)
			if err != nil || p.Sigma < 0 || p.BootstrapSigma < 0 {
				return fmt.Errorf("%.40q has no proper value and uncertainty", p.Name)
			}
		}
	}
	return r.Job.Check(len(r.Job.Pulsars))
}
