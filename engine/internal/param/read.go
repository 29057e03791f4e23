package param

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/internal/base/text"
)

// Read gives meaning to a file's lines. The error joins one *diag.Error for each
// faulty line; the Set then holds the other lines.
func (c *Catalogue) Read(file *par.File) (*Set, error) {
	expected := min(len(file.Lines), 1<<12) // a longer file may be all comments
	s := &Set{catalogue: c, file: file, slots: make(map[key]int, expected), Params: make([]Param, 0, expected)}
	ranks := map[*Decl]int{}
	var errs []error
	var unknown []par.Line
	var room [2]Param
	for i, line := range file.Lines {
		if line.Key == "" {
			continue
		}
		p := Param{Pos: diag.Pos{File: file.Name, Line: line.Number}, line: i}
		p.Decl, p.Index, p.Name = c.Find(line.Key)
		if p.Decl == nil {
			if err := c.checkIndex(line.Key); err != nil {
				errs = append(errs, p.Pos.Errorf("%.40s: %v", line.Key, err))
			} else {
				unknown = append(unknown, line)
			}
			continue
		}
		params, err := p.parse(room[:0], line.Fields)
		if err != nil {
			errs = append(errs, &LineError{Key: p.Decl.Key(p.Index), Err: p.Pos.Errorf("%s: %v", p.Name, err)})
			continue
		}
		for _, p := range params {
			if p.Decl.Selects || p.Decl.Repeats {
				ranks[p.Decl]++
				p.Name += "#" + strconv.Itoa(ranks[p.Decl])
			}
			if p.Decl.Repeats {
				p.Index = ranks[p.Decl]
			}
			s.warnImplied(&p, line)
			s.clamp(&p)
			s.noteLoneTwo(&p, line.Fields)
			if err := s.add(p); err != nil {
				errs = append(errs, err)
			}
		}
	}
	s.Params = slices.Clip(s.Params)
	s.Warnings = slices.Concat(c.warnUnknown(file.Name, unknown), s.Warnings)
	return s, errors.Join(errs...)
}

func (s *Set) clamp(p *Param) {
	valid, value := p.Decl.Valid, p.Value.Float64()
	if valid != nil && valid.Clamp && (value < valid.Min || value > valid.Max) {
		p.Value = dd.New(min(max(value, valid.Min), valid.Max))
		s.Warnings.Add(p.Pos.Warn(diag.ValueClamped, "%s cannot be %g, and is taken as %s", p.Name, value, p.Text()))
	}
}

func (s *Set) add(p Param) error {
	k := key{p.Decl, p.Index, p.Part, p.Selector.Text}
	slot, again := s.slots[k]
	if !again {
		s.slots[k] = len(s.Params)
		s.Params = append(s.Params, p)
		return nil
	}
	first := &s.Params[slot]
	// tempo2 writes some values twice, once with the rounding error of its 19 digits.
	gap := math.Abs(first.Value.Sub(p.Value).Float64())
	same := gap <= 2e-19*math.Abs(p.Value.Float64()) && strings.EqualFold(first.Word, p.Word)
	switch {
	case p.Decl.Selects: // two jumps on the same TOAs add up
		s.Warnings.Add(p.Pos.Warn(diag.RepeatedKey, "%s %s is given twice, and both apply", p.Decl.Name, p.Selector.Text))
		s.Params = append(s.Params, p)
		return nil
	case !same && s.supersedes(&p, first):
		s.Warnings.Add(p.Pos.Warn(diag.RepeatedKey, "%s is %s here, but %s on line %d; the later applies, as in tempo2",
			p.Name, p.Text(), first.Text(), first.Pos.Line))
		*first, p = p, *first
	case !same && !p.Decl.Note && (p.Decl.Form != Switch || first.On() != p.On()):
		return p.Pos.Errorf("%s is %s here, but %s on line %d; put a # before one of them",
			p.Name, p.Text(), first.Text(), first.Pos.Line)
	}
	first.Flag = max(first.Flag, p.Flag)
	s.repeats = append(s.repeats, repeat{slot, p.line})
	return nil
}

// supersedes reports whether a later line may replace an earlier one. The results of a noise analysis
// are commonly appended to a par file. Any other two values are more likely a slip.
func (s *Set) supersedes(later, earlier *Param) bool {
	if later.Decl.Restated {
		return true
	}
	group := s.catalogue.GroupOf(later.Decl)
	isFitted := later.Flag == Free || earlier.Flag == Free
	isNoiseResult := group == GroupNoise || group == GroupOffsets
	isOneNumber := later.Decl.Numeric() && later.Decl.Form != Pair
	return isNoiseResult && isOneNumber && !isFitted
}

// parse reads the fields after the key, and appends to params. Only a Pair gives more than one Param.
func (p Param) parse(params []Param, fields []string) (_ []Param, err error) {
	d := p.Decl
	if d.Selects {
		if p.Selector, fields, err = parseSelector(fields); err != nil {
			return nil, err
		}
		if len(fields) == 0 && d.Fittable() { // a bare JUMP asks to be fitted
			fields = []string{"0", "1"}
		}
	}
	if !d.Numeric() {
		err = p.parseWord(fields)
		return append(params, p), err
	}
	if needed := d.numbers(); len(fields) < needed {
		if needed == 1 {
			return nil, errors.New("the value is missing")
		}
		return nil, errors.New("it needs two numbers")
	}
	switch d.Form {
	case Pair:
		return p.parsePair(fields)
	case Sample:
		if p.At, err = dd.Parse(fields[0]); err != nil {
			return nil, err
		}
		if d.Repeats { // its date tells it from the others
			p.Selector.Text = fields[0]
		}
		fields = fields[1:]
	}
	err = p.parseNumber(fields)
	return append(params, p), err
}

// numbers is how many numbers stand before the fit flag.
func (d *Decl) numbers() int {
	if d.Form == Pair || d.Form == Sample {
		return 2
	}
	return 1
}

func (p *Param) parseWord(fields []string) error {
	d := p.Decl
	if len(fields) == 0 {
		if d.Form == Switch || d.Note {
			return nil
		}
		return errors.New("the value is missing")
	}
	p.Word = fields[0]
	if d.Choices == nil {
		if d.Form == Words {
			p.Word = strings.Join(fields, " ")
		}
		return nil
	}
	i := slices.IndexFunc(d.Choices, func(choice string) bool { return strings.EqualFold(choice, p.Word) })
	if i < 0 {
		return fmt.Errorf("%.40q is not one of %s", p.Word, strings.Join(d.Choices, ", "))
	}
	p.Word = d.Choices[i]
	return nil
}

func (p *Param) parseNumber(fields []string) (err error) {
	if i := slices.Index(p.Decl.Choices, strings.ToUpper(fields[0])); i >= 0 { // SINI KIN
		p.Word = p.Decl.Choices[i]
		p.parseFlag(fields[1:])
		return nil
	}
	var factor float64
	if p.Value, factor, err = p.Decl.parseValue(fields[0]); err != nil {
		return err
	}
	rest := fields[1:]
	if p.Decl.Form != Sample || len(rest) > 1 { // a Sample always has its uncertainty
		rest = p.parseFlag(rest)
	}
	if len(rest) == 0 {
		return nil
	}
	// Other programs write "nan", "inf" and "******" for an uncertainty that they lack.
	if word := strings.ToLower(strings.Trim(rest[0], "+-*")); word == "" || word == "nan" || word == "inf" {
		return nil
	}
	if p.Sigma, err = text.Number(rest[0]); err != nil {
		return fmt.Errorf("the uncertainty %w", err)
	}
	p.Sigma *= factor
	return nil
}

// parseFlag takes the fit flag if there is one. tempo2 marks with 2 a parameter that pulsars share.
func (p *Param) parseFlag(fields []string) (rest []string) {
	switch {
	case len(fields) == 0:
		return nil
	case fields[0] == "0":
		p.Flag = Held
	case fields[0] == "1", fields[0] == "2" && (len(fields) > 1 || !p.mayHaveSigma()):
		p.Flag = Free
	default:
		return fields
	}
	return fields[1:]
}

// mayHaveSigma reports whether a lone number after the value can be meant as its uncertainty.
func (p *Param) mayHaveSigma() bool { return !p.Decl.Fixed && p.Word == "" && p.Decl.Form != Pair }

// noteLoneTwo reports a 2 that is read as an uncertainty, where tempo2 would see a fit flag.
func (s *Set) noteLoneTwo(p *Param, fields []string) {
	mayBeFlag := p.Flag == NoFlag && p.Decl.Form != Sample && !p.Decl.Note
	if !mayBeFlag || p.Sigma == 0 || fields[len(fields)-1] != "2" {
		return
	}
	warning := p.Pos.Warn(diag.FlagOrSigma, "the 2 after %s is read as its uncertainty; tempo2 would fit it", p.Name)
	s.Warnings.Add(warning.As(diag.Note))
}

func (p Param) parsePair(fields []string) ([]Param, error) {
	rest := p.parseFlag(fields[2:])
	params := []Param{p, p}
	for part, suffix := range []string{"_SIN", "_COS"} {
		q := &params[part]
		q.Part, q.Name = part, p.Name+suffix
		var err error
		if q.Value, _, err = p.Decl.parseValue(fields[part]); err != nil {
			return nil, err
		}
		if len(rest) == 2 {
			if q.Sigma, err = text.Number(rest[part]); err != nil {
				return nil, fmt.Errorf("the uncertainty %w", err)
			}
		}
	}
	return params, nil
}
