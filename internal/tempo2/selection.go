package tempo2

import (
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// Selection is the rules by which a command line deletes TOAs. They apply in order.
type Selection []rule

type rule struct {
	apply     func(toas []candidate)
	needsErrs bool
}

// candidate is a TOA that no rule has deleted yet.
type candidate struct {
	*tim.TOA
	err float64 // µs, as the model scales it; set only for a rule that needs it
}

func (c candidate) has(flag, value string) bool {
	for name, its := range c.Flags.All() {
		if name == flag && its == value {
			return true
		}
	}
	return false
}

func rejecting(test func(candidate) bool) rule {
	return rule{apply: func(toas []candidate) {
		for _, toa := range toas {
			toa.Deleted = test(toa)
		}
	}}
}

// Apply returns a copy of a file with the rules' deletions. scaledErrs returns the uncertainty
// of each TOA of a file in µs. It is called only if a rule needs them, and after those before it.
func (s Selection) Apply(file *tim.File, scaledErrs func(*tim.File) ([]float64, error)) (_ *tim.File, err error) {
	if len(s) == 0 {
		return file, nil
	}
	file = file.Edited(nil)
	var errs []float64
	for _, rule := range s {
		if rule.needsErrs && errs == nil && AnyUsed(file) {
			errs, err = scaledErrs(file.Edited(nil))
			if err != nil {
				return nil, err
			}
		}
		var left []candidate
		for i := range file.TOAs {
			if !file.TOAs[i].Used() {
				continue
			}
			toa := candidate{TOA: &file.TOAs[i]}
			if errs != nil {
				toa.err = errs[i]
			}
			left = append(left, toa)
		}
		rule.apply(left)
	}
	return file, nil
}

// AnyUsed reports whether a file has a TOA that is neither deleted nor cut.
func AnyUsed(file *tim.File) bool {
	return slices.ContainsFunc(file.TOAs, func(toa tim.TOA) bool { return toa.Used() })
}

// ByFlags returns the selection of -pass, with keep, or of -filter. The words are flags, each
// followed by one or more values: "-be A B -fe C". A TOA matches if it has any of them.
func ByFlags(words []string, keep bool) (s Selection, ok bool) {
	var pairs []tim.Flag
	flag := ""
	for _, word := range words {
		name, isFlag := strings.CutPrefix(word, "-")
		switch {
		case isFlag:
			flag = name
		case flag == "":
			return nil, false
		default:
			pairs = append(pairs, tim.Flag{Name: flag, Value: word})
		}
	}
	matches := func(toa candidate) bool {
		return slices.ContainsFunc(pairs, func(f tim.Flag) bool { return toa.has(f.Name, f.Value) })
	}
	return Selection{rejecting(func(toa candidate) bool { return matches(toa) != keep })}, pairs != nil
}

// ReadDeletions reads the file of -del, which lists MJDs. It deletes each TOA within 0.001 d of one.
func ReadDeletions(name string, content []byte) (Selection, error) {
	const tolerance = 0.001 // days
	var dates []float64
	for i, line := range strings.Split(text.Decode(content), "\n") {
		line, _, _ = strings.Cut(line, "#")
		for _, word := range strings.Fields(line) {
			date, err := text.Number(word)
			if err != nil {
				return nil, diag.Pos{File: name, Line: i + 1}.Errorf("expected an MJD: %v", err)
			}
			dates = append(dates, date)
		}
	}
	slices.Sort(dates)
	return Selection{rejecting(func(toa candidate) bool {
		date := toa.Time().Float64()
		next, _ := slices.BinarySearch(dates, date-tolerance)
		return next < len(dates) && math.Abs(dates[next]-date) < tolerance
	})}, nil
}

// ReadModifications reads the file of -modify. Each line, "-flag old mjd1 mjd2 new", changes
// that flag's value on the TOAs between the two dates.
func ReadModifications(name string, content []byte) (s Selection, err error) {
	for i, line := range strings.Split(text.Decode(content), "\n") {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		fault := diag.Pos{File: name, Line: i + 1}.Errorf("expected a flag, its old value, two MJDs and its new value")
		if len(words) != 5 || words[0][0] != '-' {
			return nil, fault
		}
		start, startErr := text.Number(words[2])
		end, endErr := text.Number(words[3])
		if startErr != nil || endErr != nil {
			return nil, fault
		}
		old := tim.Flag{Name: words[0][1:], Value: words[1]}
		s = append(s, rule{apply: func(toas []candidate) {
			for _, toa := range toas {
				date := toa.Time().Float64()
				if date > start && date < end {
					toa.Flags = replaced(toa.Flags, old, words[4])
				}
			}
		}})
	}
	return s, nil
}

func replaced(flags tim.Flags, old tim.Flag, value string) (changed tim.Flags) {
	for name, its := range flags.All() {
		if name == old.Name && its == old.Value {
			its = value
		}
		changed = changed.With(tim.Flag{Name: name, Value: its})
	}
	return changed
}
